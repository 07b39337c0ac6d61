import type { Market } from '../../market/model/auction.js';
import { range, worth, type Bids } from '../../market/model/bids.js';
import type { Declarations, Knowledge } from '../../market/scenario/scenario.js';

/** Both ends included. */
export type Span = readonly [number, number];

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

export function within(value: number, span: Span | undefined): boolean {
  return !span || (span[0] <= value && value <= span[1]);
}

/** Could a bidder of this market truly hold these bids? */
export function isType(bids: Bids, market: Market, bidder: number, values?: Span): boolean {
  for (const { goods, value } of bids) {
    if (goods.length > market.maxSetSize || value >= market.valueBound) return false;
    if (!within(value, values) || worth(bids, goods) > value) return false;
  }
  // A public set that she leaves out must be worth nothing to her.
  const sets = market.knownSets?.[bidder];
  return !sets || sets.filter((goods) => worth(bids, goods) > 0).length === bids.length;
}

function remembered(nameOf: (index: number) => string): (count: number) => readonly string[] {
  const lists: string[][] = [];
  return (count) => (lists[count] ??= range(count).map(nameOf));
}

export const goodNamesFor = remembered((good) =>
  good < 26 ? String.fromCharCode(97 + good) : `g${good + 1}`,
);
export const bidderNamesFor = remembered((bidder) => `bidder-${bidder + 1}`);
