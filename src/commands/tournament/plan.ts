// From what a user asks for to the grid that is played.
import * as z from 'zod';
import { findStrategy, strategies as builtIns } from '../../agents/registry.js';
import type { ExternalStrategy } from '../../agents/strategy.js';
import { parameterValue, readStrategy } from '../../formats/scenario/strategy-choice.js';
import { realBidders } from '../../market/scenario/roster.js';
import {
  DEFAULT_VERIFIER,
  nameOf,
  type Scenario,
  type StrategyChoice,
  type VerifierPolicy,
  type VerifierSettings,
} from '../../market/scenario/scenario.js';
import { InputError, quoted, refuseAbove, unknownName } from '../../market/validation/errors.js';
import { problemIn, whole } from '../../market/validation/fields.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { isModulePath } from '../../plugins/local-files.js';
import { GuardedPolicy, loadVerifier } from '../../plugins/policy.js';
import type { RuleSource } from '../../plugins/rule.js';
import {
  commandStrategy,
  guardedStrategy,
  loadStrategy,
  type UserStrategy,
} from '../../plugins/strategy.js';
import { withOverrides } from '../../tasks/setup/load.js';
import { unmetRequirement } from '../../tasks/setup/rules.js';
import { PLAY, SEARCH, VERIFIER, setting, type OptionsOf } from '../../tasks/setup/settings.js';
import type { Axis, TournamentResult, Value } from './document.js';
import { valuesIn } from './values.js';

const MOST_CELLS = 20_000;
const MOST_RUNS = 1_000_000;
const MOST_BIDDER_ROUNDS = 1e10;
// By default a tournament plays about this many rounds of six bidders, however fast the machine is.
const USUAL_ROUNDS = 27_000;
const USUAL_BIDDERS = 6;
const [FEWEST_TURNS, MOST_TURNS] = [4, 40];
const [FEWEST_SEEDS, MOST_SEEDS] = [24, 240];
const FEWEST_ROUNDS = 6;

export const TOURNAMENT = {
  seeds: setting('--seeds <n>', 'the runs of each cell (default: at least 24)', whole(1)),
  evolve: setting(
    '--evolve <generations>',
    'also let bidders imitate those who gained more',
    whole(1, 10_000),
  ),
  rounds: {
    ...PLAY.rounds,
    help: 'the rounds of a run (default: the market’s, or fewer if no --seeds is given)',
  },
  time: { ...SEARCH.time, help: 'stop after this long, with the seeds that are finished' },
};

export interface TournamentRequest extends OptionsOf<typeof TOURNAMENT> {
  /** As `--strategy` takes them, such as `overbid,factor=2` or `./mine.ts`; or your own objects. */
  readonly strategies?: readonly (string | UserStrategy)[];
  /** Strategies in any language, as `--strategy-command` takes them. */
  readonly strategyCommands?: readonly string[];
  /** By setting or parameter, a list of values or a range such as `0..1:0.25`. */
  readonly vary?: Readonly<Record<string, string | readonly Value[]>>;
  readonly ruleTimeout?: number;
}

/** One value of each varied setting, and the game that they make. */
export interface Variant {
  readonly settings: Readonly<Record<string, Value>>;
  readonly verifier: VerifierSettings;
  /** Its place among the user's policies. */
  readonly policy?: number;
  readonly strategies: readonly StrategyChoice[];
}

/** Plain data, which any thread or machine can play. It holds no path that is ever opened. */
export interface TournamentPlan {
  readonly market: Omit<Scenario, 'coins'> & { readonly coins: readonly [string, number][] };
  readonly mechanisms: readonly string[];
  readonly strategies: readonly string[];
  readonly variants: readonly Variant[];
  /** How many of the modules that come with it are strategies. The rest are policies. */
  readonly ownStrategies: number;
  readonly seeds: number;
  readonly generations?: number;
}

