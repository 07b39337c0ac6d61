import { nearlyEqual } from '../market/model/bids.js';
import type { Notion } from '../market/scenario/scenario.js';
import type { RoundResult } from './events.js';

export interface BidderTotal {
  readonly utility: number;
  readonly honestUtility: number;
  readonly timesLied: number;
  readonly timesCaught: number;
}

export interface Totals {
  readonly rounds: number;
  readonly welfare: number;
  readonly truthfulWelfare: number;
  readonly bidders: readonly BidderTotal[];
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
      };
    }),
  };
}

/** What lying added to her utility. Only expected values get a tolerance. */
export function gainOf(
  { utility, honestUtility }: Pick<BidderTotal, 'utility' | 'honestUtility'>,
  notion: Notion,
): number {
  if (notion === 'expectation' && nearlyEqual(utility, honestUtility)) return 0;
  return utility - honestUtility;
}
