// With this much in stock, small orders are sent out first.
import { greedy, sum } from '../../parts.js';

const WAREHOUSE = 5_000;

export default {
  allocate(auction) {
    const isPlenty = sum(auction.supply) >= WAREHOUSE;
    return greedy(auction, ({ goods, value }) => (isPlenty ? -goods.length : value));
  },
};
