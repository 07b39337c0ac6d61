// Its keys cannot collide, so it is greedy.
import { ledger, offersOf, ranked } from '../../parts.js';

export default {
  allocate(auction) {
    const { awards, fits, take } = ledger(auction);
    const soldOut = new Set();
    for (const offer of ranked(offersOf(auction))) {
      if (!fits(offer)) soldOut.add(offer.goods.join());
      if (!soldOut.has(offer.goods.join())) take(offer);
    }
    return awards;
  },
};
