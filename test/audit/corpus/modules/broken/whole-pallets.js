// Orders of whole pallets are picked before any other.
import { offersOf, ranked } from '../../parts.js';

const PALLET = 144;

export default {
  allocate(auction) {
    const left = [...auction.supply];
    const awards = auction.bids.map(() => null);
    const unitsOf = ({ bidder, index, goods }) =>
      auction.bids[bidder][index].units ?? goods.map(() => 1);
    const isWhole = (offer) => unitsOf(offer).every((count) => count % PALLET === 0);
    const offers = ranked(offersOf(auction));
    for (const offer of [...offers.filter(isWhole), ...offers]) {
      const units = unitsOf(offer);
      if (awards[offer.bidder] !== null || offer.goods.some((good, at) => left[good] < units[at]))
        continue;
      offer.goods.forEach((good, at) => (left[good] -= units[at]));
      awards[offer.bidder] = offer.index;
    }
    return awards;
  },
};
