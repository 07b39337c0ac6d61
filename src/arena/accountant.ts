// Settles a round, and works out for each bidder what the truth would have given her.
import { valuationOf } from '../kinds/registry.js';
import type { Coins } from '../market/chance/coins.js';
import type { Estimate } from '../market/chance/expectation.js';
import { awardTo, roundOf, totalValue, type Allocator } from '../market/model/allocator.js';
import { auctionWith, honestOf, type Market } from '../market/model/auction.js';
import { sameBids, sum, type Bid } from '../market/model/bids.js';
import { rosterOf } from '../market/scenario/roster.js';
import type { Scenario } from '../market/scenario/scenario.js';
import { realised } from '../verifier/utility.js';
import type { Verifier } from '../verifier/verifier.js';
import type { Bus } from './bus.js';
import type { Allocation, BidderResult, EventOf, RoundResult } from './events.js';
import { compareInExpectation, expectedUtilities, type Counterfactual } from './expected.js';
import { conductIn } from './officials.js';

const NOTHING = { worth: 0, utility: 0 };

/** Whose honest run it is. */
type Honest = number | 'all';

interface Officials {
  readonly verifierNow: () => Verifier;
  readonly coinsOf: (round: number) => Coins;
  readonly inspectionsOf: (round: number) => Coins;
}

export function seatAccountant(
  bus: Bus,
  scenario: Scenario,
  rule: Allocator,
  { verifierNow, coinsOf, inspectionsOf }: Officials,
): void {
  const roster = rosterOf(scenario);
  let verified: EventOf<'verified'>;
  let comparisons: Map<number, Counterfactual>;
  let expected: readonly Estimate[] | undefined;

  /** What the rule would remember by now, had this bidder been honest, or all. Until one departs, that is what it does. */
  const memories = new Map<Honest, unknown>();

  function recalled(who: Honest, market: Market): Market {
    return memories.has(who) ? { ...market, memory: memories.get(who) } : market;
  }

  /** Had `market`'s bids been declared, on this round's coins. It moves that run on by a round. */
  function awardsIf(who: Honest, market: Market, round: number): (Bid | null)[] {
    const { awards, memory } = roundOf(rule, auctionWith(market, market.bids), coinsOf(round));
    if (rule.remember) memories.set(who, memory);
    return awards;
  }

  /** The same, on this round's measures: noise catches the honest too. */
  function inspected(who: Honest, market: Market, round: number): ReturnType<typeof realised>[] {
    const awards = awardsIf(who, market, round);
    const conducts = awards.map((award, seat) => ({
      valuation: valuationOf(verified.allocation.market, seat),
      declared: market.bids[seat]!,
      award,
    }));
    const checks = verifierNow().check(conducts, market.bidderNames, inspectionsOf(round));
    return conducts.map((conduct, seat) => realised([conduct], [checks[seat]!]));
  }

  function truthfulWelfareOf({ trueMarket, round }: Allocation): number {
    const market = recalled('all', trueMarket);
    if (scenario.verifier.noise)
      return sum(inspected('all', market, round).map(({ worth }) => worth));
    return totalValue(awardsIf('all', market, round));
  }

  function compare(allocation: Allocation, bidder: number): Counterfactual {
    const { trueMarket, auction, round } = allocation;
    const truthful = recalled(
      bidder,
      roster.withHonest(roster.alliesOf(bidder), trueMarket, auction.bids),
    );
    const honest = auctionWith(truthful, truthful.bids);
    if (expected) {
      if (rule.remember) awardsIf(bidder, truthful, round);
      const isExact = expected[0]!.exact;
      return compareInExpectation(
        allocation,
        { bidder, honest, isExact },
        verifierNow().watching(rule),
        scenario,
        verifierNow(),
      );
    }
    if (scenario.verifier.noise)
      return { honestUtility: inspected(bidder, truthful, round)[bidder]!.utility };
    const award = rule.remember
      ? awardsIf(bidder, truthful, round)[bidder]!
      : awardTo(bidder, rule, honest, coinsOf(round));
    return { honestUtility: valuationOf(allocation.market, bidder).worth(award) };
  }

  /** Each comparison costs an allocation, so each is an event of its own. */
  function compareFrom(first: number): void {
    const { allocation } = verified;
    const { market, auction, round } = allocation;
    let bidder = first;
    const departs = (ally: number): boolean =>
      memories.has(bidder) ||
      allocation.sittingOut[ally]! ||
      !sameBids(auction.bids[ally]!, honestOf(market, ally)) ||
      roster.namesOf(ally).length > 1;
    while (bidder < roster.realCount && !roster.alliesOf(bidder).some(departs)) bidder++;
    if (bidder === roster.realCount) return bus.publish({ type: 'settled', result: settle() });
    const comparison = compare(allocation, bidder);
    comparisons.set(bidder, comparison);
    bus.publish({ type: 'compared', round, bidder, honestUtility: comparison.honestUtility });
  }

  function realisedBy(seat: number): { worth: number; utility: number } {
    const { allocation, checks } = verified;
    if (seat >= roster.realCount) return NOTHING;
    if (!roster.hasAliases && !allocation.awards[seat] && !checks[seat]!.penalty) return NOTHING;
    const names = roster.namesOf(seat);
    return realised(
      names.map((name) => conductIn(allocation, name)),
      names.map((name) => checks[name]!),
    );
  }

  function settle(): RoundResult {
    const { allocation, checks } = verified;
    const { round, market, auction, awards, sittingOut } = allocation;
    const results = checks.map((_, at) => realisedBy(at));
    // A false name lies as soon as it declares anything.
    const lies = (seat: number): boolean =>
      seat < roster.realCount
        ? !sameBids(auction.bids[seat]!, honestOf(market, seat))
        : auction.bids[seat]!.length > 0;
    const bidders = checks.map(({ overstated, penalty }, at): BidderResult => {
      const drawn = results[at]!.utility;
      const comparison = comparisons.get(at);
      const utility = comparison?.utility ?? expected?.[at]!.value ?? drawn;
      return {
        type: market.bids[at]!,
        declared: auction.bids[at]!,
        lied: !sittingOut[at] && (comparison ? roster.namesOf(at).some(lies) : lies(at)),
        sittingOut: sittingOut[at]!,
        award: awards[at]!,
        overstated,
        caught: penalty !== undefined,
        utility,
        honestUtility: comparison?.honestUtility ?? utility,
        realisedUtility: expected && drawn,
        gainMargin: comparison?.gainMargin,
      };
    });
    const welfare = sum(results.map(({ worth }) => worth));
    const truthfulWelfare = comparisons.size === 0 ? welfare : truthfulWelfareOf(allocation);
    const exact =
      expected?.[0]!.exact && bidders.every(({ gainMargin }) => gainMargin === undefined);
    return { round, welfare, truthfulWelfare, exact, bidders };
  }

  bus.on('verified', (event) => {
    [verified, comparisons] = [event, new Map<number, Counterfactual>()];
    if (scenario.notion === 'expectation')
      expected = expectedUtilities(
        event.allocation,
        verifierNow().watching(rule),
        scenario,
        verifierNow(),
      );
    compareFrom(0);
  });
  bus.on('compared', ({ bidder }) => compareFrom(bidder + 1));
}
