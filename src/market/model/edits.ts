// The edits that lies are made of. Each returns a draft; `legalise` makes it a declaration.
import { sameBundle, type Bid, type Bids, type Goods } from './bids.js';
import { onGoods, valued } from './bundles.js';

export function scaled(bids: Bids, factor: number): Bids {
  return bids.map((bid) => valued(bid, bid.value * factor));
}

export function without(bids: Bids, index: number): Bids {
  return bids.filter((_, at) => at !== index);
}

/** Several times as fast as `Array.prototype.with`, and the audit makes millions of these. */
function replaced(bids: Bids, index: number, bid: Bid): Bids {
  return bids.map((other, at) => (at === index ? bid : other));
}

export function revalued(bids: Bids, index: number, value: number): Bids {
  return replaced(bids, index, valued(bids[index]!, value));
}

export function regrouped(bids: Bids, index: number, goods: Goods): Bids {
  return replaced(bids, index, onGoods(bids[index]!, goods));
}

/** Adds a bid, in place of the worst one if the list is full. */
export function including(bids: Bids, bid: Bid, maxBids: number): Bids {
  const others = bids.filter((other) => !sameBundle(other, bid));
  return others.toSpliced(maxBids - 1, Infinity, bid);
}

/** Moves a bid to the top, by outbidding her own best. */
export function promoted(bids: Bids, index: number): Bids {
  return revalued(bids, index, bids[0]!.value * 2);
}

/** Moves a bid to the bottom, by underbidding her own worst. */
export function demoted(bids: Bids, index: number): Bids {
  return revalued(bids, index, bids.at(-1)!.value / 2);
}

export function withGood(goods: Goods, good: number): Goods {
  if (goods.includes(good)) return goods;
  const next = goods.findIndex((other) => other > good);
  return goods.toSpliced(next < 0 ? goods.length : next, 0, good);
}

export function withoutGood(goods: Goods, good: number): Goods {
  return goods.filter((other) => other !== good);
}

/** Up to `count` goods outside `taken`, counting on from its last one. */
export function goodsBeyond(taken: Goods, count: number, goodCount: number): number[] {
  const found: number[] = [];
  for (let offset = 1; offset <= goodCount && found.length < count; offset++) {
    const good = ((taken.at(-1) ?? -1) + offset) % goodCount;
    if (!taken.includes(good)) found.push(good);
  }
  return found;
}

export function overlap(a: Goods, b: Goods): boolean {
  return a.some((good) => b.includes(good));
}
