// In a large market, each winner is left out in turn to see whether the others do better.
import { offersOf, pack, ranked, welfare } from '../../parts.js';

const WORTH_SEARCHING = 40;

export default {
  allocate(auction) {
    const offers = ranked(offersOf(auction));
    let best = pack(auction, offers);
    if (auction.bids.length < WORTH_SEARCHING) return best;
    for (const winner of offers.filter(({ bidder, index }) => best[bidder] === index).slice(0, 8)) {
      const other = pack(
        auction,
        offers.filter((offer) => offer !== winner),
      );
      if (welfare(auction, other) > welfare(auction, best)) best = other;
    }
    return best;
  },
};
