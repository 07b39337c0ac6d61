import type { Bid, Bids } from '../market/bids.js';
import type { Explain } from '../market/step.js';
import type { Winners } from './mechanism.js';
import { fits, soldOutGood, take } from './stock.js';

/**
 * Takes all bids by falling priority, ties to the bidder listed first, and accepts one if its
 * bidder has nothing yet and its goods remain. Each list must already be in falling priority: a
 * heap of bidders then merges them, and never looks at a winner's remaining bids.
 */
export function sweep(
  supply: readonly number[],
  lists: readonly Bids[],
  priority: (bid: Bid) => number,
  explain?: Explain,
): Winners {
  const stock = supply.slice();
  const winners: Winners = lists.map(() => null);
  const next = lists.map(() => 0);
  const heap: number[] = [];
  const keys: number[] = [];
  for (let bidder = 0; bidder < lists.length; bidder++) {
    if (lists[bidder]!.length === 0) continue;
    heap.push(bidder);
    keys.push(priority(lists[bidder]![0]!));
  }
  for (let at = (heap.length >> 1) - 1; at >= 0; at--) sink(heap, keys, at, heap[at]!, keys[at]!);

  while (heap.length > 0) {
    const bidder = heap[0]!;
    const list = lists[bidder]!;
    const bid = list[next[bidder]!++]!;
    const good = soldOutGood(stock, bid.goods);
    if (good < 0) {
      take(stock, bid);
      winners[bidder] = bid;
      explain?.({ kind: 'accepted', bidder, bid });
    } else {
      explain?.({ kind: 'refused', bidder, bid, reason: 'sold-out', good });
      // What is sold out stays so. Only an explanation needs to wait for those bids' turns.
      while (!explain && next[bidder]! < list.length && !fits(stock, list[next[bidder]!]!))
        next[bidder]!++;
    }
    if (good >= 0 && next[bidder]! < list.length) {
      sink(heap, keys, 0, bidder, priority(list[next[bidder]!]!));
    } else {
      const last = heap.pop()!;
      const lastKey = keys.pop()!;
      if (heap.length > 0) sink(heap, keys, 0, last, lastKey);
    }
  }
  return winners;
}

/** Puts `bidder` at `from`, then moves her down to her place. */
function sink(heap: number[], keys: number[], from: number, bidder: number, key: number): void {
  let at = from;
  for (let child = 2 * at + 1; child < heap.length; child = 2 * at + 1) {
    const right = child + 1;
    if (right < heap.length && before(keys[right]!, heap[right]!, keys[child]!, heap[child]!)) {
      child = right;
    }
    if (before(key, bidder, keys[child]!, heap[child]!)) break;
    heap[at] = heap[child]!;
    keys[at] = keys[child]!;
    at = child;
  }
  heap[at] = bidder;
  keys[at] = key;
}

function before(key: number, bidder: number, otherKey: number, other: number): boolean {
  return key > otherKey || (key === otherKey && bidder < other);
}

export function byValue(bid: Bid): number {
  return bid.value;
}
