// The repair of Theorem 10: a set's rank is its place in the public list, which no lie can move.
import { sameGoods } from '../../market/model/bids.js';
import { InputError } from '../../market/validation/errors.js';
import { inMarketOrder } from '../parts/lottery.js';
import { optimalOnDrawnRank, randExp } from './rand-exp.js';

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
