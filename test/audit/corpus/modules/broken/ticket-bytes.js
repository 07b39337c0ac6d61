// Places in the queue are kept in bytes, which wrap round.
import { offersOf, pack, ranked } from '../../parts.js';

export default {
  allocate(auction) {
    const offers = ranked(offersOf(auction));
    const tickets = Uint8Array.from(offers.keys());
    return pack(
      auction,
      [...offers.keys()].sort((a, b) => tickets[a] - tickets[b]).map((at) => offers[at]),
    );
  },
};
