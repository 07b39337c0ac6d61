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
  /** The fewest of its places that must be taken. */
  readonly min?: number;
  /** Replaces the priorities of its goods. */
  readonly priorities?: Priority;
}

export interface Reserve {
  readonly tag: string;
  readonly places: number;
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
  /** Where all goods have one priority, it takes the place of the listed order under built-in rules. */
  readonly order?: 'by-priority';
  /** By bidder, how many goods she may win. Bids are then on single goods, and values add up. */
  readonly wants?: readonly number[];
  /** Only with `wants`: nobody may hold two goods of one list. */
  readonly clashes?: readonly Goods[];
  /** By good, the fewest bidders that it needs, and whether it may have nobody instead. */
  readonly minimums?: readonly number[];
  readonly mayClose?: readonly boolean[];
  /** By bidder, the fewest goods that she must be given. */
  readonly wantsAtLeast?: readonly number[];
  /** By bidder, what is never hers. A rule sees no bid on those. */
  readonly barred?: readonly Goods[];
  /** By bidder, what is hers beforehand. A rule sees only the capacities and demands that this leaves. */
  readonly fixed?: readonly Goods[];
  /** What a rule sees of `fixed`, with `wants`: by bidder, whether a good that she listed is fixed for her. */
  readonly served?: readonly boolean[];
  /** After a rule has run, bidders may be given goods that they did not list. */
  readonly fill?: true;
  /** By good, and by bidder. */
  readonly reserves?: readonly (readonly Reserve[])[];
  readonly tags?: readonly (string | null)[];
}

/** Does any good, group or bidder have a lower limit? */
export function hasMinimums({ minimums, wantsAtLeast, groups }: Terms): boolean {
  return (
    minimums !== undefined ||
    wantsAtLeast !== undefined ||
    (groups?.some(({ min }) => min) ?? false)
  );
}

export function anyWantsSeveral({ wants }: Terms): boolean {
  return wants?.some((count) => count > 1) ?? false;
}

/** These terms count bidders, so they mean nothing for bundles. */
export function needsSingleGoods(terms: Terms): boolean {
  return terms.fill !== undefined || terms.reserves !== undefined || hasMinimums(terms);
}

/** How many places of the good go first to those with her tag. */
export function reserveFor({ reserves, tags }: Terms, good: number, bidder: number): number {
  return reserves?.[good]!.find(({ tag }) => tag === tags?.[bidder])?.places ?? 0;
}
