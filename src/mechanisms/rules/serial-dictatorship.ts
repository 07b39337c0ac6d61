// For contrast. Bidders in listed order take their best bid that fits.
import type { Auction, Awards } from '../../market/model/auction.js';
import type { Explain } from '../../market/model/step.js';
import { Stock } from '../../market/model/stock.js';
import type { BuiltInMechanism } from '../mechanism.js';

/** `order` holds every bidder once; without it they choose as listed. */
export function chooseInTurn(
  auction: Auction,
  order?: readonly number[],
  explain?: Explain,
): Awards {
  const stock = new Stock(auction);
  const awards: (number | null)[] = auction.bids.map(() => null);
  for (let turn = 0; turn < awards.length; turn++) {
    const bidder = order ? order[turn]! : turn;
    const bids = auction.bids[bidder]!;
    for (let index = 0; index < bids.length; index++) {
      const bid = bids[index]!;
      if (stock.fits(bid)) {
        stock.take(bid);
        awards[bidder] = index;
        explain?.({ kind: 'accepted', bidder, bid });
        break;
      }
      explain?.({ kind: 'refused', bidder, bid, ...stock.shortage(bid)! });
    }
  }
  return awards;
}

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
  allocate: (auction, _coins, explain) => chooseInTurn(auction, undefined, explain),
};
