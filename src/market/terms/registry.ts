// Every term of a market, and what is asked of them all.
import { quoted } from '../validation/errors.js';
import type { Auction } from '../model/auction.js';
import type { Bid } from '../model/bids.js';
import type { Terms } from '../model/terms.js';
import { barred } from './barred.js';
import { clashes } from './clashes.js';
import { fill } from './fill.js';
import { fixed, served } from './fixed.js';
import { groups } from './groups.js';
import { leastLoads } from './least-loads.js';
import { minimums } from './minimums.js';
import { priorities } from './priorities.js';
import { reserves, tags } from './reserves.js';
import { BURDENS, type Breach, type Packing, type Term } from './term.js';
import { order, ties } from './ties.js';
import { wants } from './wants.js';

/** The shrinker tries them in this order. `fill` adds columns that the rows of the others count. */
const REGISTERED = [
  fill,
  ties,
  order,
  groups,
  priorities,
  wants,
  clashes,
  minimums,
  leastLoads,
  barred,
  fixed,
  served,
  reserves,
  tags,
] as const;

export type RegisteredKeys = ReturnType<(typeof REGISTERED)[number]['keys']>;
export const TERMS: readonly Term[] = REGISTERED;

const FIRST_FIELDS = new Set<string>(TERMS.map(({ fields }) => fields[0]));

export function statedIn(terms: Terms): Term[] {
  // Most auctions state none, and the guard asks on every call. Looking up absent fields is slow.
  for (const field in terms)
    if (terms[field as keyof Terms] !== undefined && FIRST_FIELDS.has(field))
      return TERMS.filter(({ fields }) => terms[fields[0]] !== undefined);
  return [];
}

export function merged(changes: readonly (Terms | undefined)[]): Terms {
  return Object.assign({}, ...changes) as Terms;
}

/** The terms alone, without the fields that are absent. */
export function termsOf(market: Terms): Terms {
  const terms: Record<string, unknown> = {};
  for (const { fields } of TERMS)
    for (const field of fields) if (market[field] !== undefined) terms[field] = market[field];
  return terms;
}

/** What changes if only the `kept` bidders stay, in that order. */
export function termsOfBidders(terms: Terms, kept: readonly number[]): Terms {
  return merged(statedIn(terms).map((term) => term.ofBidders?.(terms, kept)));
}

export function termsOfGoods(terms: Terms, kept: readonly number[]): Terms {
  return merged(statedIn(terms).map((term) => term.ofGoods?.(terms, kept)));
}

export function termsWithAliases(market: Packing, owners: readonly number[]): Terms {
  return merged(TERMS.map((term) => term.withAliases?.(market, owners)));
}

export function* simplerTerms(terms: Terms): Generator<Terms> {
  for (const term of statedIn(terms)) yield* term.simpler?.(terms) ?? [];
}

export function burdensOf(terms: Terms): number[] {
  const all = statedIn(terms).map((term) => term.burdens?.(terms));
  return BURDENS.map((burden) => all.reduce((total, each) => total + (each?.[burden] ?? 0), 0));
}

export interface FieldBreach extends Breach {
  readonly field: 'supply' | keyof Terms;
}

/** The one check of a whole allocation. */
export function breachesOf(auction: Auction, awards: readonly (Bid | null)[]): FieldBreach[] {
  const { supply, goodNames } = auction;
  const sold = supply.map(() => 0);
  for (const award of awards)
    for (let at = 0; award && at < award.goods.length; at++)
      sold[award.goods[at]!]! += award.units?.[at] ?? 1;
  const found: FieldBreach[] = [];
  for (let good = 0; good < supply.length; good++) {
    if (sold[good]! <= supply[good]!) continue;
    const text = `oversold ${quoted(goodNames[good]!)}: it awarded more than the supply of ${supply[good]}`;
    found.push({ field: 'supply', good, text });
  }
  for (const term of statedIn(auction)) {
    for (const breach of term.breaches?.(auction, awards, sold) ?? [])
      found.push({ field: term.fields[0], ...breach });
  }
  return found;
}