interface Entrant {
  readonly label: string;
  /** Its name or path, as `--strategy` takes it. */
  readonly word: string;
  readonly parameters: Readonly<Record<string, Value>>;
  readonly own?: ExternalStrategy;
  readonly file?: string;
}

/** What a plan is played with. */
export interface Code {
  readonly mechanisms: readonly Mechanism[];
  readonly strategies: readonly ExternalStrategy[];
  readonly policies: readonly VerifierPolicy[];
}

export interface PreparedTournament {
  readonly plan: TournamentPlan;
  readonly rules: readonly { readonly mechanism: Mechanism; readonly source?: RuleSource }[];
  readonly entrants: readonly Entrant[];
  readonly code: Code;
  /** Of the strategies and then the policies. An object has none. */
  readonly modules: readonly (RuleSource | undefined)[];
  readonly axes: readonly Axis[];
  readonly skipped: TournamentResult['skipped'];
  /** Set if the default size cut the market's rounds. */
  readonly marketRounds?: number;
}

async function entrantsIn(request: TournamentRequest): Promise<Entrant[]> {
  const { strategyCommands: commands = [], ruleTimeout } = request;
  const usual = builtIns.filter(({ parameters }) => parameters.safeParse({}).success);
  const named = (request.strategies ?? (commands.length > 0 ? [] : ['all'])).flatMap((each) =>
    each === 'all' ? usual.map(({ name }) => name) : each,
  );
  const modules = new Map<string, ExternalStrategy>();
  const ofObject = (own: ExternalStrategy): Entrant => ({
    label: own.name,
    word: own.name,
    parameters: {},
    own,
  });

  async function ofText(text: string): Promise<Entrant> {
    const [word = '', ...pairs] = text.split(/,(?=\w+=)/);
    const file = isModulePath(word) ? word : undefined;
    if (file && !modules.has(file)) modules.set(file, await loadStrategy(file, ruleTimeout));
    const own = modules.get(word);
    const parameters = Object.fromEntries(
      pairs.map((pair) => pair.split(/=(.*)/s)).map(([key, text]) => [key!, parameterValue(text!)]),
    );
    return { label: [own?.name ?? word, ...pairs].join(','), word, parameters, own, file };
  }

  const entrants: Entrant[] = [];
  for (const each of new Set(named))
    entrants.push(typeof each === 'string' ? await ofText(each) : ofObject(guardedStrategy(each)));
  for (const command of new Set(commands))
    entrants.push(ofObject(commandStrategy(command, ruleTimeout)));
  if (entrants.length === 0) throw new InputError('name at least one strategy');
  const clash = (a: Entrant, b: Entrant): boolean =>
    a.label === b.label || (a.own !== b.own && a.own?.name === b.own?.name);
  const twin = entrants.find((each, at) =>
    entrants.slice(0, at).some((other) => clash(each, other)),
  );
  if (twin) throw new InputError(`two strategies are named ${quoted(twin.label)}`);
  return entrants;
}

function choiceOf({ word, own, parameters }: Entrant, varied: object = {}): StrategyChoice {
  const written = { ...parameters, ...varied, ...(own ? { external: own.name } : { name: word }) };
  return readStrategy(written, [], ({ reason }) => {
    throw new InputError(`in the strategy ${quoted(word)}, ${reason}`);
  });
}

/** Of `factor` or `overbid.factor`. */
const parameterIn = (name: string): string => name.slice(name.lastIndexOf('.') + 1);

