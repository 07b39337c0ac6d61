// Goods past the front shelf are cleared first.
import { offersOf, pack, ranked } from '../../parts.js';

const FRONT_SHELF = 96;

export default {
  allocate(auction) {
    const offers = ranked(offersOf(auction));
    return pack(auction, [
      ...offers.filter(({ goods }) => goods.some((good) => good >= FRONT_SHELF)),
      ...offers,
    ]);
  },
};
