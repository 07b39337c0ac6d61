import type { Coins } from '../../market/chance/coins.js';
import { expectations } from '../../market/chance/expectation.js';
import { Random } from '../../market/chance/random.js';
import { fairnessOf } from '../../market/demand/fairness.js';
import { awardsOf } from '../../market/model/allocator.js';
import { auctionWith, type Market } from '../../market/model/auction.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { inBatch } from '../../plugins/guard.js';
import type { ComparedRule } from './document.js';

// Each sample sets every bidder against every award.
const PAIRS = 50_000_000;
const [FEWEST_SAMPLES, MOST_SAMPLES] = [4, 1000];

/** In a market with `wants`. Under a lottery, each figure is its average over the allocations drawn. */
export function fairnessUnder(
  market: Market,
  mechanism: Mechanism,
  seed: number,
): Pick<ComparedRule, 'worstOff' | 'envy' | 'envyBeyondOne'> {
  if (!market.wants) return {};
  const auction = auctionWith(market, market.bids);
  const unlucky = new Set<number | undefined>();
  function figures(coins: Coins): number[] {
    const { worstOff, envy, envyBeyondOne } = fairnessOf(
      market,
      awardsOf(mechanism, auction, coins),
    );
    unlucky.add(worstOff?.bidder);
    return [worstOff?.utility ?? 0, envy, envyBeyondOne];
  }
  const affordable = Math.floor(PAIRS / (market.bids.length * market.bids.length));
  const samples = Math.max(FEWEST_SAMPLES, Math.min(MOST_SAMPLES, affordable));
  const [least, envy, envyBeyondOne] = inBatch(mechanism, () =>
    expectations(figures, new Random(seed, 'fairness'), samples),
  );
  const [only] = least!.exact && unlucky.size === 1 ? unlucky : [];
  return { worstOff: { ...least!, bidder: market.bidderNames[only ?? -1] }, envy, envyBeyondOne };
}
