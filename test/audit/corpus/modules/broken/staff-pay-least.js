// Staff go first, each with her most modest bid.
import { greedy } from '../../parts.js';

export default {
  allocate(auction) {
    const isStaff = (bidder) => auction.bidderNames[bidder].startsWith('staff-');
    return greedy(auction, ({ bidder, value }) => (isStaff(bidder) ? 1 / value : -1 / value));
  },
};
