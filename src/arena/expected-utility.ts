// Utilities under the notion `expectation`.
import { utilityOf as utilityOver } from '../audit/outcome.js';
import { valuationOf } from '../kinds/registry.js';
import { streamedCoins, type Coins } from '../market/chance/coins.js';
import { Comparison, type Compared } from '../market/chance/comparison.js';
import {
  Moments,
  averageOverCoins,
  expectations,
  samplesFor,
  type Estimate,
} from '../market/chance/expectation.js';
import { Random } from '../market/chance/random.js';
import { awardTo, awardsOf, statedLotteries, type Allocator } from '../market/model/allocator.js';
import type { Auction } from '../market/model/auction.js';
import { countBids, sum, type Bid } from '../market/model/bids.js';
import { rosterOf } from '../market/scenario/roster.js';
import type { Scenario } from '../market/scenario/scenario.js';
import { expectedUtility, honestWorth, worstPenalties } from '../verifier/utility.js';
import type { Verifier } from '../verifier/verifier.js';
import type { Allocation } from './events.js';

/** Her utility from the truth. If that was sampled, her utility from the lie on the same coins comes with it. */
export type Counterfactual = Pick<Compared, 'honestUtility'> & Partial<Compared>;

// A gain that is nearly proven may take this many times the usual samples.
const MOST_EXTRA_SAMPLES = 7;
const STAGES = [256, 1024, 4096, 16_384, 65_536];

export interface RoundRules {
  readonly rule: Allocator;
  readonly scenario: Scenario;
  readonly verifier: Verifier;
}

/** Her utility from what each of her names wins, averaged over the inspections. */
function utilityFor(
  { market, auction }: Allocation,
  seat: number,
  { scenario, verifier }: RoundRules,
): (awardTo: (name: number) => Bid | null) => number {
  const [valuation, names] = [valuationOf(market, seat), rosterOf(scenario).namesOf(seat)];
  if (names[0] !== seat) return () => 0;
  return (awardTo) =>
    expectedUtility(
      verifier,
      names.map((name) => ({ valuation, declared: auction.bids[name]!, award: awardTo(name) })),
    );
}

/** By seat, for what was declared. */
export function expectedUtilities(allocation: Allocation, game: RoundRules): Estimate[] {
  const { market, auction, round } = allocation;
  const [{ scenario }, rule] = [game, game.verifier.watching(game.rule)];
  const utilities = market.bids.map((_, at) => utilityFor(allocation, at, game));
  // Stated chances do not say what two names win together.
  const lotteryOf = rosterOf(scenario).hasAliases ? undefined : statedLotteries(rule, auction);
  if (lotteryOf) {
    return utilities.map((utilityOf, at) => ({
      value: sum(lotteryOf(at).map(({ award, chance }) => chance * utilityOf(() => award))),
      exact: true,
    }));
  }
  function measure(coins: Coins): number[] {
    const awards = awardsOf(rule, auction, coins);
    return utilities.map((utilityOf) => utilityOf((name) => awards[name]!));
  }
  const random = new Random(scenario.seed, 'expectation', round);
  return expectations(measure, random, samplesFor(countBids(market.bids)));
}

/** `honest` is the round in which she tells the truth. `isExact` is false if the real round's utilities were sampled. */
export function compareInExpectation(
  allocation: Allocation,
  honest: { readonly bidder: number; readonly auction: Auction; readonly verifier: Verifier },
  isExact: boolean,
  game: RoundRules,
): Counterfactual {
  const { market, auction, round } = allocation;
  const [{ bidder }, { scenario, verifier }] = [honest, game];
  const [rule, honestRule] = [verifier.watching(game.rule), honest.verifier.watching(game.rule)];
  const [valuation, declared] = [valuationOf(market, bidder), honest.auction.bids[bidder]!];
  const shares = isExact ? statedLotteries(honestRule, honest.auction)?.(bidder) : undefined;
  if (shares)
    return { honestUtility: utilityOver(valuation, { declared, shares }, honest.verifier) };
  function honestOn(coins: Coins): number {
    const award = awardTo(bidder, honestRule, honest.auction, coins);
    return honestWorth(honest.verifier, { valuation, declared, award });
  }
  const utilityOf = utilityFor(allocation, bidder, game);
  const [exact] = isExact
    ? averageOverCoins(
        (coins) => [honestOn(coins)],
        () => new Moments(),
        [],
      )
    : [];
  if (exact) return { honestUtility: exact.mean };

  const random = new Random(scenario.seed, 'expectation', round, market.bidderNames[bidder]!);
  const comparison = new Comparison();
  const names = rosterOf(scenario)
    .namesOf(bidder)
    .map((seat) => ({ bidder: seat, lie: auction.bids[seat]! }));
  const spread =
    2 * valuation.ceiling +
    worstPenalties(verifier, [...names, { bidder, lie: declared }], valuation);
  // Two tests, since both "it paid" and "it cost her" may be said.
  const marginAt = (count: number): number => comparison.certainMargin(spread, 2, count);
  const usual = samplesFor(countBids(market.bids));
  const later = STAGES.filter((count) => count > usual && count <= usual * MOST_EXTRA_SAMPLES);
  for (const count of [usual, ...later]) {
    while (comparison.samples < count) {
      const coins = streamedCoins(random);
      const [truth, awards] = [honestOn(coins), awardsOf(rule, auction, coins)];
      comparison.add([truth, utilityOf((name) => awards[name]!)]);
    }
    const size = Math.abs(comparison.gain);
    if (size > marginAt(count) || size <= marginAt(later.at(-1) ?? count)) break;
  }
  return comparison.within(marginAt(comparison.samples));
}
