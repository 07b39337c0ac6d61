// The solver reads terms, and the prover has to follow all that a rule imports. So a term is handed
// the means to describe and read its keys, and imports no more than their types.
import type * as z from 'zod';
import type { KeyPath } from '../validation/errors.js';
import type * as fields from '../validation/fields.js';
import type { Complain, NameIndex } from '../validation/named-bids.js';
import type { Auction } from '../model/auction.js';
import type { Bid, Goods } from '../model/bids.js';
import type { Priority, Terms } from '../model/terms.js';

/** A term's keys in a scenario: at the top, on each good, and on each bidder. */
export type Keys = Partial<Record<'file' | 'good' | 'bidder', z.ZodRawShape>>;

type Entry<Shape> = Shape extends z.ZodRawShape ? z.output<z.ZodObject<Shape>> : unknown;

export interface Written<K extends Keys> {
  readonly file: Entry<K['file']>;
  readonly goods: readonly Entry<K['good']>[];
  readonly bidders: readonly Entry<K['bidder']>[];
}

export type MarketNames = Pick<Auction, 'goodNames' | 'bidderNames'>;

export interface Reader extends MarketNames {
  readonly complain: Complain;
  readonly goods: NameIndex;
  /** Equal orders come back as one row. */
  priorityOf(order: fields.Order, path: KeyPath): Priority;
}

/** Where an allocation goes against the market. `text` has whoever made it as its subject. */
export interface Breach {
  readonly text: string;
  readonly bidder?: number;
  readonly good?: number;
  readonly group?: number;
}

/** lower ≤ Σ weights[i] · x[columns[i]] ≤ upper. Without weights, each is 1. */
export interface SolverRow {
  readonly columns: readonly number[];
  readonly weights?: readonly number[];
  readonly lower?: number;
  readonly upper?: number;
}

/** A whole number of the solver's, from 0 to `upper`, that counts for a bidder, a good, both or neither. */
export interface Variable {
  readonly bidder?: number;
  readonly good?: number;
  readonly upper?: number;
}

/** The solver's variables. At first there is one for each bid. */
export interface Columns {
  /** The answer will be checked, so a term may save columns by allowing too much. */
  readonly isLoose: boolean;
  /** The units of these goods that are awarded. */
  over(goods: Goods): Required<Pick<SolverRow, 'columns' | 'weights'>>;
  of(bidder: number): readonly { readonly column: number; readonly good?: number }[];
  add(variable: Variable): number;
}

/** What a market's awards must fit in. */
export type Packing = Terms & Pick<Auction, 'supply' | 'bids' | 'quantities'>;

/** What makes one witness harder to read than another, the weightiest first. */
export const BURDENS = ['demand', 'parts', 'size', 'orders', 'tied', 'disorder'] as const;

/** How a market's parts are put into words, each cut short where it is long. */
export interface Wording extends MarketNames {
  goods(goods: Goods): string;
  order(row: Priority): string;
  counted(count: number, noun: string): string;
}

/** All that is particular to one term. A change returns only the fields that it changes. */
export interface Term<K extends Keys = Keys> {
  /** What a user calls it. */
  readonly name: string;
  /** A market states the term if it has the first of these. */
  readonly fields: readonly [keyof Terms, ...(keyof Terms)[]];
  keys(field: typeof fields): K;
  read?(written: Written<K>, reader: Reader): Terms;
  write?(terms: Terms, names: MarketNames): Partial<Written<K>>;
  /** As sentences, for the reader of a witness. */
  lines?(terms: Terms, words: Wording): string[];
  /** `kept` lists the old indices of those who stay, in their new order. */
  ofBidders?(terms: Terms, kept: readonly number[]): Terms;
  ofGoods?(terms: Terms, kept: readonly number[]): Terms;
  /** With a false name for each of `owners`, listed last; -1 is nobody's. Called even if the term is not stated. */
  withAliases?(market: Packing, owners: readonly number[]): Terms;
  /** For the shrinker, if markets are generated with this term. Some burden must fall. */
  simpler?(terms: Terms): Iterable<Terms>;
  burdens?(terms: Terms): Partial<Record<(typeof BURDENS)[number], number>>;
  rows?(market: Packing, columns: Columns): SolverRow[];
  /** `sold` counts the awarded units of each good. */
  breaches?(auction: Auction, awards: readonly (Bid | null)[], sold: readonly number[]): Breach[];
}

export function defineTerm<K extends Keys>(term: Term<K>): Term<K> {
  return term;
}

export function picked<T>(list: readonly T[], indices: readonly number[]): T[] {
  return indices.map((at) => list[at]!);
}

/** The new indices of those goods that are kept. */
export function renumbered(goods: Goods, kept: readonly number[]): Goods {
  return kept.flatMap((old, good) => (goods.includes(old) ? good : []));
}
