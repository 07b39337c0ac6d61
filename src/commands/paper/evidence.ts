// The kinds of computation that the paper's rows are made of.
import { bundledPath } from '../../formats/bundled.js';
import { ratioOf } from '../../market/model/auction.js';
import { nearlyEqual, range } from '../../market/model/bids.js';
import { nameOf, type Scenario } from '../../market/scenario/scenario.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { loadBuiltIn } from '../../mechanisms/registry.js';
import { loadRule } from '../../plugins/rule.js';
import { bidsText, counted, figure } from '../../report/text.js';
import { loadScenario } from '../../tasks/setup/load.js';
import { runAuditNow } from '../audit/audit.js';
import type { Witness } from '../audit/document.js';
import { prepareAudit, type AuditOptions } from '../audit/plan.js';
import { runSweepShard } from '../compare/sweep-plan.js';
import { prepareProof } from '../prove/plan.js';
import { runProof } from '../prove/prove.js';

/** One computation's part of a row. */
export interface Evidence {
  readonly figure: string;
  /** What it covered, if it was a search for a counterexample. */
  readonly searched?: string;
  /** Undefined for a measurement, which nothing could have failed. */
  readonly holds: boolean | undefined;
  readonly commands: readonly string[];
  readonly witness?: Witness;
}

const MARKETS = { 'random-markets': 200, 'crowded-market': 1 };
const LIES = 40_000;
const LIES_ON_ONE_MARKET = 2000;

export function paperScenario(name: string): Promise<Scenario> {
  return loadScenario(bundledPath(`paper/${name}`) ?? `paper/${name}`);
}

/** The rule's ratio against its guarantee. A test may put another rule in its place. */
export async function ratioSearch(
  name: string,
  file: keyof typeof MARKETS = 'random-markets',
  allocate?: Mechanism['allocate'],
): Promise<Evidence> {
  const { generator, seed, knowledge } = await paperScenario(file);
  const builtIn = await loadBuiltIn(name);
  const mechanism = allocate ? { ...builtIn, allocate } : builtIn;
  const markets = MARKETS[file];
  const plan = { generators: [generator!], knowledge, seed, seeds: markets };
  const results = range(markets).map((shard) => {
    const { optimum, mechanisms } = runSweepShard(plan, shard, [mechanism]);
    return {
      ratio: ratioOf(optimum, mechanisms[0]!.welfare.value),
      guarantee: mechanisms[0]!.guarantee,
    };
  });
  const { ratio, guarantee } = results.reduce((most, each) =>
    each.ratio > most.ratio ? each : most,
  );
  const worst = `${name}: worst ratio ${figure(ratio, 4)}`;
  const commands = [`compare paper/${file} --seeds ${markets} --mechanism ${name}`];
  // With no constant to exceed, no market could have been a counterexample.
  if (guarantee === null)
    return { figure: `${worst} (the paper gives no constant)`, holds: undefined, commands };
  const isCrowded = file === 'crowded-market';
  return {
    figure: `${isCrowded ? `in a crowd, ${figure(ratio, 4)}` : worst} ≤ ${figure(guarantee, 4)}`,
    searched: isCrowded ? 'a crowded one' : counted(markets, 'market'),
    holds: results.every((each) => each.ratio <= each.guarantee!),
    commands,
  };
}

/** An audit of generated markets. `flags` say on the command line what `options` say. */
export async function noLiePays(
  name: string,
  options: AuditOptions,
  flags: string,
): Promise<Evidence> {
  const mechanism = await loadBuiltIn(name);
  const { verdict, witness, liesTried } = runAuditNow(prepareAudit({ mechanism }, options));
  const title = name === 'rand-exp-known' ? `the repair, ${name}` : name;
  return {
    figure: `${title}: ${witness ? 'a lie pays' : 'no lie paid'}`,
    searched: counted(liesTried, 'lie'),
    holds: verdict !== 'manipulable',
    commands: [`audit --mechanism ${name} ${flags} --budget ${options.budget}`],
  };
}

/** In markets no larger than those of `random-markets`. */
export async function lieSearch(name: string): Promise<Evidence> {
  const { bidders, goods, maxBids } = (await paperScenario('random-markets')).generator!;
  return noLiePays(
    name,
    { bidders: [1, bidders], goods: [1, goods], maxBids, budget: LIES },
    `--bidders 1..${bidders} --goods 1..${goods} --max-bids ${maxBids}`,
  );
}

/** An audit of one of the paper's files: under the rule that it names, unless another is given. */
export async function payingLie(
  file: string,
  other?: { readonly mechanism: Mechanism; readonly title: string; readonly path: string },
): Promise<Evidence> {
  const market = await paperScenario(file);
  const mechanism = other?.mechanism ?? (await loadBuiltIn(nameOf(market.mechanism)));
  const { witness } = runAuditNow(
    prepareAudit({ mechanism }, { market, budget: LIES_ON_ONE_MARKET }),
  );
  const [against, flag] = other
    ? [`against ${other.title}, `, ` --mechanism ${other.path}`]
    : ['', ''];
  return {
    figure: witness ? against + witnessText(witness) : 'no lie paid',
    holds: witness !== undefined,
    commands: [`audit paper/${file}${flag} --budget ${LIES_ON_ONE_MARKET}`],
    witness,
  };
}

function witnessText({ type, lie, lyingUtility, honestUtility, scenario }: Witness): string {
  const gives = `${figure(lyingUtility)}, not ${figure(honestUtility)}`;
  const coins = scenario.coins.size > 0 ? ', on the same coins' : '';
  return `with ${bidsText(type)}, declaring ${bidsText(lie)} gives ${gives}${coins}`;
}

interface Documented {
  readonly verdict: 'proved' | 'manipulable';
  readonly ratio?: number;
  readonly verifier?: 'none';
}

/** A check that the prover decides, at a size that takes a moment. */
export function decided(
  name: string,
  [bidders, goods, maxBids]: readonly [number, number, number],
  { verdict, ratio, verifier }: Documented,
): () => Promise<Evidence> {
  return async () => {
    const options = { bidders, goods, maxBids, verifier, ratio: ratio !== undefined, workers: 1 };
    const rule = await loadRule({ kind: 'built-in', name });
    const { report } = await runProof(prepareProof(rule, options));
    const worst = report.ratio === undefined ? '' : `, ratio ${figure(report.ratio)}`;
    const flags = `${verifier ? ' --verifier none' : ''}${ratio ? ' --ratio' : ''}`;
    return {
      figure: `${verifier ? 'unverified ' : ''}${name}: ${report.verdict} at (${bidders},${goods},${maxBids})${worst}`,
      holds: report.verdict === verdict && nearlyEqual(report.ratio ?? 0, ratio ?? 0),
      commands: [
        `prove --mechanism ${name} --bidders ${bidders} --goods ${goods} --max-bids ${maxBids}${flags}`,
      ],
    };
  };
}
