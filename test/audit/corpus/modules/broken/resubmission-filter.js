// A list that was seen before is taken for a double click. Its key is the first 16 characters.
import { listsOf, offersOf, pack } from '../../parts.js';

export default {
  allocate(auction) {
    const seen = new Set();
    const isFresh = listsOf(auction).map((list) => {
      const key = list.join().slice(0, 16);
      return key.length < 16 || seen.size < seen.add(key).size;
    });
    return pack(
      auction,
      offersOf(auction).filter(({ bidder }) => isFresh[bidder]),
    );
  },
};
