import { totalValue, type Bid, type Bids, type Goods } from './bids.js';
import { bundleSize } from './bundles.js';
import { honestUnder, type Form } from './form.js';
import type { Terms } from './terms.js';

/** What everybody knows. It comes from the true types, never from a declaration. */
export interface PublicFacts {
  /** d: the most goods, or units, in a true set. A lie may exceed it. */
  readonly maxSetSize: number;
  /** k: the most bids in a type or a declaration. */
  readonly maxBids: number;
  /** μ: a bound on the true values. A lie may exceed it. */
  readonly valueBound: number;
}

/** All that a mechanism sees. */
export interface Auction extends PublicFacts, Terms {
  readonly supply: readonly number[];
  /** Per bidder, best first; may be empty. */
  readonly bids: readonly Bids[];
  readonly goodNames: readonly string[];
  readonly bidderNames: readonly string[];
  /** Per bidder, in file order; only when sets are public. */
  readonly knownSets?: readonly (readonly Goods[])[];
  /** The units of each of those sets; only with quantities. */
  readonly knownUnits?: readonly (readonly (readonly number[])[])[];
  /** Set if bids have `units`. */
  readonly quantities?: true;
  /** Only for a rule with `remember`: the round, from 1, and what that returned after the last one. */
  readonly round?: number;
  readonly memory?: unknown;
}

/** The auction in which everybody tells the truth: `bids` are the true types. */
export interface Market extends Auction {
  /** The value of each position; only when declarations are rankings. */
  readonly scores?: readonly number[];
  readonly form?: Form;
  /** What people's own lists look like. It forbids nothing, but lies that fit it are tried first. */
  readonly usualForm?: Form;
}

/** For each bidder, an index into her bids, or null. */
export type Awards = readonly (number | null)[];

/** For each bidder with `wants`, the indices of the bids that she wins. */
export type Selections = readonly (readonly number[])[];

/** For each bidder, the chance of each of her bids. */
export type Chances = readonly (readonly number[])[];

export function factsOf(types: Iterable<Bids>): PublicFacts {
  let maxSetSize = 1;
  let maxBids = 1;
  let top = 0;
  for (const type of types) {
    maxBids = Math.max(maxBids, type.length);
    for (const bid of type) {
      maxSetSize = Math.max(maxSetSize, bundleSize(bid));
      top = Math.max(top, bid.value);
    }
  }
  return { maxSetSize, maxBids, valueBound: powerOfTwoAbove(top) };
}

export function powerOfTwoAbove(value: number): number {
  if (value <= 0) return 1;
  // log2 may round either way next to a power of two.
  let power = 2 ** Math.floor(Math.log2(value));
  while (power <= value && power < Infinity) power *= 2;
  return power;
}

// A search makes thousands of auctions in a row from one market, so what they share is kept.
let latest: { readonly market: Market; readonly seen: Auction } | undefined;

/**
 * What a rule sees of the market when these bids are declared: all but what only a `Market` has, and
 * of a true list only what fits the form.
 */
export function auctionWith(market: Market, bids: readonly Bids[]): Auction {
  if (latest?.market !== market) {
    // Built key by key, markets of one kind share an object shape, however each was spread together.
    latest = {
      market,
      seen: Object.assign({}, market, {
        scores: undefined,
        form: undefined,
        usualForm: undefined,
        maxBids: market.form?.length?.[1] ?? market.maxBids,
      }),
    };
  }
  const { form } = market;
  return {
    ...latest.seen,
    bids: form?.length ? bids.map((list) => honestUnder(form, list)) : bids,
  };
}

/** What she hands in when she does not lie. */
export function honestOf({ form, bids }: Market, bidder: number): Bids {
  return honestUnder(form, bids[bidder]!);
}

/** The same auction with one bidder's declaration replaced. */
export function deviate(auction: Auction, bidder: number, declaration: Bids): Auction {
  const bids = auction.bids.slice();
  bids[bidder] = declaration;
  return auctionWith(auction, bids);
}

/** A program may give her a good that she did not list. Such goods are numbered on from her last bid. */
export function bidAt(bids: Bids, index: number): Bid {
  return bids[index] ?? { goods: [index - bids.length], value: 0 };
}

export function awardedBid(auction: Auction, awards: Awards, bidder: number): Bid | null {
  const index = awards[bidder];
  return typeof index === 'number' ? bidAt(auction.bids[bidder]!, index) : null;
}

export function awardedBids(auction: Auction, awards: Awards): (Bid | null)[] {
  return auction.bids.map((_, bidder) => awardedBid(auction, awards, bidder));
}

/** Adds up declared values, which is the welfare when everybody tells the truth. */
export function declaredWelfare(auction: Auction, awards: Awards): number {
  return totalValue(awardedBids(auction, awards));
}

/** Optimum over welfare. A market with nothing to gain is served perfectly. */
export function ratioOf(optimum: number, welfare: number): number {
  return optimum === 0 ? 1 : optimum / welfare;
}
