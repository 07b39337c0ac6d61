// Values are compared as unsigned cents.
import { greedy } from '../../parts.js';

export default {
  allocate(auction) {
    return greedy(auction, ({ value }) => (value * 100) >>> 0);
  },
};
