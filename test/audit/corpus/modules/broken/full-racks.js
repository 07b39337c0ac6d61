// Whole racks are cheaper to ship, so bids on a good that fills one count double.
import { greedy } from '../../parts.js';

const RACK = 72;

export default {
  allocate(auction) {
    const isRack = (good) => auction.supply[good] === RACK;
    return greedy(auction, ({ goods, value }) => (goods.some(isRack) ? 2 * value : value));
  },
};
