import type { Bid, Bids, Goods } from '../model/bids.js';
import type { Stock } from '../model/stock.js';
import { clashOf } from './clashes.js';

/** What a set must keep to, for a bidder whose values add up. */
export interface Query {
  /** The most goods in it. */
  readonly wants: number;
  readonly clashes?: readonly Goods[];
  /** It must fit in what is left. */
  readonly stock?: Stock;
  /** By good. Its value must reach its price. */
  readonly prices?: readonly number[];
}

export function goodOf(single: Bid): number {
  return single.goods[0]!;
}

export function inGoodOrder(singles: Bids): Bid[] {
  if (singles.length > 16) return singles.toSorted((a, b) => goodOf(a) - goodOf(b));
  // An award is short, and every run of a rule orders one for each bidder.
  const ordered: Bid[] = [];
  for (const single of singles) {
    let at = ordered.length;
    for (; at > 0 && goodOf(ordered[at - 1]!) > goodOf(single); at--)
      ordered[at] = ordered[at - 1]!;
    ordered[at] = single;
  }
  return ordered;
}

/** One bid on all these goods. Every sum runs in ascending good, so that all round alike. */
export function setOf(singles: Bids): Bid | null {
  if (singles.length < 2) return singles[0] ?? null;
  const ordered = inGoodOrder(singles);
  return {
    goods: ordered.map(goodOf),
    value: ordered.reduce((total, { value }) => total + value, 0),
  };
}

export function priceOf(goods: Goods, prices: readonly number[]): number {
  let price = 0;
  for (const good of goods) price += prices[good]!;
  return price;
}

export function isAffordable({ goods, value }: Bid, { prices }: Query): boolean {
  return !prices || value >= priceOf(goods, prices);
}

/** May a good that is left join a set that is allowed? */
export function mayJoin(good: number, held: Goods, { clashes, stock }: Query): boolean {
  if (clashOf(good, held, clashes) !== undefined) return false;
  return !stock?.places || stock.fits({ goods: [...held, good] });
}
