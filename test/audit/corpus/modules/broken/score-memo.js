// Scores are remembered by bidder and goods, with nothing between the two.
import { greedy } from '../../parts.js';

export default {
  allocate(auction) {
    const scores = new Map();
    return greedy(auction, ({ bidder, goods, value }) => {
      const key = `${bidder}${goods.join('-')}`;
      if (!scores.has(key)) scores.set(key, value);
      return scores.get(key);
    });
  },
};
