// Utilities under the notion `expectation`.
import { SAMPLE_STAGES, gainSpread, marginOf } from '../audit/confidence.js';
import { worthOf } from '../audit/outcome.js';
import { valuationOf } from '../kinds/registry.js';
import { streamedCoins, type Coins } from '../market/chance/coins.js';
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
import { pooledUtility } from '../verifier/names.js';
import type { Allocation, BidderResult } from './events.js';

/** Hers from the truth. If that was sampled, hers from the lie on the same coins comes with it. */
export type Comparison = Pick<BidderResult, 'honestUtility' | 'gainMargin'> & {
  readonly utility?: number;
};

// A gain that is nearly proven may take this many times the usual samples.
const MOST_EXTRA_SAMPLES = 7;

/** Her utility from what each of her names wins, averaged over the inspections. */
function utilityFor(
  { market, auction }: Allocation,
  seat: number,
  scenario: Scenario,
): (awardTo: (name: number) => Bid | null) => number {
  const [valuation, names] = [valuationOf(market, seat), rosterOf(scenario).namesOf(seat)];
  if (names[0] !== seat) return () => 0;
  return (awardTo) =>
    pooledUtility(
      scenario.verifier,
      names.map((name) => ({ valuation, declared: auction.bids[name]!, award: awardTo(name) })),
    );
}

/** Everybody's, for what was declared. */
export function expectedUtilities(
  allocation: Allocation,
  rule: Allocator,
  scenario: Scenario,
): Estimate[] {
  const { market, auction, round } = allocation;
  const utilities = market.bids.map((_, at) => utilityFor(allocation, at, scenario));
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

/** `honest` is the auction in which she tells the truth. `isExact` says whether the real one's are. */
export function compareInExpectation(
  allocation: Allocation,
  { bidder, honest, isExact }: { bidder: number; honest: Auction; isExact: boolean },
  rule: Allocator,
  scenario: Scenario,
): Comparison {
  const { market, auction, round } = allocation;
  const { verifier, seed } = scenario;
  const valuation = valuationOf(market, bidder);
  const shares = isExact ? statedLotteries(rule, honest)?.(bidder) : undefined;
  if (shares) return { honestUtility: worthOf(valuation, { declared: valuation.type, shares }) };
  const honestOn = (coins: Coins): number => valuation.worth(awardTo(bidder, rule, honest, coins));
  const utilityOf = utilityFor(allocation, bidder, scenario);
  const [exact] = isExact
    ? averageOverCoins(
        (coins) => [honestOn(coins)],
        () => new Moments(),
        [],
      )
    : [];
  if (exact) return { honestUtility: exact.mean };

  const random = new Random(seed, 'expectation', round, market.bidderNames[bidder]!);
  const [truths, gains] = [new Moments(), new Moments()];
  // Two tests, since both "it paid" and "it cost her" may be said.
  const fine = verifier.fine * rosterOf(scenario).namesOf(bidder).length;
  const marginAt = (count: number): number =>
    marginOf(gains, gainSpread(valuation, { ...verifier, fine }), count, 2);
  const usual = samplesFor(countBids(market.bids));
  const later = SAMPLE_STAGES.filter(
    (count) => count > usual && count <= usual * MOST_EXTRA_SAMPLES,
  );
  for (const count of [usual, ...later]) {
    while (gains.count < count) {
      const coins = streamedCoins(random);
      const [truth, awards] = [honestOn(coins), awardsOf(rule, auction, coins)];
      truths.add(truth);
      gains.add(utilityOf((name) => awards[name]!) - truth);
    }
    const size = Math.abs(gains.mean);
    if (size > marginAt(count) || size <= marginAt(later.at(-1) ?? count)) break;
  }
  return {
    honestUtility: truths.mean,
    utility: truths.mean + gains.mean,
    gainMargin: marginAt(gains.count),
  };
}
