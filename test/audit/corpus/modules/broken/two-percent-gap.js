// In a large market a second start replaces the incumbent, but only if it is better by the gap.
import { greedy, welfare } from '../../parts.js';

const [LARGE, GAP] = [90, 0.02];

export default {
  allocate(auction) {
    const incumbent = greedy(auction);
    if (auction.bids.length < LARGE) return incumbent;
    const second = greedy(auction, ({ goods, value }) => value / Math.sqrt(goods.length));
    return welfare(auction, second) > (1 + GAP) * welfare(auction, incumbent) ? second : incumbent;
  },
};
