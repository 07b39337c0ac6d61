// Whoever would accept the annex is sent there, to spare the other schools.
import { offersOf, pack } from '../../parts.js';

export default {
  allocate(auction) {
    const annex = auction.goodNames.indexOf('Annex');
    const offers = offersOf(auction);
    return pack(auction, [...offers.filter(({ goods }) => goods[0] === annex), ...offers]);
  },
};
