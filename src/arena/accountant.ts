// Settles a round, and works out for each bidder what the truth would have given her.
import { valuationOf } from '../kinds/registry.js';
import type { Coins } from '../market/chance/coins.js';
import type { Estimate } from '../market/chance/expectation.js';
import { roundOf, type Allocator } from '../market/model/allocator.js';
import { honestOf, type Market } from '../market/model/auction.js';
import { sameBids, sum } from '../market/model/bids.js';
import { rosterOf } from '../market/scenario/roster.js';
import type { Scenario } from '../market/scenario/scenario.js';
import {
  NO_OFFENCES,
  auctionAfter,
  errorsLast,
  honestPast,
  playChecked,
  verifierAfter,
  type Past,
} from '../verifier/offences.js';
import { realised, type Kept } from '../verifier/utility.js';
import type { Bus } from './bus.js';
import type { Allocation, BidderResult, EventOf, RoundResult } from './events.js';
import {
  compareInExpectation,
  expectedUtilities,
  type Counterfactual,
  type RoundRules,
} from './expected-utility.js';
import { conductIn, type Inspection } from './officials.js';

const NOTHING = { worth: 0, utility: 0 };

/** An honest run replays the rounds with one bidder, and her allies, telling the truth; or with everybody. */
type Honest = number | 'all';

interface Officials {
  readonly inspection: Inspection;
  readonly coinsOf: (round: number) => Coins;
  readonly inspectionsOf: (round: number) => Coins;
}

/** One lie then sets a bidder's honest run apart from the real one in all later rounds. */
export function honestRunsDiverge({ verifier }: Scenario, rule: Allocator): boolean {
  return rule.remember !== undefined || errorsLast(verifier);
}

export function seatAccountant(
  bus: Bus,
  scenario: Scenario,
  rule: Allocator,
  { inspection, coinsOf, inspectionsOf }: Officials,
): void {
  const roster = rosterOf(scenario);
  let verified: EventOf<'verified'>;
  let comparisons: Map<number, Counterfactual>;
  let expected: readonly Estimate[] | undefined;

  const { verifier } = scenario;
  const keepsPasts = honestRunsDiverge(scenario, rule);
  /** What each honest run hands on to its next round. One that has no entry is still the real run. */
  const pasts = new Map<Honest, Past>();

  const game = (): RoundRules => ({ rule, scenario, verifier: inspection.verifier });

  function pastOf(who: Honest): Past {
    const [{ market }, { offences }] = [verified.allocation, inspection];
    const own = pasts.get(who) ?? { memory: market.memory, offences };
    // Offences matter to an honest bidder only if she can be wrongly caught, and that lasts.
    if (!errorsLast(verifier)) return { memory: own.memory, offences: NO_OFFENCES };
    if (who === 'all') return own;
    const names = roster.alliesOf(who).map((ally) => market.bidderNames[ally]!);
    return honestPast(own, names, offences);
  }

  /** Moves that run on by a round, on this round's coins. It gives what each seat keeps. */
  function playHonestly(who: Honest, past: Past, declared: Market): (seat: number) => Kept {
    const { market, round } = verified.allocation;
    const coins = coinsOf(round);
    // Only a noisy measure can catch the honest, so only then are they inspected.
    if (verifier.noise) {
      const checked = { round, market, rule, verifier, coins, inspections: inspectionsOf(round) };
      const played = playChecked(checked, past, declared);
      if (keepsPasts) pasts.set(who, played.past);
      return played.keptBy;
    }
    const { awards, memory } = roundOf(rule, auctionAfter(past, round, declared), coins);
    if (keepsPasts) pasts.set(who, { ...past, memory });
    return (seat) => {
      const worth =
        who === 'all' ? (awards[seat]?.value ?? 0) : valuationOf(market, seat).worth(awards[seat]!);
      return { worth, utility: worth };
    };
  }

  function truthfulWelfareOf({ trueMarket }: Allocation): number {
    const keptBy = playHonestly('all', pastOf('all'), trueMarket);
    return sum(trueMarket.bids.map((_, seat) => keptBy(seat).worth));
  }

  function compare(allocation: Allocation, bidder: number): Counterfactual {
    const { trueMarket, auction, round } = allocation;
    const declared = roster.withHonest(roster.alliesOf(bidder), trueMarket, auction.bids);
    const past = pastOf(bidder);
    if (!expected) return { honestUtility: playHonestly(bidder, past, declared)(bidder).utility };
    if (keepsPasts) playHonestly(bidder, past, declared);
    const honest = {
      bidder,
      auction: auctionAfter(past, round, declared),
      verifier: verifierAfter(verifier, past.offences, round, declared.bidderNames),
    };
    return compareInExpectation(allocation, honest, expected[0]!.exact, game());
  }

  /** Each comparison costs an allocation, so each is an event of its own. */
  function compareFrom(first: number): void {
    const { allocation } = verified;
    const { market, auction, round } = allocation;
    let bidder = first;
    // Somebody who has never lied would have served the same ban in her honest run.
    const departs = (ally: number): boolean =>
      pasts.has(bidder) ||
      (allocation.sittingOut[ally]
        ? !keepsPasts
        : !sameBids(auction.bids[ally]!, honestOf(market, ally))) ||
      roster.namesOf(ally).length > 1;
    while (bidder < roster.realCount && !roster.alliesOf(bidder).some(departs)) bidder++;
    if (bidder === roster.realCount) return bus.publish({ type: 'settled', result: settle() });
    const comparison = compare(allocation, bidder);
    comparisons.set(bidder, comparison);
    bus.publish({ type: 'compared', round, bidder, honestUtility: comparison.honestUtility });
  }

  function realisedBy(seat: number): Kept {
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
    if (scenario.notion === 'expectation') expected = expectedUtilities(event.allocation, game());
    compareFrom(0);
  });
  bus.on('compared', ({ bidder }) => compareFrom(bidder + 1));
}
