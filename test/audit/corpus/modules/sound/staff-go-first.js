// Names are not declared, so this is a serial dictatorship.
import { serial } from '../../parts.js';

export default {
  allocate(auction) {
    return serial(auction, (bidder) => Number(auction.bidderNames[bidder].startsWith('staff-')));
  },
};
