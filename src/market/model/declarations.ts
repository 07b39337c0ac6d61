import type { Market } from './auction.js';
import {
  MAX_VALUE,
  bestFirst,
  compareBestFirst,
  sameBids,
  sameGoods,
  type Bid,
  type Bids,
  type Goods,
} from './bids.js';

/** What one bidder is allowed to declare. */
export interface DeclarationSpace {
  readonly goodCount: number;
  readonly maxBids: number;
  /** Her public sets, when only values may change. */
  readonly knownSets?: readonly Goods[];
  /** The value of each position, when declarations are rankings. */
  readonly scores?: readonly number[];
}

export function declarationSpaceOf(market: Market, bidder: number): DeclarationSpace {
  return {
    goodCount: market.supply.length,
    maxBids: Math.min(market.maxBids, market.scores?.length ?? Infinity),
    knownSets: market.knownSets?.[bidder],
    scores: market.scores,
  };
}

export function mayName(goods: Goods, { knownSets, scores }: DeclarationSpace): boolean {
  if (goods.length === 0 || (scores && goods.length > 1)) return false;
  return !knownSets || knownSets.some((known) => sameGoods(known, goods));
}

function bidsOn(bids: Bids, goods: Goods): boolean {
  for (const bid of bids) if (sameGoods(bid.goods, goods)) return true;
  return false;
}

/**
 * The nearest allowed declaration: forbidden and repeated sets go, the rest are put best first and
 * cut to k, and a ranking is valued by position.
 */
export function legalise(draft: Bids, latitude: DeclarationSpace): Bids {
  const bids: Bid[] = [];
  for (const bid of draft) {
    if (!(bid.value > 0) || !mayName(bid.goods, latitude)) continue;
    if (bidsOn(bids, bid.goods)) continue;
    const bounded = bid.value > MAX_VALUE ? { goods: bid.goods, value: MAX_VALUE } : bid;
    let at = bids.length;
    for (; at > 0 && compareBestFirst(bids[at - 1]!, bounded) > 0; at--) bids[at] = bids[at - 1]!;
    bids[at] = bounded;
  }
  if (bids.length > latitude.maxBids) bids.length = latitude.maxBids;
  const { scores } = latitude;
  return scores ? bestFirst(bids.map(({ goods }, at) => ({ goods, value: scores[at]! }))) : bids;
}

/** Why a well-formed list may not be declared, if so. The truth always may. */
export function objectionTo(
  declared: Bids,
  type: Bids,
  latitude: DeclarationSpace,
): string | undefined {
  const bids = bestFirst(declared);
  if (sameBids(bids, type)) return undefined;
  if (bids.length > latitude.maxBids) {
    return `it has ${bids.length} bids, but maxBids is ${latitude.maxBids}; raise it under "public"`;
  }
  if (latitude.knownSets && bids.some((bid) => !mayName(bid.goods, latitude))) {
    return 'with knowledge "known" a bidder may change only the values of her own sets';
  }
  if (latitude.scores && !sameBids(legalise(bids, latitude), bids)) {
    return `a ranking lists single goods, valued ${latitude.scores.join(', ')} by position`;
  }
  return undefined;
}
