// For contrast. Bidders in listed order take their best bid that fits.
import type { Auction, Awards, Selections } from '../../market/model/auction.js';
import type { Explain } from '../../market/model/step.js';
import { Stock } from '../../market/model/stock.js';
import { hasMinimums } from '../../market/model/terms.js';
import { selectionsFor, type Winners } from '../mechanism.js';
import { askInTurn } from '../parts/demand.js';
import { inMarketOrder } from '../parts/lottery.js';
import { chooseWithinReach, takesHerBest } from '../parts/within-reach.js';

/** `order` holds every bidder once; without it they choose as listed. */
export function chooseInTurn(
  auction: Auction,
  order?: readonly number[],
  explain?: Explain,
): Awards {
  if (hasMinimums(auction))
    return chooseWithinReach(auction, order, explain).map(([index]) => index ?? null);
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

/** The same with `wants`: each takes her whole best set. */
export function chooseSetsInTurn(
  auction: Auction,
  order?: readonly number[],
  explain?: Explain,
): Selections {
  if (hasMinimums(auction)) return chooseWithinReach(auction, order, explain);
  const stock = new Stock(auction);
  const winners: Winners = auction.bids.map(() => null);
  for (const bidder of order ?? winners.keys()) {
    const bid = (winners[bidder] = askInTurn(auction, bidder, stock, undefined, explain));
    if (!bid) continue;
    stock.take(bid);
    explain?.({ kind: 'accepted', bidder, bid });
  }
  return selectionsFor(auction, winners);
}

export const serialDictatorship = inMarketOrder({
  name: 'serial-dictatorship',
  claims: {
    source: 'for contrast',
    summary: 'bidders choose in listed order',
    truthful: 'any k',
    needsNoVerifier: true,
    truthfulWhenFilled: takesHerBest,
    priority: 'bidders',
    guarantee: 'none',
    ratio: () => undefined,
  },
  supports: { quantities: true },
  keepsMinimums: ({ fill }) => fill === true,
  allocateSeveral: (auction, _coins, explain) => chooseSetsInTurn(auction, undefined, explain),
  allocate: (auction, _coins, explain) => chooseInTurn(auction, undefined, explain),
});
