// A laboratory takes only those who put it first.
import { offersOf, pack } from '../../parts.js';

export default {
  allocate(auction) {
    const isLab = (good) => auction.goodNames[good].endsWith('_lab');
    return pack(
      auction,
      offersOf(auction).filter(({ goods, index }) => index === 0 || !isLab(goods[0])),
    );
  },
};
