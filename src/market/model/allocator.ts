// The only place where the core reads a rule's answer.
import type { Coins } from '../chance/coins.js';
import { awardedBid, awardedBids, type Auction, type Awards } from './auction.js';
import type { Bid } from './bids.js';
import type { Explain } from './step.js';

/** All that the core knows of a rule. */
export interface Allocator {
  allocate(auction: Auction, coins: Coins, explain?: Explain): Awards;
}

/** What each bidder wins, at its declared value. */
export function awardsOf(
  rule: Allocator,
  auction: Auction,
  coins: Coins,
  explain?: Explain,
): (Bid | null)[] {
  return awardedBids(auction, rule.allocate(auction, coins, explain));
}

export function awardTo(
  bidder: number,
  rule: Allocator,
  auction: Auction,
  coins: Coins,
): Bid | null {
  return awardedBid(auction, rule.allocate(auction, coins), bidder);
}

/** The welfare of awards to truthful bidders. */
export function totalValue(awards: readonly (Bid | null)[]): number {
  return awards.reduce((total, award) => total + (award?.value ?? 0), 0);
}

export function metered(rule: Allocator, onRun: () => void): Allocator {
  return {
    allocate(auction, coins) {
      onRun();
      return rule.allocate(auction, coins);
    },
  };
}
