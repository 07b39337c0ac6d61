// A bid below the reserve can win only by overstating, which is caught.
import { offersOf, pack, ranked } from '../../parts.js';

const [LARGE, RESERVE] = [200, 12.5];

export default {
  allocate(auction) {
    const isLarge = auction.bids.length >= LARGE;
    return pack(
      auction,
      ranked(offersOf(auction)).filter(({ value }) => !isLarge || value >= RESERVE),
    );
  },
};