function axisOf(
  name: string,
  given: string | readonly Value[],
  entrants: readonly Entrant[],
): Axis {
  if (Object.hasOwn(VERIFIER, name)) {
    const schema: z.ZodType = VERIFIER[name as keyof typeof VERIFIER].schema;
    const values = valuesIn(name, given, schema).map((value) => {
      const { data, error } = schema.safeParse(value);
      if (error) throw new InputError(`--vary ${problemIn(error.issues, [name]).reason}`);
      return data as Value;
    });
    return { name, values };
  }
  const key = parameterIn(name);
  const owner = name.slice(0, -key.length - 1);
  const shapeOf = ({ word }: Entrant): z.ZodRawShape => findStrategy(word)?.parameters.shape ?? {};
  const takers = entrants.filter(
    (each) =>
      (owner === '' || owner === nameOf(choiceOf(each))) &&
      !(key in each.parameters) &&
      (each.own ? each.own.takesParameters : Object.hasOwn(shapeOf(each), key)),
  );
  if (takers.length === 0) {
    const open = entrants.flatMap((each) =>
      Object.keys(shapeOf(each)).filter((other) => !(other in each.parameters)),
    );
    throw new InputError(
      `--vary: ${unknownName('setting', name, [...new Set([...Object.keys(VERIFIER), ...open])])}`,
    );
  }
  const values = valuesIn(name, given, shapeOf(takers[0]!)[key] as z.ZodType | undefined);
  return { name, values, of: takers.map(({ label }) => label) };
}

/** Every way to pick one value of each. The last varies fastest. */
function combinationsOf(axes: readonly Axis[]): Record<string, Value>[] {
  return axes.reduce<Record<string, Value>[]>(
    (combinations, { name, values }) =>
      combinations.flatMap((each) => values.map((value) => ({ ...each, [name]: value }))),
    [{}],
  );
}

/** Unlike `--verifier`, a varied mode keeps the other settings, so that only one thing differs. */
function verifierOf(
  market: Scenario,
  varied: Record<string, Value>,
  own: ReadonlyMap<Value, VerifierPolicy>,
): VerifierSettings {
  const { verifier: mode, ...terms } = varied;
  let { verifier } = market;
  if (mode !== undefined) {
    const policy = own.get(mode);
    verifier = {
      ...verifier,
      mode: policy ? DEFAULT_VERIFIER.mode : (mode as VerifierSettings['mode']),
      external: policy?.name,
      policy,
    };
  } else if (verifier.mode === 'none' && Object.keys(terms).length > 0) {
    throw new InputError(
      `--vary ${Object.keys(terms)[0]} would change nothing, since this market has no verifier; add --verifier a-posteriori`,
    );
  }
  return withOverrides({ ...market, verifier }, terms).verifier;
}

/** `width` counts the runs of one seed. By default every bidder has as many turns as any other. */
function sizeOf(
  market: Scenario,
  request: TournamentRequest,
  width: number,
): { seeds: number; rounds: number } {
  const bidders = realBidders(market.bidders).length;
  const { seeds, rounds = market.rounds } = request;
  if (seeds !== undefined) return { seeds, rounds };
  const affordable = (USUAL_ROUNDS * Math.min(1, USUAL_BIDDERS / bidders)) / width;
  const fewest = Math.max(FEWEST_TURNS, Math.ceil(FEWEST_SEEDS / bidders));
  const turns = Math.max(fewest, Math.min(MOST_TURNS, Math.floor(affordable / rounds / bidders)));
  const wholeTurns = Math.min(turns, Math.floor(MOST_SEEDS / bidders));
  const usual = wholeTurns > 0 ? wholeTurns * bidders : MOST_SEEDS;
  return {
    seeds: usual,
    rounds:
      request.rounds ?? Math.min(rounds, Math.max(FEWEST_ROUNDS, Math.floor(affordable / usual))),
  };
}

