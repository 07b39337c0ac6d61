import type { Coins } from '../../market/chance/coins.js';
import { expectations, type Estimate } from '../../market/chance/expectation.js';
import { Random } from '../../market/chance/random.js';
import { awardsOf } from '../../market/model/allocator.js';
import { auctionWith, ratioOf, type Market } from '../../market/model/auction.js';
import { sum, totalValue } from '../../market/model/bids.js';
import { isWhollyOpen } from '../../market/placing/open-part.js';
import { InputError, messageOf, quoted } from '../../market/validation/errors.js';
import type { Mechanism, Winners } from '../../mechanisms/mechanism.js';
import { GuardedRule, inBatch } from '../../plugins/guard.js';
import { chanceOfWinning, prospectsOf, samplesOf } from '../../tasks/play/prospects.js';

export interface Measurement {
  readonly welfare: Estimate;
  readonly winners: number;
  readonly runs: number;
  /** For one run. */
  readonly seconds: number;
}

/** A mechanism's expected welfare when everybody tells the truth. */
export function measure(market: Market, mechanism: Mechanism, seed: number): Measurement {
  if (mechanism.chances) {
    const start = performance.now();
    const { welfare, lotteries } = prospectsOf(market, mechanism, seed);
    const seconds = (performance.now() - start) / 1000;
    return { welfare, winners: sum(lotteries.map(chanceOfWinning)), runs: 1, seconds };
  }
  const auction = auctionWith(market, market.bids);
  let [runs, seconds] = [0, 0];
  function figures(coins: Coins): number[] {
    const start = performance.now();
    const awards = awardsOf(mechanism, auction, coins);
    // A user's rule is not charged for our checks, or for starting its process.
    seconds +=
      mechanism instanceof GuardedRule
        ? mechanism.latestSeconds
        : (performance.now() - start) / 1000;
    runs++;
    return [totalValue(awards), awards.filter((award) => award !== null).length];
  }
  const [welfare, winners] = inBatch(mechanism, () => {
    [runs, seconds] = [0, 0];
    return expectations(figures, new Random(seed, 'lottery'), samplesOf(mechanism, market));
  });
  return { welfare: welfare!, winners: winners!.value, runs, seconds: seconds / runs };
}

/** The average of each figure over the allocations that truthful bidders may get. */
export function truthfulAverages(
  market: Market,
  mechanism: Mechanism,
  figuresOf: (awards: Winners) => number[],
  random: Random,
  samples: number,
): Estimate[] {
  const auction = auctionWith(market, market.bids);
  return inBatch(mechanism, () =>
    expectations((coins) => figuresOf(awardsOf(mechanism, auction, coins)), random, samples),
  );
}

export function guaranteeOn(market: Market, { claims, name }: Mechanism): number | null {
  try {
    const ratio = claims?.ratio(auctionWith(market, market.bids));
    // The theorems are of markets without bars, fixed places and minimums.
    const holds = isWhollyOpen(market) || ratio === 1;
    return holds && typeof ratio === 'number' && Number.isFinite(ratio) ? ratio : null;
  } catch (error) {
    throw new InputError(
      `the rule ${quoted(name)} threw an error in claims.ratio: ${messageOf(error)}`,
    );
  }
}

/** Where the ratio lies, if the optimum is only bounded or the welfare only sampled. */
export function ratioRange(
  least: number,
  most: number,
  welfare: Estimate,
): [number, number] | undefined {
  if (least === most && welfare.exact) return undefined;
  const [low, high] = welfare.interval ?? [welfare.value, welfare.value];
  return [Math.max(1, ratioOf(least, high)), Math.max(1, ratioOf(most, Math.max(0, low)))];
}
