// Which markets a size stands for, and the order in which sizes are tried.
import { range } from '../market/model/bids.js';
import { arrangements, type Setting } from './domain.js';

/** Exactly so many bidders and goods, k, and the largest supply. Any list may be shorter, or empty. */
export interface Size {
  readonly bidders: number;
  readonly goods: number;
  readonly maxBids: number;
  readonly supply: number;
}

/** What all sizes of one proof have in common. */
export interface Family {
  readonly known: boolean;
  readonly values?: readonly [number, number];
  readonly rankings?: {
    readonly hasPriorities: boolean;
    /** Without them a ranking of k goods is valued k, …, 1. */
    readonly scores?: readonly number[];
    /** Also by steeper scores, since what pays on average depends on more than their order. */
    readonly isVaried: boolean;
  };
}

export const MEASURES = ['bidders', 'goods', 'maxBids', 'supply'] as const;
export const SMALLEST_CLAIM: Size = { bidders: 2, goods: 2, maxBids: 2, supply: 1 };

// Beyond these, a table of the profiles would not fit in memory, or the cones be out of reach.
const MOST = { profiles: 5e7, lists: 2e5, settings: 1e6, values: 32 };
const STEEP = 7;

const factorial = (count: number): number => (count < 2 ? 1 : count * factorial(count - 1));

export const isWithin = (inner: Size, outer: Size): boolean =>
  MEASURES.every((measure) => inner[measure] <= outer[measure]);

/** How many lists one bidder has. */
export function countLists(
  { goods, maxBids }: Pick<Size, 'goods' | 'maxBids'>,
  known: boolean,
  ranked: boolean,
): number {
  const ordered = (items: number, each: (length: number) => number = () => 1): number => {
    let [total, ways] = [0, 1];
    for (let length = 0; length <= Math.min(items, maxBids); ways *= items - length++)
      total += ways * each(length);
    return total;
  };
  return ordered(ranked ? goods : 2 ** goods - 1, known ? (length) => ordered(length) : undefined);
}

export function scoresFor(
  maxBids: number,
  { rankings }: Family,
): (readonly number[] | undefined)[] {
  if (!rankings || rankings.scores) return [rankings?.scores?.slice(0, maxBids)];
  const steps = rankings.isVaried && maxBids > 1 ? maxBids : 0;
  return range(steps + 1).map((step) =>
    range(maxBids).map((at) => maxBids - at + (at < step ? STEEP : 0)),
  );
}

export function countSettings({ bidders, goods, maxBids, supply }: Size, family: Family): number {
  const orders = family.rankings?.hasPriorities ? factorial(bidders) ** goods : 1;
  return (supply ** goods - (supply - 1) ** goods) * orders * scoresFor(maxBids, family).length;
}

function* tuples<T>(options: readonly T[], length: number): Generator<T[]> {
  for (const rest of length > 1 ? tuples(options, length - 1) : [[]]) for (const last of options) yield [...rest, last];
}

export function* settingsOf(size: Size, family: Family): Generator<Setting> {
  const { bidders, goods, maxBids } = size;
  const { known, values, rankings } = family;
  const orders =
    rankings?.hasPriorities &&
    arrangements(range(bidders), bidders).filter((order) => order.length === bidders);
  for (const scores of scoresFor(maxBids, family)) {
    for (const supply of tuples(range(size.supply + 1).slice(1), goods)) {
      if (!supply.includes(size.supply)) continue;
      for (const priorities of orders ? tuples(orders, goods) : [undefined]) {
        yield { bidders, maxBids, supply, known, scores, priorities, values };
      }
    }
  }
}

/** About as many steps as a rule that sorts the bids would take. Infinite if it is out of reach. */
export function costOf(size: Size, family: Family): number {
  const { bidders, goods, maxBids } = size;
  if (bidders * maxBids > MOST.values || goods > MOST.values) return Infinity;
  const lists = countLists(size, family.known, family.rankings !== undefined);
  const [profiles, settings] = [lists ** bidders, countSettings(size, family)];
  if (lists > MOST.lists || profiles > MOST.profiles || settings > MOST.settings) return Infinity;
  const longest = Math.min(maxBids, 2 ** goods - 1);
  const orders = family.rankings
    ? bidders
    : factorial(bidders * longest) / factorial(longest) ** bidders;
  return orders * (settings * (profiles + 20 * lists) + 200) + maxBids;
}

/** Those that are within reach, the cheapest first. A rule may treat any of them in its own way. */
export function sizesUpTo(largest: Size, family: Family): Size[] {
  const sizes: Size[] = [{ bidders: 1, goods: 1, maxBids: 1, supply: 1 }];
  for (const measure of MEASURES) {
    for (const size of sizes) {
      const next = { ...size, [measure]: size[measure] + 1 };
      if (isWithin(next, largest) && costOf(next, family) < Infinity) sizes.push(next);
    }
  }
  return sizes.sort((a, b) => costOf(a, family) - costOf(b, family));
}

/** Ever larger sizes that are not too lopsided, each after all those within it. */
export function ladder(family: Family): Size[] {
  const maxBids = Math.min(family.rankings ? 5 : 3, family.rankings?.scores?.length ?? Infinity);
  const all = sizesUpTo({ bidders: 8, goods: 6, maxBids, supply: 2 }, family);
  const rungs = all.filter(
    ({ bidders, goods, maxBids }) =>
      Math.min(bidders, goods) >= 2 && Math.abs(bidders - goods) <= 2 && maxBids <= goods,
  );
  const first = all.filter((size) => isWithin(size, SMALLEST_CLAIM));
  return [
    ...new Set([...first, ...rungs.flatMap((rung) => all.filter((size) => isWithin(size, rung)))]),
  ];
}
