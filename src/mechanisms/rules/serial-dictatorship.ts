// For contrast. Bidders in listed order take their best bid that fits.
import type { BuiltInMechanism } from '../mechanism.js';
import { soldOutGood, take } from '../../market/model/stock.js';

export const serialDictatorship: BuiltInMechanism = {
  name: 'serial-dictatorship',
  claims: {
    source: 'for contrast',
    summary: 'bidders choose in listed order',
    truthful: 'any k',
    priority: 'bidders',
    guarantee: 'none',
    ratio: () => undefined,
  },
  allocate(auction, _coins, explain) {
    const stock = auction.supply.slice();
    return auction.bids.map((bids, bidder) => {
      for (const [index, bid] of bids.entries()) {
        const good = soldOutGood(stock, bid.goods);
        if (good < 0) {
          take(stock, bid);
          explain?.({ kind: 'accepted', bidder, bid });
          return index;
        }
        explain?.({ kind: 'refused', bidder, bid, reason: 'sold-out', good });
      }
      return null;
    });
  },
};
