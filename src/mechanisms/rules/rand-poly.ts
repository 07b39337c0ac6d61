// Theorem 11. A fair coin: the single highest bid alone, or `greedy` on bids of at most √m goods.
// Ties go to the bidder listed first.
import { answering, hasUnitSupply } from '../mechanism.js';
import { inMarketOrder } from '../parts/market-order.js';
import { greedyOnSmallBids, highestBidAlone, toss } from '../parts/selection.js';

export const randPoly = inMarketOrder({
  name: 'rand-poly',
  claims: {
    source: 'Theorem 11',
    summary: 'a coin: the top bid, or greedy on small bids',
    truthful: 'any k',
    guarantee: '2(√m+1)',
    ratio: (market) =>
      hasUnitSupply(market) ? 2 * (Math.sqrt(market.supply.length) + 1) : undefined,
  },
  ...answering((auction, coins, explain) => {
    const single = toss(coins, 'the highest bid alone', 'greedy on small bids', explain);
    return (single ? highestBidAlone : greedyOnSmallBids)(auction, explain);
  }),
});
