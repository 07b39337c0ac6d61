import type { Bid, Bids, Goods } from './bids.js';
import { bundleSize } from './bundles.js';
import type { MatchingTerms } from './priorities.js';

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
export interface Auction extends PublicFacts, MatchingTerms {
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
  /** Per bidder, how many goods she may win. Bids are then on single goods, and values add up. */
  readonly wants?: readonly number[];
  /** Only with `wants`: nobody may hold two goods of one list. */
  readonly clashes?: readonly Goods[];
}

/** The auction in which everybody tells the truth: `bids` are the true types. */
export interface Market extends Auction {
  /** The value of each position; only when declarations are rankings. */
  readonly scores?: readonly number[];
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

/** Field by field, so that a mechanism meets one object shape and none of a market's extras. */
export function auctionWith(auction: Auction, bids: readonly Bids[]): Auction {
  return {
    supply: auction.supply,
    bids,
    maxSetSize: auction.maxSetSize,
    maxBids: auction.maxBids,
    valueBound: auction.valueBound,
    goodNames: auction.goodNames,
    bidderNames: auction.bidderNames,
    knownSets: auction.knownSets,
    priorities: auction.priorities,
    groups: auction.groups,
    ties: auction.ties,
    knownUnits: auction.knownUnits,
    quantities: auction.quantities,
    wants: auction.wants,
    clashes: auction.clashes,
  };
}

/** The same auction with one bidder's declaration replaced. */
export function deviate(auction: Auction, bidder: number, declaration: Bids): Auction {
  const bids = auction.bids.slice();
  bids[bidder] = declaration;
  return auctionWith(auction, bids);
}

export function awardedBid(auction: Auction, awards: Awards, bidder: number): Bid | null {
  const index = awards[bidder];
  return typeof index === 'number' ? auction.bids[bidder]![index]! : null;
}

export function awardedBids(auction: Auction, awards: Awards): (Bid | null)[] {
  return auction.bids.map((_, bidder) => awardedBid(auction, awards, bidder));
}

/** Adds up declared values, which is the welfare when everybody tells the truth. */
export function declaredWelfare(auction: Auction, awards: Awards): number {
  let total = 0;
  for (let bidder = 0; bidder < awards.length; bidder++) {
    total += awardedBid(auction, awards, bidder)?.value ?? 0;
  }
  return total;
}

/** Optimum over welfare. A market with nothing to gain is served perfectly. */
export function ratioOf(optimum: number, welfare: number): number {
  return optimum === 0 ? 1 : optimum / welfare;
}
