// A large market stops as soon as the welfare is within the gap of an upper bound.
import { ledger, offersOf, ranked, sum } from '../../parts.js';

const [LARGE, GAP] = [48, 1e-3];

export default {
  allocate(auction) {
    const { awards, take } = ledger(auction);
    const bound = sum(auction.bids.map(([best]) => best?.value ?? 0));
    let total = 0;
    for (const offer of ranked(offersOf(auction))) {
      if (take(offer)) total += offer.value;
      if (auction.bids.length >= LARGE && total >= bound * (1 - GAP)) break;
    }
    return awards;
  },
};
