// Theorem 10. Draw a rank from 1..k, and run `optimal` on each bidder's bid of that rank. A bidder
// controls the ranks of her own bids, so the rule is manipulable. `rand-exp-known` repairs it.
import type { Auction, Awards } from '../../market/model/auction.js';
import { sameGoods, type Bids } from '../../market/model/bids.js';
import type { Coins } from '../../market/chance/coins.js';
import type { Explain } from '../../market/model/step.js';
import { servableBids } from '../../market/model/stock.js';
import { InputError } from '../../market/validation/errors.js';
import { awardsFor } from '../mechanism.js';
import { inMarketOrder } from '../parts/market-order.js';
import { WHILE_TIE_RULE_HOLDS, bestPacking } from './optimal.js';

function optimalOnDrawnRank(
  auction: Auction,
  ofRank: (bids: Bids, rank: number, bidder: number) => Bids,
  coins: Coins,
  explain?: Explain,
): Awards {
  const rank = coins.pick('rank', auction.maxBids);
  const chance = 1 / auction.maxBids;
  explain?.({ kind: 'coin', label: 'rank', outcome: `only bids of rank ${rank + 1}`, chance });
  const bids = servableBids(auction).map((list, bidder) => ofRank(list, rank, bidder));
  const { supply, groups } = auction;
  return awardsFor(auction, bestPacking({ supply, groups, bids }, explain));
}

export const randExp = inMarketOrder({
  name: 'rand-exp',
  claims: {
    source: 'Theorem 10',
    summary: 'optimal on the bids of a random rank',
    truthful: 'k = 1',
    truthfulOnly: WHILE_TIE_RULE_HOLDS,
    guarantee: 'k',
    ratio: (market) => market.maxBids,
  },
  requires: { solver: true },
  allocate: (auction, coins, explain) =>
    optimalOnDrawnRank(auction, (bids, rank) => bids.slice(rank, rank + 1), coins, explain),
});

/** A set's rank is its place in the public list, which no lie can move. */
export const randExpKnown = inMarketOrder({
  name: 'rand-exp-known',
  claims: {
    ...randExp.claims,
    source: 'repair of Theorem 10',
    summary: 'rand-exp, ranked by the public lists',
    truthful: 'any k',
  },
  requires: { solver: true, knowledge: 'known' },
  allocate(auction, coins, explain) {
    const { knownSets } = auction;
    if (!knownSets) throw new InputError('rand-exp-known needs knowledge: known');
    return optimalOnDrawnRank(
      auction,
      (bids, rank, bidder) =>
        bids.filter((bid) => sameGoods(bid.goods, knownSets[bidder]![rank] ?? [])),
      coins,
      explain,
    );
  },
});
