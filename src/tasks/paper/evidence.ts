// The kinds of computation that the paper's rows are made of.
import { bundledPath } from '../../formats/bundled.js';
import { ratioOf } from '../../market/model/auction.js';
import { range } from '../../market/model/bids.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { loadBuiltIn } from '../../mechanisms/registry.js';
import type { AuditResult } from '../../report/documents/audit.js';
import { counted, figure } from '../../report/text.js';
import { runAuditNow } from '../audit/audit.js';
import { prepareAudit } from '../audit/plan.js';
import { runSweepShard } from '../compare/sweep-plan.js';
import { loadScenario } from '../setup/load.js';

const MARKETS = 200;
const LIES = 40_000;
export const LIES_ON_ONE_MARKET = 2000;

/** One computation's part of a row. */
export interface Evidence {
  readonly figure: string;
  readonly holds: boolean;
  readonly commands: readonly string[];
  /** What a search covered, such as "200 markets". */
  readonly searched?: string;
  readonly witness?: unknown;
}

export function paperScenario(name: string): Promise<Scenario> {
  return loadScenario(bundledPath(`paper/${name}`) ?? `paper/${name}`);
}

/** The rule's ratio against its guarantee, on the markets of `random-markets`. */
export async function ratioSearch(name: string): Promise<Evidence> {
  const { generator, seed, knowledge } = await paperScenario('random-markets');
  const mechanism = await loadBuiltIn(name);
  const plan = { generators: [generator!], knowledge, seed, seeds: MARKETS };
  const results = range(MARKETS).map((shard) => {
    const { optimum, mechanisms } = runSweepShard(plan, shard, [mechanism]);
    return {
      ratio: ratioOf(optimum, mechanisms[0]!.welfare.value),
      guarantee: mechanisms[0]!.guarantee,
    };
  });
  const worst = results.reduce((most, each) => (each.ratio > most.ratio ? each : most));
  const limit =
    worst.guarantee === null ? '(the paper gives no constant)' : `≤ ${figure(worst.guarantee, 4)}`;
  return {
    figure: `${name}: worst ratio ${figure(worst.ratio, 4)} ${limit}`,
    holds: results.every(({ ratio, guarantee }) => ratio <= (guarantee ?? Number.MAX_VALUE)),
    commands: [`compare paper/random-markets --seeds ${MARKETS} --mechanism ${name}`],
    // With no constant to exceed, no market could have been a counterexample.
    searched: worst.guarantee === null ? undefined : counted(MARKETS, 'market'),
  };
}

/** An audit of generated markets no larger than those of `random-markets`. */
export async function lieSearch(name: string): Promise<Evidence> {
  const { bidders, goods, maxBids } = (await paperScenario('random-markets')).generator!;
  const options = { bidders: [1, bidders], goods: [1, goods], maxBids, budget: LIES } as const;
  const { verdict, liesTried } = runAuditNow(
    prepareAudit({ mechanism: await loadBuiltIn(name) }, options),
  );
  return {
    figure: `${name}: ${verdict === 'manipulable' ? 'a lie pays' : 'no lie paid'}`,
    holds: verdict !== 'manipulable',
    commands: [
      `audit --mechanism ${name} --bidders 1..${bidders} --goods 1..${goods} --max-bids ${maxBids} --budget ${LIES}`,
    ],
    searched: counted(liesTried, 'lie'),
  };
}

/** An audit of one of the paper's files, under the rule that it names. */
export async function auditOfFile(file: string): Promise<AuditResult> {
  const market = await paperScenario(file);
  const mechanism = await loadBuiltIn(typeof market.mechanism === 'string' ? market.mechanism : '');
  return runAuditNow(prepareAudit({ mechanism }, { market, budget: LIES_ON_ONE_MARKET }));
}
