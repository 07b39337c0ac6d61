import type { Market } from './auction.js';
import { MAX_VALUE, compareBestFirst, sameGoods, type Bid, type Bids, type Goods } from './bids.js';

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

function bidsOn(bids: Bids, goods: Goods): boolean {
  for (const bid of bids) if (sameGoods(bid.goods, goods)) return true;
  return false;
}

/** Empty, worthless and repeated sets go, and the rest are put best first and cut to k. */
export function wellFormed(draft: Bids, { maxBids }: DeclarationSpace): Bids {
  const bids: Bid[] = [];
  for (const bid of draft) {
    if (!(bid.value > 0) || bid.goods.length === 0 || bidsOn(bids, bid.goods)) continue;
    const bounded = bid.value > MAX_VALUE ? { goods: bid.goods, value: MAX_VALUE } : bid;
    let at = bids.length;
    for (; at > 0 && compareBestFirst(bids[at - 1]!, bounded) > 0; at--) bids[at] = bids[at - 1]!;
    bids[at] = bounded;
  }
  if (bids.length > maxBids) bids.length = maxBids;
  return bids;
}
