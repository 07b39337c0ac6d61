import type { Goods } from '../model/bids.js';
import type { Random } from '../chance/random.js';

export interface MarketSize {
  readonly bidders: number;
  readonly goods: number;
  readonly maxBids: number;
  readonly maxSetSize: number;
  readonly supply: number;
}

export interface GeneratorSettings extends MarketSize {
  readonly name: string;
}

export interface Generator {
  readonly name: string;
  readonly summary: string;
  goodName(good: number, size: MarketSize): string;
  /** One bidder's sets. Repeats are dropped, so she may end up with fewer than k. */
  sets(size: MarketSize, random: Random): Goods[];
  /** The value of a set, given her value per good. By default, in proportion to its size. */
  value?(sets: readonly Goods[], index: number, perGood: number): number;
}

export function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}
