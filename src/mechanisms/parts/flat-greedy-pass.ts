// `greedyPass` for large markets. Visiting a million bid objects in value order misses the cache at every
// step, so they are first copied, in memory order, into flat arrays.
import { countBids, type Bid, type Bids } from '../../market/model/bids.js';
import type { Winners } from '../mechanism.js';

const DIGITS = 1 << 16;

/** A stable radix sort, falling. The bits of positive doubles are in the same order as their values. */
function fallingOrder(keys: DataView, count: number): Uint32Array {
  let order = new Uint32Array(count).map((_, index) => index);
  let sorted = new Uint32Array(count);
  const digits = new Uint16Array(count);
  for (let byte = 6; byte >= 0; byte -= 2) {
    const starts = new Uint32Array(DIGITS + 1);
    for (let index = 0; index < count; index++) {
      starts[(digits[index] = DIGITS - 1 - keys.getUint16(8 * index + byte)) + 1]!++;
    }
    for (let digit = 1; digit < DIGITS; digit++) starts[digit]! += starts[digit - 1]!;
    for (let at = 0; at < count; at++) sorted[starts[digits[order[at]!]!]!++] = order[at]!;
    [order, sorted] = [sorted, order];
  }
  return order;
}

export function flatGreedyPass(
  supply: readonly number[],
  lists: readonly Bids[],
  priority: (bid: Bid) => number,
): Winners {
  const count = countBids(lists);
  const keys = new DataView(new ArrayBuffer(8 * count));
  const owners = new Uint32Array(count);
  const firstGood = new Uint32Array(count + 1);
  const goods: number[] = [];
  let index = 0;
  lists.forEach((list, bidder) => {
    for (const bid of list) {
      keys.setFloat64(8 * index, priority(bid));
      owners[index] = bidder;
      for (const good of bid.goods) goods.push(good);
      firstGood[++index] = goods.length;
    }
  });

  const stock = Uint32Array.from(supply);
  const won = new Int32Array(lists.length).fill(-1);
  for (const bid of fallingOrder(keys, count)) {
    if (won[owners[bid]!]! >= 0) continue;
    const [from, to] = [firstGood[bid]!, firstGood[bid + 1]!];
    let at = from;
    while (at < to && stock[goods[at]!]! > 0) at++;
    if (at < to) continue;
    for (at = from; at < to; at++) stock[goods[at]!]!--;
    won[owners[bid]!] = bid;
  }

  let firstBid = 0;
  return lists.map((list, bidder) => {
    const winner = won[bidder]! < 0 ? null : list[won[bidder]! - firstBid]!;
    firstBid += list.length;
    return winner;
  });
}
