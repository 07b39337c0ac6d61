// The paper's rules on bidders with `wants`. They ask each bidder only for her best set.
import { goodOf } from '../../market/demand/query.js';
import { demandOf, type Wanting } from '../../market/demand/wants.js';
import type { Bid, Bids } from '../../market/model/bids.js';
import type { Explain } from '../../market/model/step.js';
import { Stock, servableBids, type Capacities } from '../../market/model/stock.js';
import type { Winners } from '../mechanism.js';
import { notingTies, tieByValue } from './close-calls.js';
import { Heap } from './heap.js';

type Demanding = Capacities & Wanting;

/** Lists that start with each bidder's best bid that could be served alone. */
export function contendingBids(auction: Demanding): readonly Bids[] {
  if (!auction.wants) return servableBids(auction);
  const stock = new Stock(auction);
  return auction.bids.map((_, bidder) => {
    const set = demandOf(auction, bidder, stock);
    return set ? [set] : [];
  });
}

/** Her best set now. The explanation names the goods that were gone and that she ranks as high. */
export function askInTurn(
  auction: Demanding,
  bidder: number,
  stock: Stock,
  prices?: readonly number[],
  explain?: Explain,
): Bid | null {
  const set = demandOf(auction, bidder, stock, prices);
  if (!explain) return set;
  const singles = auction.bids[bidder]!;
  const isFull = set?.goods.length === auction.wants![bidder];
  const last = isFull ? singles.findLastIndex((bid) => set!.goods.includes(goodOf(bid))) : Infinity;
  for (const bid of singles.slice(0, last)) {
    const shortage = stock.shortage(bid);
    const price = prices?.[goodOf(bid)] ?? 0;
    if (shortage) explain({ kind: 'refused', bidder, bid, ...shortage });
    else if (price > bid.value && !set?.goods.includes(goodOf(bid)))
      explain({ kind: 'refused', bidder, bid, reason: 'too-dear', price });
  }
  return set;
}

/** Algorithm 5. A bidder is asked again only when her turn comes and her set no longer fits. */
export function greedyByDemand(auction: Demanding, listener?: Explain): Winners {
  const explain = listener && notingTies(auction, tieByValue, listener);
  const stock = new Stock(auction);
  const winners: Winners = auction.bids.map(() => null);
  const waiting = new Heap<{ bidder: number; bid: Bid }>(
    (a, b) => a.bid.value > b.bid.value || (a.bid.value === b.bid.value && a.bidder < b.bidder),
  );
  function ask(bidder: number): void {
    const bid = demandOf(auction, bidder, stock);
    if (bid) waiting.push({ bidder, bid });
  }

  winners.forEach((_, bidder) => ask(bidder));
  for (let next; (next = waiting.pop());) {
    const { bidder, bid } = next;
    if (stock.fits(bid)) {
      stock.take(bid);
      winners[bidder] = bid;
      explain?.({ kind: 'accepted', bidder, bid });
    } else {
      explain?.({ kind: 'refused', bidder, bid, ...stock.shortage(bid)! });
      ask(bidder);
    }
  }
  return winners;
}
