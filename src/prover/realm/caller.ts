// Calls the rule as the guard would: on a fresh copy, which it must leave as it was. `makeCaller` is
// compiled inside the realm from its own text, so that the copy's built-ins are the modelled ones.
import type { Coins } from '../../market/chance/coins.js';
import type { Allocator } from '../../market/model/allocator.js';
import type { Auction } from '../../market/model/auction.js';
import type { Bid } from '../../market/model/bids.js';
import type { Host } from './host.js';

export type Caller = (rule: Allocator, auction: Auction, coins: Coins) => unknown;

export function makeCaller({ giveUp }: Host): Caller {
  // Loops, since the methods of the original arrays would make arrays outside the realm.
  function listOf<T>(items: readonly T[]): T[] {
    const copy = new Array<T>(items.length);
    for (let at = 0; at < items.length; at++) copy[at] = items[at]!;
    return copy;
  }
  function copyOf(part: unknown): unknown {
    return Array.isArray(part) ? listOf(part).map(copyOf) : part;
  }
  function bidsOf(bids: readonly Bid[]): Bid[] {
    const copy = new Array<Bid>(bids.length);
    for (let at = 0; at < bids.length; at++) {
      copy[at] = { goods: listOf(bids[at]!.goods), value: bids[at]!.value };
    }
    return copy;
  }
  function isSame(ours: unknown, theirs: unknown): boolean {
    if (!Array.isArray(ours)) return ours === theirs;
    if (!Array.isArray(theirs) || ours.length !== theirs.length) return false;
    for (let at = 0; at < ours.length; at++) {
      if (ours[at] !== theirs[at] && !isSame(ours[at], theirs[at])) return false;
    }
    return true;
  }
  function hasSameBids(ours: Auction['bids'], theirs: Auction['bids']): boolean {
    for (let bidder = 0; bidder < ours.length; bidder++) {
      const [bids, copy] = [ours[bidder]!, theirs[bidder]];
      if (bids.length !== copy?.length) return false;
      for (let at = 0; at < bids.length; at++) {
        if (bids[at]!.value !== copy[at]?.value) return false;
        if (!isSame(bids[at]!.goods, copy[at]!.goods)) return false;
      }
    }
    return ours.length === theirs.length;
  }

  return (rule, auction, coins) => {
    const bids = new Array<Bid[]>(auction.bids.length);
    for (let bidder = 0; bidder < bids.length; bidder++)
      bids[bidder] = bidsOf(auction.bids[bidder]!);
    const copy = {
      supply: listOf(auction.supply),
      bids,
      maxSetSize: auction.maxSetSize,
      maxBids: auction.maxBids,
      valueBound: auction.valueBound,
      goodNames: listOf(auction.goodNames),
      bidderNames: listOf(auction.bidderNames),
    };
    if (auction.knownSets) Object.assign(copy, { knownSets: copyOf(auction.knownSets) });
    if (auction.priorities) Object.assign(copy, { priorities: copyOf(auction.priorities) });
    const answer = rule.allocate(copy, {
      uniform: (label) => coins.uniform(label),
      flip: (label, chance) => coins.flip(label, chance),
      pick: (label, count) => coins.pick(label, count),
    });
    const isUnchanged = hasSameBids(auction.bids, copy.bids) && isSame(auction.supply, copy.supply);
    if (!isUnchanged) giveUp('it changes its input; work on a copy');
    return Array.isArray(answer) ? listOf(answer) : answer;
  };
}
