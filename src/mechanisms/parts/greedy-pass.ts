import type { Bid, Bids } from '../../market/model/bids.js';
import type { Explain } from '../../market/model/step.js';
import { Stock, type Capacities } from '../../market/model/stock.js';
import type { Winners } from '../mechanism.js';
import { tieByValue, notingTies, type TieTest } from './close-calls.js';
import { flatGreedyPass } from './flat-greedy-pass.js';

const FLAT_FROM_BIDDERS = 5000;

/**
 * Takes all bids by falling priority, ties to the bidder listed first, and accepts one if its
 * bidder has nothing yet and its goods remain. Each list must already be in falling priority: a
 * heap of bidders then merges them, and never looks at a winner's remaining bids.
 */
export function greedyPass(
  capacities: Capacities,
  lists: readonly Bids[],
  priority: (bid: Bid) => number,
  listener?: Explain,
  tieTest: TieTest = tieByValue,
): Winners {
  const isPlain = !listener && !capacities.groups && !capacities.quantities;
  if (isPlain && lists.length > FLAT_FROM_BIDDERS)
    return flatGreedyPass(capacities.supply, lists, priority);
  const explain = listener && notingTies(capacities, tieTest, listener);
  const stock = new Stock(capacities);
  const winners: Winners = [];
  const heap: Cursor[] = [];
  for (let bidder = 0; bidder < lists.length; bidder++) {
    const list = lists[bidder]!;
    winners.push(null);
    if (list.length > 0) heap.push({ key: priority(list[0]!), bidder, list, at: 0 });
  }
  for (let at = (heap.length >> 1) - 1; at >= 0; at--) sink(heap, at, heap[at]!);

  while (heap.length > 0) {
    const cursor = heap[0]!;
    const { bidder, list } = cursor;
    const bid = list[cursor.at++]!;
    const fits = stock.fits(bid);
    if (fits) {
      stock.take(bid);
      winners[bidder] = bid;
      explain?.({ kind: 'accepted', bidder, bid });
    } else {
      explain?.({ kind: 'refused', bidder, bid, ...stock.shortage(bid)! });
      // What is sold out stays so. Only an explanation needs to wait for those bids' turns.
      while (!explain && cursor.at < list.length && !stock.fits(list[cursor.at]!)) cursor.at++;
    }
    if (!fits && cursor.at < list.length) {
      cursor.key = priority(list[cursor.at]!);
      sink(heap, 0, cursor);
    } else {
      const last = heap.pop()!;
      if (heap.length > 0) sink(heap, 0, last);
    }
  }
  return winners;
}

/** A bidder, and her next bid. */
interface Cursor {
  key: number;
  readonly bidder: number;
  readonly list: Bids;
  at: number;
}

/** Puts `cursor` at `from`, then moves it down to its place. A `Heap` that other rules share is slower. */
function sink(heap: Cursor[], from: number, cursor: Cursor): void {
  let at = from;
  for (let child = 2 * at + 1; child < heap.length; child = 2 * at + 1) {
    if (child + 1 < heap.length && before(heap[child + 1]!, heap[child]!)) child++;
    if (before(cursor, heap[child]!)) break;
    heap[at] = heap[child]!;
    at = child;
  }
  heap[at] = cursor;
}

function before(a: Cursor, b: Cursor): boolean {
  return a.key > b.key || (a.key === b.key && a.bidder < b.bidder);
}

export function byValue(bid: Bid): number {
  return bid.value;
}
