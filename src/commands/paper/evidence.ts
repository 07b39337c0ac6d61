// The kinds of computation that the paper's rows are made of.
import { bundledPath } from '../../formats/bundled.js';
import { ratioOf } from '../../market/model/auction.js';
import { range } from '../../market/model/bids.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { loadBuiltIn } from '../../mechanisms/registry.js';
import { loadScenario } from '../../tasks/setup/load.js';
import { runAuditNow } from '../audit/audit.js';
import type { AuditReport } from '../audit/document.js';
import { prepareAudit } from '../audit/plan.js';
import { runSweepShard } from '../compare/sweep-plan.js';
import type { Evidence } from './view.js';

const MARKETS = { 'random-markets': 200, 'crowded-market': 1 };
const LIES = 40_000;
export const LIES_ON_ONE_MARKET = 2000;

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
  const worst = results.reduce((most, each) => (each.ratio > most.ratio ? each : most));
  return {
    finding: { of: 'ratio', name, ...worst, markets },
    holds:
      worst.guarantee === null
        ? undefined
        : results.every(({ ratio, guarantee }) => ratio <= guarantee!),
    commands: [`compare paper/${file} --seeds ${markets} --mechanism ${name}`],
  };
}

/** An audit of generated markets no larger than those of `random-markets`. */
export async function lieSearch(name: string): Promise<Evidence> {
  const { bidders, goods, maxBids } = (await paperScenario('random-markets')).generator!;
  const options = { bidders: [1, bidders], goods: [1, goods], maxBids, budget: LIES } as const;
  const report = runAuditNow(prepareAudit({ mechanism: await loadBuiltIn(name) }, options));
  return {
    finding: { of: 'audit', name, report },
    holds: report.verdict !== 'manipulable',
    commands: [
      `audit --mechanism ${name} --bidders 1..${bidders} --goods 1..${goods} --max-bids ${maxBids} --budget ${LIES}`,
    ],
  };
}

/** An audit of one of the paper's files, under the rule that it names. */
export async function auditOfFile(file: string): Promise<AuditReport> {
  const market = await paperScenario(file);
  const mechanism = await loadBuiltIn(typeof market.mechanism === 'string' ? market.mechanism : '');
  return runAuditNow(prepareAudit({ mechanism }, { market, budget: LIES_ON_ONE_MARKET }));
}
