// Either order is fixed before anybody declares.
import { serial } from '../../parts.js';

const CLASS_SIZE = 23;

export default {
  allocate(auction) {
    return serial(auction, (bidder) => (auction.bids.length === CLASS_SIZE ? bidder : 0));
  },
};
