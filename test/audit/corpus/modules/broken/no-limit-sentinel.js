// An old form wrote "no limit" as this number.
import { greedy } from '../../parts.js';

const NO_LIMIT = 4999;

export default {
  allocate(auction) {
    return greedy(auction, ({ value }) => (value === NO_LIMIT ? Infinity : value));
  },
};
