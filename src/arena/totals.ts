import { nearlyEqual } from '../market/model/bids.js';
import type { Notion } from '../market/scenario/scenario.js';
import type { RoundResult } from './events.js';

export interface BidderTotal {
  readonly utility: number;
  readonly honestUtility: number;
  readonly timesLied: number;
  readonly timesCaught: number;
  /** If it was sampled: that of whole runs, or else the sum of the rounds'. */
  readonly gainMargin?: number;
  /** Only if whole runs were sampled. */
  readonly utilityMargin?: number;
  readonly honestUtilityMargin?: number;
}

export interface Totals {
  readonly rounds: number;
  readonly welfare: number;
  readonly truthfulWelfare: number;
  readonly bidders: readonly BidderTotal[];
  /** If the utilities are means of whole runs, and no sums of these rounds: of how many. */
  readonly wholeRuns?: number | 'all';
}

export const NO_TOTAL: BidderTotal = { utility: 0, honestUtility: 0, timesLied: 0, timesCaught: 0 };
export const NO_TOTALS: Totals = { rounds: 0, welfare: 0, truthfulWelfare: 0, bidders: [] };

export function addRound(totals: Totals, round: RoundResult): Totals {
  return {
    rounds: totals.rounds + 1,
    welfare: totals.welfare + round.welfare,
    truthfulWelfare: totals.truthfulWelfare + round.truthfulWelfare,
    bidders: round.bidders.map((result, bidder) => {
      const total = totals.bidders[bidder] ?? NO_TOTAL;
      return {
        utility: total.utility + result.utility,
        honestUtility: total.honestUtility + result.honestUtility,
        timesLied: total.timesLied + Number(result.lied),
        timesCaught: total.timesCaught + Number(result.caught),
        gainMargin: (total.gainMargin ?? 0) + (result.gainMargin ?? 0) || undefined,
      };
    }),
  };
}

type Compared = Pick<BidderTotal, 'utility' | 'honestUtility' | 'gainMargin'>;

/** The samples cannot tell whether lying gained or lost. */
export function isUnclear({ utility, honestUtility, gainMargin = 0 }: Compared): boolean {
  return gainMargin > 0 && Math.abs(utility - honestUtility) <= gainMargin;
}

/** What lying is known to have added to her utility. Only expected values get a tolerance. */
export function gainOf(compared: Compared, notion: Notion): number {
  const { utility, honestUtility } = compared;
  if (isUnclear(compared)) return 0;
  if (notion === 'expectation' && nearlyEqual(utility, honestUtility)) return 0;
  return utility - honestUtility;
}