export async function prepareTournament(
  market: Scenario,
  candidates: PreparedTournament['rules'],
  request: TournamentRequest,
): Promise<PreparedTournament> {
  if (market.bidders.length === 0) throw new InputError('a tournament needs a market with bidders');
  const reasons = candidates.map(({ mechanism }) => unmetRequirement(mechanism, market));
  const skipped = reasons.flatMap((reason, at) =>
    reason ? { name: candidates[at]!.mechanism.name, reason } : [],
  );
  const rules = candidates.filter((_, at) => !reasons[at]);
  if (rules.length === 0)
    throw new InputError(
      skipped[0] ? `cannot run ${skipped[0].name}: ${skipped[0].reason}` : 'name at least one rule',
    );
  const mechanisms = rules.map(({ mechanism }) => mechanism.name);
  const twin = mechanisms.find((name, at) => mechanisms.indexOf(name) < at);
  if (twin !== undefined) throw new InputError(`two rules are named ${quoted(twin)}`);

  const entrants = await entrantsIn(request);
  const owners = [
    ...new Map(entrants.flatMap((each) => (each.own ? [[each.own, each.file] as const] : []))),
  ];
  for (const { name, strategy } of market.bidders) {
    if ('external' in strategy && !owners.some(([own]) => own.name === strategy.external))
      throw new InputError(
        `${quoted(name)} uses the external strategy ${quoted(strategy.external)}; name its code with --strategies or --strategy-command`,
      );
  }
  const generations = request.evolve;
  if (generations && (entrants.length < 2 || realBidders(market.bidders).length < 2))
    throw new InputError('--evolve needs at least two strategies and two bidders');

  const axes = Object.entries(request.vary ?? {}).map(([name, given]) =>
    axisOf(name, given, entrants),
  );
  const games = axes.reduce((count, { values }) => count * values.length, rules.length);
  const advice = 'name fewer rules, strategies, values or seeds';
  refuseAbove(MOST_CELLS, games * entrants.length, 'the cells of this tournament number', advice);
  const width = games * (entrants.length + (generations ?? 0));
  const { seeds, rounds } = sizeOf(market, request, width);
  refuseAbove(MOST_RUNS, width * seeds, 'the runs of this tournament number', advice);
  refuseAbove(
    MOST_BIDDER_ROUNDS,
    width * seeds * rounds * market.bidders.length,
    'the declarations in this tournament number',
    'play fewer rounds or seeds',
  );

  const varied = new Map<Value, VerifierPolicy>();
  for (const value of axes.find(({ name }) => name === 'verifier')?.values ?? []) {
    if (isModulePath(String(value)))
      varied.set(value, await loadVerifier(String(value), request.ruleTimeout));
  }
  const policies = [market.verifier.policy ?? [], ...varied.values()].flat();
  const variants = combinationsOf(axes).map((settings): Variant => {
    const pick = (isMine: (axis: Axis) => unknown): Record<string, Value> =>
      Object.fromEntries(
        axes.filter(isMine).map(({ name }) => [parameterIn(name), settings[name]!]),
      );
    const terms = pick(({ of }) => !of);
    const { policy, ...verifier } = verifierOf(market, terms, varied);
    const strategies = entrants.map((entrant) => {
      const parameters = pick(({ of }) => of?.includes(entrant.label));
      return choiceOf(entrant, parameters);
    });
    return { settings, verifier, policy: policy && policies.indexOf(policy), strategies };
  });
  const files = [
    ...owners.map(([, file]) => file),
    ...policies.map((policy) => (policy instanceof GuardedPolicy ? policy.file : undefined)),
  ];
  return {
    plan: {
      market: { ...market, rounds, coins: [...market.coins] },
      mechanisms,
      strategies: entrants.map(({ label }) => label),
      variants,
      ownStrategies: owners.length,
      seeds,
      generations,
    },
    rules,
    entrants,
    code: {
      mechanisms: rules.map(({ mechanism }) => mechanism),
      strategies: owners.map(([own]) => own),
      policies,
    },
    modules: files.map((file) =>
      file === undefined
        ? undefined
        : { kind: 'module', file, timeoutSeconds: request.ruleTimeout },
    ),
    axes,
    skipped,
    marketRounds:
      request.rounds === undefined && rounds < market.rounds ? market.rounds : undefined,
  };
}
