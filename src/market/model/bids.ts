import {
  bundleSize,
  isCovered,
  unitsOf,
  valued,
  type Bid,
  type Bundle,
  type Goods,
} from './bundles.js';

export type { Bid, Bundle, Goods };

/** A type or a declaration: its owner wins one of these bids, or nothing. */
export type Bids = readonly Bid[];

/** Leaves room to add up every value of a market without overflow. */
export const MAX_VALUE = 1e300;

export function goodsFrom(indices: Iterable<number>): Goods {
  return [...new Set(indices)].sort((a, b) => a - b);
}

export function range(length: number): number[] {
  const indices: number[] = [];
  for (let index = 0; index < length; index++) indices.push(index);
  return indices;
}

function isSubset(inner: Goods, outer: Goods): boolean {
  if (inner.length > outer.length) return false;
  let at = 0;
  for (let next = 0; next < outer.length && at < inner.length; next++) {
    if (outer[next]! > inner[at]!) return false;
    if (outer[next] === inner[at]) at++;
  }
  return at === inner.length;
}

/** Fewer goods first, then lower indices. */
export function compareGoods(a: Goods, b: Goods): number {
  if (a.length !== b.length) return a.length - b.length;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return a[at]! - b[at]!;
  return 0;
}

export function sameGoods(a: Goods, b: Goods): boolean {
  return a === b || compareGoods(a, b) === 0;
}

/** The same order, with a good counted once for each of its units. */
export function compareBundles(a: Bundle, b: Bundle): number {
  if (!a.units && !b.units) return compareGoods(a.goods, b.goods);
  const [ours, theirs] = [unitsOf(a), unitsOf(b)];
  let order = bundleSize(a) - bundleSize(b);
  for (let at = 0; order === 0 && at < ours.length; at++) {
    order = a.goods[at]! - b.goods[at]! || theirs[at]! - ours[at]!;
  }
  return order;
}

export function sameBundle(a: Bundle, b: Bundle): boolean {
  return a.units || b.units ? compareBundles(a, b) === 0 : sameGoods(a.goods, b.goods);
}

export function compareBestFirst(a: Bid, b: Bid): number {
  return b.value - a.value || compareBundles(a, b);
}

/** A list as a mechanism sees it: no zero bids, best first. */
export function bestFirst(bids: Bids): Bids {
  return bids.filter((bid) => bid.value > 0).sort(compareBestFirst);
}

export function sameBids(a: Bids, b: Bids): boolean {
  return (
    a === b || (a.length === b.length && a.every((bid, at) => compareBestFirst(bid, b[at]!) === 0))
  );
}

/** The largest true value among her sets inside `goods`, with these `units` of them. */
export function worth(type: Bids, goods: Goods, units?: Bundle['units']): number {
  let best = 0;
  for (let at = 0; at < type.length; at++) {
    const bid = type[at]!;
    if (bid.value <= best || !isSubset(bid.goods, goods)) continue;
    if (!bid.units || isCovered(bid, { goods, units })) best = bid.value;
  }
  return best;
}

export function sameAward(a: Bid | null, b: Bid | null): boolean {
  return a && b ? sameBundle(a, b) : a === b;
}

/** Raises each value to its set's worth. Bids that need no raising keep their identity. */
export function monotone(bids: Bids): Bids {
  if (bids.every((bid) => !bid.units && bid.goods.length === bids[0]!.goods.length)) return bids;
  return bids.map((bid) => {
    const value = worth(bids, bid.goods, bid.units);
    return value > bid.value ? valued(bid, value) : bid;
  });
}

export function countBids(lists: readonly Bids[]): number {
  return lists.reduce((count, bids) => count + bids.length, 0);
}

/** The highest value in these lists, which are best first. */
export function topValue(lists: readonly Bids[]): number {
  return lists.reduce((top, [best]) => Math.max(top, best?.value ?? 0), 0);
}

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/** Expected values are sums of products, so they alone are compared with a tolerance. */
export function nearlyEqual(a: number, b: number): boolean {
  if (!Number.isFinite(a) || !Number.isFinite(b)) return a === b;
  return Math.abs(a - b) <= 1e-9 * Math.max(Math.abs(a), Math.abs(b));
}

/** The welfare of awards to truthful bidders. */
export function totalValue(awards: readonly (Bid | null)[]): number {
  return awards.reduce((total, award) => total + (award?.value ?? 0), 0);
}
