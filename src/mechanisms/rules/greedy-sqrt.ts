// Lehmann, O'Callaghan and Shoham's rule (Proposition 2): `greedy`, ordered by value / √size.
// Ties go to the bidder listed first, then to her best bid.
import type { Bid } from '../../market/model/bids.js';
import type { TieBreak } from '../../market/model/step.js';
import { awardsFor, hasUnitSupply } from '../mechanism.js';
import { withinRounding } from '../parts/close-calls.js';
import { greedyPass } from '../parts/greedy-pass.js';
import { inMarketOrder } from '../parts/market-order.js';

/** The largest whole number whose square divides `size`. */
function wholeRoot(size: number): number {
  let root = Math.floor(Math.sqrt(size));
  while (size % (root * root) !== 0) root--;
  return root;
}

/** With √18 taken as 3√2, the bids 3/√18 and 1/√2 round alike, and so does every exact tie. */
function density({ goods, value }: Bid): number {
  const root = wholeRoot(goods.length);
  return value / root / Math.sqrt(goods.length / (root * root));
}

function tieByDensity(a: Bid, b: Bid): TieBreak | undefined {
  const [rootA, rootB] = [wholeRoot(a.goods.length), wholeRoot(b.goods.length)];
  const sameSurd = a.goods.length * rootB * rootB === b.goods.length * rootA * rootA;
  const isTie = sameSurd && density(a) === density(b) && a.value * rootB === b.value * rootA;
  if (isTie) return 'listed-order';
  return withinRounding(density(a), density(b)) ? 'rounding' : undefined;
}

export const greedySqrt = inMarketOrder({
  name: 'greedy-sqrt',
  claims: {
    source: 'Lehmann, O’Callaghan, Shoham',
    summary: 'all bids by falling value/√size',
    truthful: 'k = 1',
    priority: 'bids',
    guarantee: '√m',
    ratio: (market) =>
      market.maxBids === 1 && hasUnitSupply(market) ? Math.sqrt(market.supply.length) : undefined,
  },
  allocate(auction, _coins, explain) {
    const lists = auction.bids.map((bids) =>
      bids.length > 1 ? bids.toSorted((a, b) => density(b) - density(a)) : bids,
    );
    return awardsFor(auction, greedyPass(auction, lists, density, explain, tieByDensity));
  },
});
