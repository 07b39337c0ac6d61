import { gainOf, type Compared } from '../market/chance/comparison.js';
import type { Notion } from '../market/scenario/scenario.js';
import type { RoundResult } from './events.js';

export interface BidderTotal {
  readonly utility: number;
  readonly honestUtility: number;
  readonly timesLied: number;
  readonly timesCaught: number;
  /** Of those, the times when she had overstated nothing. */
  readonly wronglyCaught: number;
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

export const NO_TOTAL: BidderTotal = {
  utility: 0,
  honestUtility: 0,
  timesLied: 0,
  timesCaught: 0,
  wronglyCaught: 0,
};
export const NO_TOTALS: Totals = { rounds: 0, welfare: 0, truthfulWelfare: 0, bidders: [] };

export function addRound(totals: Totals, round: RoundResult): Totals {
  return {
    rounds: totals.rounds + 1,
    welfare: totals.welfare + round.welfare,
    truthfulWelfare: totals.truthfulWelfare + round.truthfulWelfare,
    bidders: round.bidders.map((result, bidder) => {
      const total = totals.bidders[bidder] ?? NO_TOTAL;
      const [utility, honest] = [
        total.utility + result.utility,
        total.honestUtility + result.honestUtility,
      ];
      // The same awards in another order may add up differently, and that is no gain.
      const crumb = Number.EPSILON * totals.rounds * Math.abs(utility);
      const evensOut =
        Math.abs(utility - honest) <= crumb &&
        Math.abs(total.utility - total.honestUtility) > crumb;
      return {
        utility,
        honestUtility: evensOut ? utility : honest,
        timesLied: total.timesLied + Number(result.lied),
        timesCaught: total.timesCaught + Number(result.caught),
        wronglyCaught: total.wronglyCaught + Number(result.caught && !result.overstated),
        gainMargin: (total.gainMargin ?? 0) + (result.gainMargin ?? 0) || undefined,
      };
    }),
  };
}

/** What lying is known to have added to her utility. */
export function gainUnder(notion: Notion, compared: Compared): number {
  return gainOf(compared, notion === 'expectation');
}
