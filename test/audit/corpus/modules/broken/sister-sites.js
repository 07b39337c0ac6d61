// Two goods whose names agree up to a slash are one site, and a bid on both is favoured.
import { greedy } from '../../parts.js';

export default {
  allocate(auction) {
    const siteOf = (good) => auction.goodNames[good].split('/')[0];
    const isOneSite = (goods) => new Set(goods.map(siteOf)).size < goods.length;
    return greedy(auction, ({ goods, value }) => (isOneSite(goods) ? 1.5 * value : value));
  },
};
