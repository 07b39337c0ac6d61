// Settles a round, and works out for each bidder what the truth would have given her.
import { valuationOf } from '../kinds/registry.js';
import type { Coins } from '../market/chance/coins.js';
import type { Estimate } from '../market/chance/expectation.js';
import { awardTo, awardsOf, totalValue, type Allocator } from '../market/model/allocator.js';
import { auctionWith, deviate } from '../market/model/auction.js';
import { sum } from '../market/model/bids.js';
import type { Rules } from '../market/scenario/scenario.js';
import type { Bus } from './bus.js';
import type { Allocation, BidderResult, EventOf, RoundResult } from './events.js';
import { compareInExpectation, expectedUtilities, type Comparison } from './expected.js';

export function seatAccountant(
  bus: Bus,
  rules: Rules,
  rule: Allocator,
  coinsOf: (round: number) => Coins,
): void {
  let verified: EventOf<'verified'>;
  let comparisons: Map<number, Comparison>;
  let expected: readonly Estimate[] | undefined;

  function compare(allocation: Allocation, bidder: number): Comparison {
    const honest = deviate(allocation.auction, bidder, allocation.market.bids[bidder]!);
    if (expected) {
      const isExact = expected[0]!.exact;
      return compareInExpectation(allocation, { bidder, honest, isExact }, rule, rules);
    }
    const award = awardTo(bidder, rule, honest, coinsOf(allocation.round));
    return { honestUtility: valuationOf(allocation.market, bidder).worth(award) };
  }

  /** Each comparison costs an allocation, so each is an event of its own. */
  function compareFrom(first: number): void {
    const { allocation } = verified;
    const { market, auction, round } = allocation;
    let bidder = first;
    while (bidder < market.bids.length && auction.bids[bidder] === market.bids[bidder]) bidder++;
    if (bidder === market.bids.length) return bus.publish({ type: 'settled', result: settle() });
    const comparison = compare(allocation, bidder);
    comparisons.set(bidder, comparison);
    bus.publish({ type: 'compared', round, bidder, honestUtility: comparison.honestUtility });
  }

  function settle(): RoundResult {
    const { allocation, checks } = verified;
    const { round, market, auction, awards, sittingOut } = allocation;
    const bidders = checks.map(({ overstated, caught, utility: drawn }, at): BidderResult => {
      const comparison = comparisons.get(at);
      const utility = comparison?.utility ?? expected?.[at]!.value ?? drawn;
      return {
        type: market.bids[at]!,
        declared: auction.bids[at]!,
        lied: !sittingOut[at] && comparison !== undefined,
        sittingOut: sittingOut[at]!,
        award: awards[at]!,
        overstated,
        caught,
        utility,
        honestUtility: comparison?.honestUtility ?? utility,
        realisedUtility: expected && drawn,
        gainMargin: comparison?.gainMargin,
      };
    });
    const welfare = sum(checks.map(({ caught, utility }) => (caught ? 0 : utility)));
    const truth = auctionWith(market, market.bids);
    const truthfulWelfare =
      comparisons.size === 0 ? welfare : totalValue(awardsOf(rule, truth, coinsOf(round)));
    const exact =
      expected?.[0]!.exact && bidders.every(({ gainMargin }) => gainMargin === undefined);
    return { round, welfare, truthfulWelfare, exact, bidders };
  }

  bus.on('verified', (event) => {
    [verified, comparisons] = [event, new Map<number, Comparison>()];
    if (rules.notion === 'expectation') expected = expectedUtilities(event.allocation, rule, rules);
    compareFrom(0);
  });
  bus.on('compared', ({ bidder }) => compareFrom(bidder + 1));
}
