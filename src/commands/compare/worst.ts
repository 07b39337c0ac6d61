import { DEFAULT_DOMAIN, type Domain } from '../../kinds/generation/domain.js';
import { Random } from '../../market/chance/random.js';
import { ratioOf, type Market } from '../../market/model/auction.js';
import type { Rules } from '../../market/scenario/scenario.js';
import { scenarioOfMarket } from '../../market/scenario/written.js';
import { solve } from '../../mechanisms/solver/solve.js';
import { inBatch } from '../../plugins/guard.js';
import { Interrupted, TimedOut, supervise, type Limits } from '../../plugins/watchdog.js';
import type { StoppedBy } from '../../report/documents/parts.js';
import { slownessOf } from '../../tasks/setup/slowness.js';
import { climbToWorst, plainest, type HillClimb } from '../../theory/worst-case.js';
import { type AuditedRule } from '../audit/plan.js';
import type { WorstCase } from './document.js';
import { guaranteeOn, measure } from './measure.js';

export const WORST_CASE_DOMAIN: Domain = {
  ...DEFAULT_DOMAIN,
  bidders: [1, 6],
  goods: [1, 5],
  supply: [1, 1],
  maxBids: 2,
};

const DEFAULT_RUNS = 80_000;

export interface WorstCaseSearch extends Limits {
  readonly rules: Rules;
  readonly domain: Domain;
  readonly start?: Market;
  /** In runs of the rule. */
  readonly budget?: number;
  readonly onMarket?: (marketsTried: number) => void;
}

/** The solver must be loaded. Undefined if it was stopped before it had measured one market. */
export function findWorstCase(
  rule: AuditedRule,
  search: WorstCaseSearch,
): { worst?: WorstCase; stoppedBy: StoppedBy } {
  const { mechanism } = rule;
  const { rules, domain, start, milliseconds } = search;
  const budget =
    search.budget ?? (milliseconds ? Infinity : DEFAULT_RUNS / slownessOf(rule.mechanism));
  let [runs, marketsTried] = [0, 0];
  let worst: Market | undefined;
  const freshClimb = (): HillClimb => ({
    domain,
    start,
    random: new Random(rules.seed, 'worst-case'),
    ratioOn(market) {
      const measured = measure(market, mechanism, rules.seed);
      [runs, marketsTried] = [runs + measured.runs, marketsTried + 1];
      search.onMarket?.(marketsTried);
      return ratioOf(solve(market).value, measured.welfare.value);
    },
    isSpent: () => runs >= budget,
    onBetter: (market) => (worst = market),
  });

  let stoppedBy: StoppedBy = 'budget';
  try {
    supervise(
      () =>
        inBatch(mechanism, () => {
          [runs, marketsTried] = [0, 0];
          climbToWorst(freshClimb());
        }),
      search,
    );
  } catch (error) {
    if (!(error instanceof TimedOut || error instanceof Interrupted)) throw error;
    stoppedBy = error instanceof TimedOut ? 'time' : 'interrupt';
  }
  if (!worst) return { stoppedBy };

  const tried = marketsTried;
  const market = stoppedBy === 'interrupt' ? worst : plainest(worst, freshClimb());
  const [optimum, expectedWelfare] = [
    solve(market).value,
    measure(market, mechanism, rules.seed).welfare.value,
  ];
  const scenario = scenarioOfMarket(market, rules, 'worst-case');
  return {
    stoppedBy,
    worst: {
      name: mechanism.name,
      ratio: ratioOf(optimum, expectedWelfare),
      guarantee: guaranteeOn(market, mechanism),
      optimum,
      expectedWelfare,
      marketsTried: tried,
      scenario,
    },
  };
}
