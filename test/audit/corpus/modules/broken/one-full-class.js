// A cohort that is exactly one class is seated round by round.
import { greedy, serial } from '../../parts.js';

const CLASS_SIZE = 23;

export default {
  allocate(auction) {
    const byRound = auction.bids.length === CLASS_SIZE;
    return byRound ? greedy(auction, ({ index }) => -index) : serial(auction);
  },
};
