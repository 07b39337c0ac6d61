// Lehmann, O'Callaghan and Shoham's rule (Proposition 2): `greedy`, ordered by value / √size.
// Ties go to the bidder listed first, then to her best bid.
import type { Bid } from '../../market/model/bids.js';
import { awardsFor, hasUnitSupply, type BuiltInMechanism } from '../mechanism.js';
import { greedyPass } from '../parts/greedy-pass.js';

function density(bid: Bid): number {
  return bid.value / Math.sqrt(bid.goods.length);
}

export const greedySqrt: BuiltInMechanism = {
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
    return awardsFor(auction, greedyPass(auction.supply, lists, density, explain));
  },
};
