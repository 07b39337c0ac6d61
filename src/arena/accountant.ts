// Settles a round, and works out for each bidder what the truth would have given her.
import { valuationOf } from '../kinds/registry.js';
import type { Coins } from '../market/chance/coins.js';
import { expectations, samplesFor, type Estimate } from '../market/chance/expectation.js';
import { Random } from '../market/chance/random.js';
import { awardTo, awardsOf, totalValue, type Allocator } from '../market/model/allocator.js';
import { auctionWith, deviate, type Auction } from '../market/model/auction.js';
import { countBids, sum } from '../market/model/bids.js';
import type { Scenario } from '../market/scenario/scenario.js';
import { expectedUtility } from '../verifier/verifier.js';
import type { Bus } from './bus.js';
import type { Allocation, BidderResult, EventOf, RoundResult } from './events.js';

export function seatAccountant(
  bus: Bus,
  { notion, verifier, seed }: Scenario,
  rule: Allocator,
  coinsOf: (round: number) => Coins,
): void {
  let verified: EventOf<'verified'>;
  let honestUtilities: Map<number, number>;
  let exact: boolean;

  function expectedUtilities({ market, round }: Allocation, auction: Auction): Estimate[] {
    const valuations = market.bids.map((_, at) => valuationOf(market, at));
    const measure = (coins: Coins): number[] =>
      awardsOf(rule, auction, coins).map((award, at) =>
        expectedUtility(verifier, {
          valuation: valuations[at]!,
          declared: auction.bids[at]!,
          award,
        }),
      );
    const random = new Random(seed, 'expectation', round);
    const estimates = expectations(measure, random, samplesFor(countBids(market.bids)));
    exact &&= estimates[0]!.exact;
    return estimates;
  }

  function honestUtilityOf(allocation: Allocation, bidder: number): number {
    const honest = deviate(allocation.auction, bidder, allocation.market.bids[bidder]!);
    if (notion === 'expectation') return expectedUtilities(allocation, honest)[bidder]!.value;
    const award = awardTo(bidder, rule, honest, coinsOf(allocation.round));
    return valuationOf(allocation.market, bidder).worth(award);
  }

  /** Each comparison costs an allocation, so each is an event of its own. */
  function compareFrom(first: number): void {
    const { allocation } = verified;
    const { market, auction, round } = allocation;
    let bidder = first;
    while (bidder < market.bids.length && auction.bids[bidder] === market.bids[bidder]) bidder++;
    if (bidder === market.bids.length) return bus.publish({ type: 'settled', result: settle() });
    const honestUtility = honestUtilityOf(allocation, bidder);
    honestUtilities.set(bidder, honestUtility);
    bus.publish({ type: 'compared', round, bidder, honestUtility });
  }

  function settle(): RoundResult {
    const { allocation, checks } = verified;
    const { round, market, auction, awards, sittingOut } = allocation;
    const expected = notion === 'expectation' ? expectedUtilities(allocation, auction) : undefined;
    const bidders = checks.map(({ overstated, caught, utility: drawn }, at): BidderResult => {
      const utility = expected?.[at]!.value ?? drawn;
      return {
        type: market.bids[at]!,
        declared: auction.bids[at]!,
        lied: !sittingOut[at] && honestUtilities.has(at),
        sittingOut: sittingOut[at]!,
        award: awards[at]!,
        overstated,
        caught,
        utility,
        honestUtility: honestUtilities.get(at) ?? utility,
        realisedUtility: expected && drawn,
      };
    });
    const welfare = sum(checks.map(({ caught, utility }) => (caught ? 0 : utility)));
    const truth = auctionWith(market, market.bids);
    const truthfulWelfare =
      honestUtilities.size === 0 ? welfare : totalValue(awardsOf(rule, truth, coinsOf(round)));
    return { round, welfare, truthfulWelfare, exact: expected && exact, bidders };
  }

  bus.on('verified', (event) => {
    [verified, honestUtilities, exact] = [event, new Map<number, number>(), true];
    compareFrom(0);
  });
  bus.on('compared', ({ bidder }) => compareFrom(bidder + 1));
}
