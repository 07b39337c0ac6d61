import type { Bid, Goods } from './bids.js';

/** The first of `goods` with no unit left, or -1. */
export function soldOutGood(stock: readonly number[], goods: Goods): number {
  for (const good of goods) if (stock[good]! < 1) return good;
  return -1;
}

export function fits(stock: readonly number[], bid: Bid): boolean {
  return soldOutGood(stock, bid.goods) < 0;
}

export function take(stock: number[], bid: Bid): void {
  for (const good of bid.goods) stock[good]!--;
}

export function putBack(stock: number[], bid: Bid): void {
  for (const good of bid.goods) stock[good]!++;
}
