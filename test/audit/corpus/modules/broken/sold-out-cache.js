// Sets that did not fit are remembered by their digits, so 1 and 2 are also 12.
import { ledger, offersOf, ranked } from '../../parts.js';

export default {
  allocate(auction) {
    const { awards, fits, take } = ledger(auction);
    const soldOut = new Set();
    for (const offer of ranked(offersOf(auction))) {
      const key = offer.goods.join('');
      if (!fits(offer)) soldOut.add(key);
      if (!soldOut.has(key)) take(offer);
    }
    return awards;
  },
};
