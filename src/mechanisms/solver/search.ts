import type { Packing } from '../../market/terms/term.js';
import type { Winners } from '../mechanism.js';
import { Stock } from '../../market/model/stock.js';

/**
 * Branch and bound, for auctions too small to be worth a solver call. It tries bidders in order and
 * bids best first, and keeps only strict improvements, which is `optimal`'s tie rule. Returns
 * undefined if it needs more than `nodeLimit` nodes.
 */
export function searchOptimum(auction: Packing, nodeLimit: number): Winners | undefined {
  const lists = auction.bids;
  const stock = new Stock(auction);
  const active: number[] = [];
  lists.forEach((bids, bidder) => bids.length > 0 && active.push(bidder));
  const chosen: Winners = lists.map(() => null);
  let best = chosen.slice();
  let bestWelfare = 0;
  let nodes = 0;

  // Added in the same order as a real allocation's values, so rounding cannot make it too low.
  function ceiling(from: number, welfare: number): number {
    let total = welfare;
    for (let at = from; at < active.length; at++) {
      for (const bid of lists[active[at]!]!) {
        if (!stock.fits(bid)) continue;
        total += bid.value;
        break;
      }
    }
    return total;
  }

  function extend(at: number, welfare: number): void {
    if (++nodes > nodeLimit || ceiling(at, welfare) <= bestWelfare) return;
    const bidder = active[at];
    if (bidder === undefined) {
      best = chosen.slice();
      bestWelfare = welfare;
      return;
    }
    for (const bid of lists[bidder]!) {
      if (!stock.fits(bid)) continue;
      stock.take(bid);
      chosen[bidder] = bid;
      extend(at + 1, welfare + bid.value);
      stock.putBack(bid);
    }
    chosen[bidder] = null;
    extend(at + 1, welfare);
  }

  extend(0, 0);
  return nodes > nodeLimit ? undefined : best;
}
