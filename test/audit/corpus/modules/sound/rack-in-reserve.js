// Greedy on a smaller stock.
import { greedy } from '../../parts.js';

const RACK = 72;

export default {
  allocate(auction) {
    return greedy({
      ...auction,
      supply: auction.supply.map((units) => (units > RACK ? units - RACK : units)),
    });
  },
};
