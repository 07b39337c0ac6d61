// A rule that serves people as the sheet happens to list them cannot be gamed, but nobody chose that order.
import { withBidders } from '../../../kinds/shrinking/changes.js';
import { pinnedCoins } from '../../../market/chance/coins.js';
import { awardsOf } from '../../../market/model/allocator.js';
import { auctionWith, type Market } from '../../../market/model/auction.js';
import { range, sameAward, type Bid } from '../../../market/model/bids.js';
import type { Mechanism } from '../../../mechanisms/mechanism.js';
import { listingPriority } from '../../../mechanisms/parts/lottery.js';
import { isBuiltIn } from '../../../mechanisms/registry.js';

type Awards = readonly (Bid | null)[];

function areAlike(a: Awards, b: Awards): boolean {
  return a.every((award, bidder) => sameAward(award, b[bidder]!));
}

/** Of a rule without a lottery: the rows' order decides, and the priorities, if any, do not. */
export function goesByRows(market: Market, mechanism: Mechanism): boolean {
  const awardsIn = (each: Market): Awards =>
    awardsOf(mechanism, auctionWith(each, each.bids), pinnedCoins(new Map()));
  const order = range(market.bids.length).reverse();
  const upsideDown = {
    ...withBidders({ market, members: [], draws: [] }, order).market,
    bidderNames: market.bidderNames.toReversed(),
  };
  const awards = awardsIn(upsideDown);
  const { priorities, groups } = market;
  if (!areAlike(awards, awardsIn({ ...upsideDown, priorities, groups }))) return false;
  const takesRowsInTurn =
    isBuiltIn(mechanism) && mechanism.claims?.priority === 'bidders' && !listingPriority(market);
  return takesRowsInTurn || !areAlike(awards.toReversed(), awardsIn(market));
}
