// Algorithm 5. All bids by falling value; accept one if its bidder has nothing yet and its goods
// remain. Ties go to the bidder listed first.
import { awardsFor, hasUnitSupply, selectionsFor } from '../mechanism.js';
import { greedyByDemand } from '../parts/demand.js';
import { byValue, greedyPass } from '../parts/greedy-pass.js';
import { inMarketOrder } from '../parts/market-order.js';

export const greedy = inMarketOrder({
  name: 'greedy',
  claims: {
    source: 'Algorithm 5',
    summary: 'all bids by falling value',
    truthful: 'any k',
    priority: 'bids',
    guarantee: 'min(m, d+1)',
    ratio: (market) =>
      hasUnitSupply(market) ? Math.min(market.supply.length, market.maxSetSize + 1) : undefined,
  },
  supports: { quantities: true },
  allocate: (auction, _coins, explain) =>
    awardsFor(auction, greedyPass(auction, auction.bids, byValue, explain)),
  allocateSeveral: (auction, _coins, explain) =>
    selectionsFor(auction, greedyByDemand(auction, explain)),
});
