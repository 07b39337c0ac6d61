import type { RoundRecord } from '../../arena/events.js';
import { startTrail, trailAfter, type Trail } from '../../arena/settling.js';
import { NO_TOTALS, addRound, type Totals } from '../../arena/totals.js';
import { termsIn } from '../../market/scenario/family.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { quickOptimum } from '../../mechanisms/solver/solve.js';
import { caughtLiesIn, type CaughtLie } from '../../report/rounds.js';

const CATCHES_KEPT = 100;

/** The run as it stood after one round. */
export interface Moment {
  /** Undefined before the first round. */
  readonly record?: RoundRecord;
  readonly totals: Totals;
  readonly trail?: Trail;
  /** This round's optimum, if it was cheap. */
  readonly optimum?: number;
  /** Undefined once any round's optimum is missing. */
  readonly totalOptimum?: number;
  /** The latest ones, newest first. */
  readonly catches: readonly CaughtLie[];
  readonly catchCount: number;
}

export const START: Moment = { totals: NO_TOTALS, totalOptimum: 0, catches: [], catchCount: 0 };

function optimumAfter(last: Moment, record: RoundRecord, scenario: Scenario): number | undefined {
  const bids = record.bidders.map(({ type }) => type);
  const isSameMarket = last.record?.bidders.every(({ type }, at) => type === bids[at]);
  if (isSameMarket) return last.optimum;
  return quickOptimum({ ...termsIn(scenario), supply: scenario.supply, bids })?.value;
}

export function momentAfter(last: Moment, record: RoundRecord, scenario: Scenario): Moment {
  const caught = caughtLiesIn(record, scenario);
  const optimum = optimumAfter(last, record, scenario);
  return {
    record,
    totals: addRound(last.totals, record),
    trail: trailAfter(last.trail ?? startTrail(scenario), record),
    optimum,
    totalOptimum:
      optimum === undefined || last.totalOptimum === undefined
        ? undefined
        : last.totalOptimum + optimum,
    catches: caught.length > 0 ? [...caught, ...last.catches].slice(0, CATCHES_KEPT) : last.catches,
    catchCount: last.catchCount + caught.length,
  };
}

export function hasCatch({ record }: Moment): boolean {
  return record?.bidders.some(({ caught }) => caught) ?? false;
}
