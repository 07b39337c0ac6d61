// Sets that did not fit are remembered by a polynomial hash.
import { ledger, offersOf, ranked } from '../../parts.js';

const hashOf = (goods) => goods.reduce((hash, good) => (hash * 31 + good + 1) | 0, 0);

export default {
  allocate(auction) {
    const { awards, fits, take } = ledger(auction);
    const soldOut = new Set();
    for (const offer of ranked(offersOf(auction))) {
      if (!fits(offer)) soldOut.add(hashOf(offer.goods));
      if (!soldOut.has(hashOf(offer.goods))) take(offer);
    }
    return awards;
  },
};
