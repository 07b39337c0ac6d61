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
import type { Rules } from '../market/scenario/scenario.js';
import { expectedUtility } from '../verifier/verifier.js';
import type { Allocation, BidderResult } from './events.js';

/** Hers from the truth. If that was sampled, hers from the lie on the same coins comes with it. */
export type Comparison = Pick<BidderResult, 'honestUtility' | 'gainMargin'> & {
  readonly utility?: number;
};

// A gain that is nearly proven may take this many times the usual samples.
const MOST_EXTRA_SAMPLES = 7;

/** Everybody's, for what was declared. */
export function expectedUtilities(
  { market, auction, round }: Allocation,
  rule: Allocator,
  { verifier, seed }: Rules,
): Estimate[] {
  const valuations = market.bids.map((_, at) => valuationOf(market, at));
  const utilityOf = (award: Bid | null, at: number): number =>
    expectedUtility(verifier, { valuation: valuations[at]!, declared: auction.bids[at]!, award });
  const lotteryOf = statedLotteries(rule, auction);
  if (lotteryOf) {
    return valuations.map((_, at) => ({
      value: sum(lotteryOf(at).map(({ award, chance }) => chance * utilityOf(award, at))),
      exact: true,
    }));
  }
  const measure = (coins: Coins): number[] => awardsOf(rule, auction, coins).map(utilityOf);
  const random = new Random(seed, 'expectation', round);
  return expectations(measure, random, samplesFor(countBids(market.bids)));
}

/** `honest` is the auction in which she tells the truth. `isExact` says whether the real one's are. */
export function compareInExpectation(
  { market, auction, round }: Allocation,
  { bidder, honest, isExact }: { bidder: number; honest: Auction; isExact: boolean },
  rule: Allocator,
  { verifier, seed }: Rules,
): Comparison {
  const valuation = valuationOf(market, bidder);
  const shares = statedLotteries(rule, honest)?.(bidder);
  if (shares) return { honestUtility: worthOf(valuation, { declared: valuation.type, shares }) };
  const utilityIn = (played: Auction, coins: Coins): number => {
    const award = awardTo(bidder, rule, played, coins);
    return expectedUtility(verifier, { valuation, declared: played.bids[bidder]!, award });
  };
  const [exact] = isExact
    ? averageOverCoins(
        (coins) => [utilityIn(honest, coins)],
        () => new Moments(),
        [],
      )
    : [];
  if (exact) return { honestUtility: exact.mean };

  const random = new Random(seed, 'expectation', round, market.bidderNames[bidder]!);
  const [truths, gains] = [new Moments(), new Moments()];
  // Two tests, since both "it paid" and "it cost her" may be said.
  const marginAt = (count: number): number =>
    marginOf(gains, gainSpread(valuation, verifier), count, 2);
  const usual = samplesFor(countBids(market.bids));
  const later = SAMPLE_STAGES.filter(
    (count) => count > usual && count <= usual * MOST_EXTRA_SAMPLES,
  );
  for (const count of [usual, ...later]) {
    while (gains.count < count) {
      const coins = streamedCoins(random);
      const truth = utilityIn(honest, coins);
      truths.add(truth);
      gains.add(utilityIn(auction, coins) - truth);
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
