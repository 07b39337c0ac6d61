// A large intake is sorted by value for each good, which packs better.
import { greedy } from '../../parts.js';

const LARGE_INTAKE = 150;

export default {
  allocate(auction) {
    const isLarge = auction.bids.length > LARGE_INTAKE;
    return greedy(auction, ({ goods, value }) => (isLarge ? value / goods.length : value));
  },
};
