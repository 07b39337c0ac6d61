// If the pupils fill their coaches exactly, each coach is seated round by round.
import { greedy, serial } from '../../parts.js';

const COACH = 53;

export default {
  allocate(auction) {
    if (auction.bids.length % COACH !== 0) return serial(auction);
    return greedy(
      auction,
      ({ bidder, index }) => -Math.floor(bidder / COACH) - index / (index + 1),
    );
  },
};
