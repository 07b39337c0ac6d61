import { generatedGame, generatedRules } from '../audit/generated.js';
import type { AuditedRule } from '../audit/plan.js';
import { DEFAULT_DOMAIN, goodNamesFor } from '../../kinds/generation/domain.js';
import { factsOf } from '../../market/model/auction.js';
import type { Rules } from '../../market/scenario/scenario.js';
import { InputError } from '../../market/validation/errors.js';
import { whole, yesOrNo } from '../../market/validation/fields.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { MEASURES, costOf, usualSize, type ProofTerms, type Size } from '../../prover/sizes.js';
import { EXPLAIN } from '../../tasks/explain/explain.js';
import { OVERRIDES, type RuleOverrides } from '../../tasks/setup/load.js';
import { PATIENCE, withPatience } from '../../tasks/setup/patience.js';
import {
  DOMAIN,
  FORM,
  READING,
  SEARCH,
  checkOptions,
  formWith,
  setting,
  type OptionsOf,
} from '../../tasks/setup/settings.js';

export const PROOF_SIZE = {
  bidders: setting('--bidders <n>', 'up to this many bidders', whole(1, 1000)),
  goods: setting('--goods <m>', 'up to this many goods', whole(1, 1000)),
  maxBids: setting('-k, --max-bids <k>', 'up to this many bids each', whole(1, 1000)),
  supply: setting('--supply <s>', 'up to this many units of each good', whole(1, 1000)),
};

export const PROOF = {
  ...EXPLAIN,
  ...PATIENCE,
  ...FORM,
  kind: DOMAIN.kind,
  values: {
    ...DOMAIN.values,
    help: 'only these values, true or declared; floor and round need it',
  },
  scores: READING.scores,
  ratio: setting('--ratio', 'also find the worst ratio of the optimum to its welfare', yesOrNo),
  time: { ...SEARCH.time, help: 'stop after this long (default: 10 with no size, else no limit)' },
  workers: setting(
    '--workers <n>',
    'threads to use (default: one for each core, up to 4)',
    whole(1, 64),
  ),
};

export interface ProveOptions
  extends RuleOverrides, OptionsOf<typeof PROOF_SIZE>, OptionsOf<typeof PROOF> {}

export function checkProveOptions(options: ProveOptions): void {
  checkOptions(options, { ...OVERRIDES, ...PROOF_SIZE, ...PROOF }, {});
}

export interface PreparedProof {
  readonly rule: AuditedRule;
  readonly options: ProveOptions;
  readonly rules: Rules;
  readonly family: ProofTerms;
  /** Without one it climbs until the time is up. */
  readonly size: Size | undefined;
  readonly time: number | undefined;
}

const CLIMB_SECONDS = 10;

function takesClosedGoods(mechanism: Mechanism): boolean {
  const market = {
    supply: [0, 1],
    bids: [],
    goodNames: goodNamesFor(2),
    bidderNames: [],
    ...factsOf([]),
  };
  return mechanism.refusal?.(market) === undefined;
}

export function prepareProof(rule: AuditedRule, options: ProveOptions): PreparedProof {
  const rules = withPatience(generatedRules(rule.mechanism, options), options);
  const { scores, values } = options;
  const form = formWith(undefined, options);
  const isRanked = rules.declarations === 'rankings';
  if (scores && !isRanked) throw new InputError('--scores needs --declarations rankings');
  if (values && isRanked) throw new InputError('rankings have no values to bound; see --scores');
  if (values && form?.scale)
    throw new InputError('--scale names the values, so leave out --values');
  if (scores?.some((score, at) => score <= (scores[at + 1] ?? 0))) {
    throw new InputError('for a proof, each of the scores must be above the next, and above 0');
  }
  if (scores && (options.maxBids ?? 1) > scores.length) {
    throw new InputError(`${scores.length} scores cannot value ${options.maxBids} choices`);
  }
  const { mechanism } = rule;
  const kind = options.kind ?? mechanism.kind ?? 'auction';
  if (options.ratio && kind === 'courses')
    throw new InputError('--ratio is for bidders who win one bid, not for --kind courses');
  // Elsewhere they would multiply the work, which is already far greater.
  const ranksOneGood = isRanked && kind !== 'courses';
  const family: ProofTerms = {
    kind,
    known: rules.knowledge === 'known',
    most: {
      goods: mechanism.sizes?.goods?.[1],
      maxBids: mechanism.sizes?.maxBids ?? scores?.length,
    },
    values,
    form,
    tiedRankings: ranksOneGood,
    closedGoods: ranksOneGood && takesClosedGoods(mechanism),
    rankings: isRanked
      ? { scores, isVaried: rules.notion === 'expectation' || kind === 'courses' }
      : undefined,
  };
  const usual = usualSize(family);
  const { bidders = usual.bidders, goods = usual.goods, supply = usual.supply } = options;
  const maxBids =
    options.maxBids ??
    (isRanked && !form?.length ? Math.min(goods, scores?.length ?? goods) : usual.maxBids);
  const [fewest = 0] = form?.length ?? [];
  const hasSingles = isRanked || form?.singles || kind === 'courses';
  const sets = hasSingles ? goods : (kind === 'quantities' ? supply + 1 : 2) ** goods - 1;
  // A proof about markets in which nobody can hand in a list would say nothing.
  if (Math.min(maxBids, sets) < fewest)
    throw new InputError(`no list of ${fewest} fits this size; give more --goods or --max-bids`);
  const isAsked = MEASURES.some((measure) => options[measure] !== undefined);
  const size = isAsked ? { bidders, goods, maxBids, supply } : undefined;
  // This refuses a rule that cannot run on such markets.
  generatedGame(mechanism, { ...options, bidders, goods, maxBids, supply }, DEFAULT_DOMAIN, true);
  // A size that is out of reach gets the usual time, in which a lie may still turn up.
  const time =
    options.time ?? (size && costOf(size, family) < Infinity ? undefined : CLIMB_SECONDS);
  return { rule, options, rules, family, size, time };
}
