// Ways to narrow an auction, shared by several rules.
import type { Auction } from '../../market/model/auction.js';
import { range, type Bids } from '../../market/model/bids.js';
import type { Coins } from '../../market/chance/coins.js';
import type { Explain } from '../../market/model/step.js';
import type { Winners } from '../mechanism.js';
import { contendingBids, greedyByDemand } from './demand.js';
import { byValue, greedyPass } from './greedy-pass.js';

/** The first bidder with the highest bid, or -1 if nobody bids. */
export function topBidder(lists: readonly Bids[]): number {
  let top = -1;
  let topValue = 0;
  for (let bidder = 0; bidder < lists.length; bidder++) {
    const value = lists[bidder]![0]?.value ?? 0;
    if (value > topValue) {
      top = bidder;
      topValue = value;
    }
  }
  return top;
}

/** Says so if others declare as much as the top bidder. */
export function explainTopTie(lists: readonly Bids[], top: number, explain: Explain): void {
  const bidders = range(lists.length).filter(
    (at) => lists[at]![0]?.value === lists[top]![0]!.value,
  );
  if (bidders.length > 1) explain({ kind: 'close-call', bidders, decidedBy: 'listed-order' });
}

export function bidsUpTo(limit: number, lists: readonly Bids[], explain?: Explain): Bids[] {
  return lists.map((bids, bidder) =>
    bids.filter((bid) => {
      if (bid.goods.length <= limit) return true;
      explain?.({ kind: 'refused', bidder, bid, reason: 'too-large', limit });
      return false;
    }),
  );
}

export function highestBidAlone(auction: Auction, explain?: Explain): Winners {
  const bids = contendingBids(auction);
  const top = topBidder(bids);
  if (explain && top >= 0) {
    explain({ kind: 'accepted', bidder: top, bid: bids[top]![0]! });
    explainTopTie(bids, top, explain);
  }
  return bids.map((list, bidder) => (bidder === top ? list[0]! : null));
}

export function greedyOnSmallBids(auction: Auction, explain?: Explain): Winners {
  const limit = Math.floor(Math.sqrt(auction.supply.length));
  if (!auction.wants)
    return greedyPass(auction, bidsUpTo(limit, auction.bids, explain), byValue, explain);
  const wants = auction.wants.map((count) => Math.min(count, limit));
  explain?.({ kind: 'note', text: `Nobody may take more than ${limit} of the goods here.` });
  return greedyByDemand({ ...auction, wants }, explain);
}

/** A fair coin between two branches; true for the first. */
export function toss(coins: Coins, heads: string, tails: string, explain?: Explain): boolean {
  const first = coins.flip('branch', 0.5);
  explain?.({ kind: 'coin', label: 'branch', outcome: first ? heads : tails, chance: 0.5 });
  return first;
}
