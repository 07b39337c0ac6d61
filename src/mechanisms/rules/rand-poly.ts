// Theorem 11. A fair coin: the single highest bid alone, or `greedy` on bids of at most √m goods.
// Ties go to the bidder listed first.
import type { Coins } from '../../market/chance/coins.js';
import type { Auction } from '../../market/model/auction.js';
import type { Explain } from '../../market/model/step.js';
import { awardsFor, hasUnitSupply, selectionsFor, type Winners } from '../mechanism.js';
import { inMarketOrder } from '../parts/lottery.js';
import { greedyOnSmallBids, highestBidAlone, toss } from '../parts/selection.js';

function eitherBranch(auction: Auction, coins: Coins, explain?: Explain): Winners {
  const single = toss(coins, 'the highest bid alone', 'greedy on small bids', explain);
  return (single ? highestBidAlone : greedyOnSmallBids)(auction, explain);
}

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
  allocate: (auction, coins, explain) => awardsFor(auction, eitherBranch(auction, coins, explain)),
  allocateSeveral: (auction, coins, explain) =>
    selectionsFor(auction, eitherBranch(auction, coins, explain)),
});
