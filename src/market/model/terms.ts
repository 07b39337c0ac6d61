// What a market may state beyond goods and bids. All of it is public, and nobody lies about it.
// Each term has its file in src/market/terms.
import type { Goods } from './bids.js';

/** By bidder: lower is better, and equal is a tie. */
export type Priority = readonly number[];

/** A shared capacity, such as a supervisor. Each awarded unit of its goods takes one place. */
export interface Group {
  readonly name: string;
  /** No good is in two groups. */
  readonly goods: Goods;
  readonly capacity: number;
  /** Replaces the priorities of its goods. */
  readonly priorities?: Priority;
}

export const TIES = ['listed', 'lottery'] as const;
export type Ties = (typeof TIES)[number];

/** Each is present only where the market has it. */
export interface Terms {
  /** By good. Goods with the same order share one row, which keeps a large market small. */
  readonly priorities?: readonly Priority[];
  readonly groups?: readonly Group[];
  /** What breaks a tie in priority: the listed order (the default), or one random order. */
  readonly ties?: Ties;
  /** By bidder, how many goods she may win. Bids are then on single goods, and values add up. */
  readonly wants?: readonly number[];
  /** Only with `wants`: nobody may hold two goods of one list. */
  readonly clashes?: readonly Goods[];
}
