// The only place where the core reads a rule's answer.
import type { Coins } from '../chance/coins.js';
import { setOf } from '../demand/query.js';
import {
  awardedBid,
  awardedBids,
  type Auction,
  type Awards,
  type Chances,
  type Selections,
} from './auction.js';
import { sum, type Bid, type Bids } from './bids.js';
import type { Explain } from './step.js';

/** All that the core knows of a rule. */
export interface Allocator {
  allocate(auction: Auction, coins: Coins, explain?: Explain): Awards;
  allocateSeveral?(auction: Auction, coins: Coins, explain?: Explain): Selections;
  chances?(auction: Auction): Chances;
  /** Lets a verifier mark each award with what only the whole allocation shows. */
  readonly watch?: (awards: readonly (Bid | null)[]) => (Bid | null)[];
}

export interface Share {
  readonly award: Bid | null;
  chance: number;
}

// Less than this is what adding up doubles leaves, and no real chance of winning nothing.
const CRUMB = 1e-12;

/** Gives each bidder's lottery, if the rule states its chances and so needs no coins for them. */
export function statedLotteries(
  rule: Allocator,
  auction: Auction,
): ((bidder: number) => Share[]) | undefined {
  const chances = auction.wants && rule.allocateSeveral ? undefined : rule.chances?.(auction);
  return (
    chances &&
    ((bidder) => {
      const own = chances[bidder]!;
      const shares = auction.bids[bidder]!.map((award, at): Share => ({ award, chance: own[at]! }));
      return [...shares, { award: null, chance: 1 - sum(own) }].filter(
        ({ chance }) => chance > CRUMB,
      );
    })
  );
}

/** The bids at these indices, as one award. */
export function selectedSet(singles: Bids, indices: readonly number[]): Bid | null {
  return setOf(indices.map((index) => singles[index]!));
}

/** What each bidder wins, at its declared value. */
export function awardsOf(
  rule: Allocator,
  auction: Auction,
  coins: Coins,
  explain?: Explain,
): (Bid | null)[] {
  const selections = auction.wants && rule.allocateSeveral?.(auction, coins, explain);
  const awards = selections
    ? auction.bids.map((singles, bidder) => selectedSet(singles, selections[bidder]!))
    : awardedBids(auction, rule.allocate(auction, coins, explain));
  return rule.watch ? rule.watch(awards) : awards;
}

export function awardTo(
  bidder: number,
  rule: Allocator,
  auction: Auction,
  coins: Coins,
): Bid | null {
  if (rule.watch) return awardsOf(rule, auction, coins)[bidder]!;
  if (auction.wants && rule.allocateSeveral)
    return selectedSet(auction.bids[bidder]!, rule.allocateSeveral(auction, coins)[bidder]!);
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
    allocateSeveral:
      rule.allocateSeveral &&
      ((auction, coins) => (onRun(), rule.allocateSeveral!(auction, coins))),
    chances: rule.chances && ((auction) => (onRun(), rule.chances!(auction))),
    watch: rule.watch,
  };
}
