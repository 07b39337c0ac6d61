import { auctionWith, type Auction, type Market } from './auction.js';
import type { Bids } from './bids.js';

export interface Misreport {
  readonly bidder: number;
  readonly lie: Bids;
}

/** Some bidders lie, and the rest do not. Plain data, so that it can rest in a checkpoint. */
export interface Deviation {
  readonly market: Market;
  readonly members: readonly Misreport[];
  /** The coins, under the notion `universal`. */
  readonly draws: readonly (readonly [string, number])[];
}

/** What the rule sees when the members lie. */
export function auctionOf({ market, members }: Deviation): Auction {
  const bids = market.bids.slice();
  for (const { bidder, lie } of members) bids[bidder] = lie;
  return auctionWith(market, bids);
}
