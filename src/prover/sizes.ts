// Which markets a size stands for, and the order in which sizes are tried.
import type { KindName } from '../kinds/generation/domain.js';
import type { Auction } from '../market/model/auction.js';
import { range } from '../market/model/bids.js';
import type { Form } from '../market/model/form.js';
import { arrangements, listsIn, tuples, type PublicSetting } from './setting.js';

/** Exactly so many bidders and goods, k, and the largest supply. Any list may be shorter, or empty. */
export interface Size {
  readonly bidders: number;
  readonly goods: number;
  readonly maxBids: number;
  readonly supply: number;
}

/** What all sizes of one proof have in common. */
export interface ProofTerms {
  readonly kind: KindName;
  readonly known: boolean;
  /** The most goods and bids that the rule takes, or that there are scores for. */
  readonly most?: Partial<Size>;
  /** Whether a ranking may have ties, and whether a supply may be 0. */
  readonly tiedRankings?: boolean;
  readonly closedGoods?: boolean;
  readonly values?: readonly [number, number];
  readonly form?: Form;
  readonly rankings?: {
    /** Without them a ranking of k goods is valued k, …, 1. */
    readonly scores?: readonly number[];
    /** Also by steeper scores, since what pays on average depends on more than their order. */
    readonly isVaried: boolean;
  };
}

export const MEASURES = ['bidders', 'goods', 'maxBids', 'supply'] as const;
// Beyond these, a table of the profiles would not fit in memory, or the cones be out of reach.
const MOST = { profiles: 5e7, lists: 2e5, settings: 1e6, values: 32 };
// What steeper scores add to the top places of a ranking.
const STEEP = 7;
// A sum of more than two values can round the wrong way, and so make a lie pay.
const WANTS = [1, 2];

const factorial = (count: number): number => (count < 2 ? 1 : count * factorial(count - 1));

export const isWithin = (inner: Size, outer: Size): boolean =>
  MEASURES.every((measure) => inner[measure] <= outer[measure]);

export const isSame = (a: Size, b: Size): boolean => isWithin(a, b) && isWithin(b, a);

export function sizeOf({ bids, supply, maxBids }: Auction): Size {
  return { bidders: bids.length, goods: supply.length, maxBids, supply: Math.max(...supply) };
}

export function sizeBy(measureOf: (measure: keyof Size) => number): Size {
  return {
    bidders: measureOf('bidders'),
    goods: measureOf('goods'),
    maxBids: measureOf('maxBids'),
    supply: measureOf('supply'),
  };
}

function cappedIn({ most }: ProofTerms, size: Size): Size {
  return sizeBy((measure) => Math.min(size[measure], most?.[measure] ?? Infinity));
}

/** The default of each measure, and the least that a climb must reach to call a rule proved. */
export function usualSize(family: ProofTerms): Size {
  const [goods, supply] = family.kind === 'quantities' ? [1, 3] : [2, 1];
  const longest = family.form?.length?.[1];
  const maxBids = longest ?? 2;
  return cappedIn(family, { bidders: 2, goods: Math.max(goods, longest ?? 0), maxBids, supply });
}

export function scoresFor(
  maxBids: number,
  { rankings }: ProofTerms,
): (readonly number[] | undefined)[] {
  if (!rankings || rankings.scores) return [rankings?.scores?.slice(0, maxBids)];
  const steps = rankings.isVaried && maxBids > 1 ? maxBids : 0;
  return range(steps + 1).map((step) =>
    range(maxBids).map((at) => maxBids - at + (at < step ? STEEP : 0)),
  );
}

export function countSettings(
  { bidders, goods, maxBids, supply }: Size,
  family: ProofTerms,
): number {
  const terms = { matching: factorial(bidders) ** goods, courses: WANTS.length ** bidders };
  const variants = family.kind === 'matching' || family.kind === 'courses' ? terms[family.kind] : 1;
  const levels = supply + Number(family.closedGoods ?? false);
  return (levels ** goods - (levels - 1) ** goods) * variants * scoresFor(maxBids, family).length;
}

const repeated = <T>(item: T, times: number): T[] => range(times).map(() => item);

function termsOf({ bidders, goods }: Size, { kind }: ProofTerms): Iterable<Partial<PublicSetting>> {
  if (kind === 'courses') return [...tuples(repeated(WANTS, bidders))].map((wants) => ({ wants }));
  if (kind !== 'matching') return [kind === 'quantities' ? { quantities: true } : {}];
  const orders = arrangements(range(bidders), bidders).filter(({ length }) => length === bidders);
  return [...tuples(repeated(orders, goods))].map((priorities) => ({ priorities }));
}

export function* settingsOf(size: Size, family: ProofTerms): Generator<PublicSetting> {
  const { bidders, goods, maxBids } = size;
  const { known, values, tiedRankings, closedGoods, form } = family;
  const units = range(size.supply + 1).slice(closedGoods ? 0 : 1);
  for (const scores of scoresFor(maxBids, family)) {
    for (const supply of tuples(repeated(units, goods))) {
      if (!supply.includes(size.supply)) continue;
      for (const terms of termsOf(size, family))
        yield { bidders, maxBids, supply, known, scores, values, tiedRankings, form, ...terms };
    }
  }
}

/** About as many steps as a rule that sorts the bids would take. Infinite if it is out of reach. */
export function costOf(size: Size, family: ProofTerms): number {
  const { bidders, goods, maxBids } = size;
  if (bidders * maxBids > MOST.values || goods > MOST.values) return Infinity;
  const { kind, known, rankings, tiedRankings, form } = family;
  const supply = repeated(size.supply, goods);
  // Only whether bids are on single goods matters here, so the wants themselves can be left out.
  const wants = rankings || kind === 'courses' ? [] : undefined;
  const quantities = kind === 'quantities' || undefined;
  const lists = listsIn({ bidders, maxBids, supply, known, tiedRankings, form, wants, quantities });
  const [profiles, settings] = [lists ** bidders, countSettings(size, family)];
  if (lists > MOST.lists || profiles > MOST.profiles || settings > MOST.settings) return Infinity;
  const longest = Math.min(maxBids, (quantities ? size.supply + 1 : 2) ** goods - 1);
  const orders =
    (rankings ?? form?.scale)
      ? bidders
      : factorial(bidders * longest) / factorial(longest) ** bidders;
  return orders * (settings * (profiles + 20 * lists) + 200) + maxBids;
}

/** Those that are within reach, the cheapest first. A rule may treat any of them in its own way. */
export function sizesUpTo(largest: Size, family: ProofTerms): Size[] {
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
export function ladder(family: ProofTerms): Size[] {
  const [hasUnits, usual] = [family.kind === 'quantities', usualSize(family)];
  const top = { bidders: 8, goods: 6, maxBids: family.rankings ? 5 : 3, supply: hasUnits ? 8 : 2 };
  const largest = sizeBy((measure) => Math.max(top[measure], usual[measure]));
  const all = sizesUpTo(cappedIn(family, largest), family);
  const rungs = all.filter(({ bidders, goods, maxBids, supply }) => {
    const breadth = hasUnits ? Math.ceil((goods * supply) / 2) : goods;
    return (
      Math.min(bidders, breadth) >= 2 && Math.abs(bidders - breadth) <= 2 && maxBids <= breadth
    );
  });
  const first = all.filter((size) => isWithin(size, usual));
  return [
    ...new Set([...first, ...rungs.flatMap((rung) => all.filter((size) => isWithin(size, rung)))]),
  ];
}
