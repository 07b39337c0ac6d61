import type { Random } from '../../market/chance/random.js';
import type { Market } from '../../market/model/auction.js';
import { range, type Bids } from '../../market/model/bids.js';
import type { Form } from '../../market/model/form.js';
import type { Declarations, Knowledge } from '../../market/scenario/scenario.js';

/** Both ends included. */
export type Span = readonly [number, number];

/** What `--kind` may name. An auction's kind follows from its declarations. */
export const KIND_NAMES = ['auction', 'matching', 'quantities', 'courses'] as const;
export type KindName = (typeof KIND_NAMES)[number];

/** The markets that a user cares about. */
export interface Domain {
  readonly bidders: Span;
  readonly goods: Span;
  readonly supply: Span;
  readonly maxBids: number;
  readonly maxSetSize: number;
  /** Of true values. Without it, they range over many orders of magnitude. */
  readonly values?: Span;
  readonly knowledge: Knowledge;
  readonly declarations: Declarations;
  /** Absent for auctions. */
  readonly kind?: KindName;
  readonly maxGroups?: number;
  readonly form?: Form;
}

export const DEFAULT_DOMAIN: Domain = {
  bidders: [1, 12],
  goods: [1, 10],
  supply: [1, 4],
  maxBids: 5,
  maxSetSize: 10,
  knowledge: 'unknown',
  declarations: 'bids',
};

export function exactly(size: number): Span {
  return [size, size];
}

export function within(value: number, span: Span | undefined): boolean {
  return !span || (span[0] <= value && value <= span[1]);
}

export function hasValuesIn({ values }: Pick<Domain, 'values'>, bids: Bids): boolean {
  return !values || bids.every(({ value }) => within(value, values));
}

export function hasSizesIn(domain: Domain, { bids, supply }: Market): boolean {
  return (
    within(bids.length, domain.bidders) &&
    within(supply.length, domain.goods) &&
    supply.every((units) => within(units, domain.supply))
  );
}

export interface MarketDraw {
  readonly domain: Domain;
  /** From 0 to 1: how much of the domain's sizes to use. */
  readonly reach: number;
  /** May two small markets come out the same? */
  readonly mayRepeat: boolean;
  readonly random: Random;
}

export interface DrawnMarket {
  readonly market: Market;
  readonly drawValue: () => number;
}

function remembered(nameOf: (index: number) => string): (count: number) => readonly string[] {
  const lists: string[][] = [];
  return (count) => (lists[count] ??= range(count).map(nameOf));
}

export const goodNamesFor = remembered((good) =>
  good < 26 ? String.fromCharCode(97 + good) : `g${good + 1}`,
);
export const bidderNamesFor = remembered((bidder) => `bidder-${bidder + 1}`);

/** Such a name only says where a bidder or good stands, and changes when it moves. */
export function isPlainName(name: string): boolean {
  return /^([a-z]|g\d+|bidder-\d+)$/.test(name);
}
