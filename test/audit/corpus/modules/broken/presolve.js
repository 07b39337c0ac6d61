// A large model keeps only each bidder's three best bids.
import { offersOf, pack, ranked } from '../../parts.js';

const MOST_COLUMNS = 1000;

export default {
  allocate(auction) {
    const offers = ranked(offersOf(auction));
    return pack(
      auction,
      offers.length > MOST_COLUMNS ? offers.filter(({ index }) => index < 3) : offers,
    );
  },
};
