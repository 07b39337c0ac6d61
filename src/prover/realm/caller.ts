// Calls the rule as the guard would: on a fresh copy, which it must leave as it was. `makeCaller` is
// compiled inside the realm from its own text, so that the copy's built-ins are the modelled ones.
import type { Coins } from '../../market/chance/coins.js';
import type { Allocator } from '../../market/model/allocator.js';
import type { Auction } from '../../market/model/auction.js';
import type { Bid } from '../../market/model/bids.js';
import type { Hooks } from './hooks.js';
import type { Host } from './host.js';

type Parts = Record<string, unknown>;

export type Caller = (rule: Allocator, auction: Auction, coins: Coins) => unknown;

export function makeCaller({ giveUp, name }: Host, { plain }: Hooks): Caller {
  const names: unknown[][] = [];
  const namesFor = ({ length }: readonly string[]): string[] =>
    listOf((names[length] ??= new Array<unknown>(length).fill(name))) as string[];

  // The methods of the original would make an array outside the realm. Literals are the quickest.
  function listOf<T>(items: readonly T[]): T[] {
    if (items.length === 1) return [items[0]!];
    if (items.length === 2) return [items[0]!, items[1]!];
    if (items.length === 3) return [items[0]!, items[1]!, items[2]!];
    const copy: T[] = [];
    for (let at = 0; at < items.length; at++) copy.push(items[at]!);
    return copy;
  }
  function copyOf(part: unknown): unknown {
    if (Array.isArray(part)) return listOf(part).map(copyOf);
    if (typeof part !== 'object' || part === null) return part;
    const copy: Parts = {};
    for (const key in part) copy[key] = copyOf((part as Parts)[key]);
    return copy;
  }
  // Apart from `listOf`, whose arrays V8 would otherwise all store as if they might hold text.
  function numbersOf(items: readonly number[]): number[] {
    if (items.length === 1) return [items[0]!];
    if (items.length === 2) return [items[0]!, items[1]!];
    return items.length === 3 ? [items[0]!, items[1]!, items[2]!] : listOf(items);
  }
  function bidOf({ goods, units, value }: Bid): Bid {
    return units
      ? { goods: numbersOf(goods), units: numbersOf(units), value }
      : { goods: numbersOf(goods), value };
  }
  function bidsOf(bids: readonly Bid[]): Bid[] {
    if (bids.length === 1) return [bidOf(bids[0]!)];
    return bids.length === 2 ? [bidOf(bids[0]!), bidOf(bids[1]!)] : listOf(bids).map(bidOf);
  }
  function isSame(ours: readonly number[], theirs: readonly number[]): boolean {
    for (let at = 0; at < ours.length; at++) if (ours[at] !== theirs[at]) return false;
    return ours.length === theirs.length;
  }
  function isCopy(ours: unknown, theirs: unknown): boolean {
    if (typeof ours !== 'object' || ours === null || !theirs) return ours === theirs;
    if (Array.isArray(ours)) {
      const list = theirs as unknown[];
      return ours.length === list.length && ours.every((part, at) => isCopy(part, list[at]));
    }
    for (const key in ours) if (!isCopy((ours as Parts)[key], (theirs as Parts)[key])) return false;
    return true;
  }
  function hasSameBids(ours: readonly Bid[], theirs: readonly Bid[]): boolean {
    if (ours.length !== theirs.length) return false;
    for (let at = 0; at < ours.length; at++) {
      const { goods, units, value } = ours[at]!;
      const copy = theirs[at]!;
      if (value !== copy.value || !isSame(goods, copy.goods)) return false;
      if (units && !isSame(units, copy.units!)) return false;
    }
    return true;
  }
  /** One unknown stands for every name, so a change in their order cannot show. */
  function hasSameNames(ours: readonly string[], theirs: readonly unknown[]): boolean {
    for (let at = 0; at < ours.length; at++) if (theirs[at] !== name) return false;
    return ours.length === theirs.length;
  }

  return (rule, auction, given) => {
    const bids = listOf(auction.bids);
    for (let bidder = 0; bidder < bids.length; bidder++) bids[bidder] = bidsOf(bids[bidder]!);
    const copy = {
      supply: numbersOf(auction.supply),
      bids,
      maxSetSize: auction.maxSetSize,
      maxBids: auction.maxBids,
      valueBound: auction.valueBound,
      goodNames: namesFor(auction.goodNames),
      bidderNames: namesFor(auction.bidderNames),
    };
    const parts = copy as Parts;
    let terms: string[] | undefined;
    for (const field in auction) {
      const part = auction[field as keyof Auction];
      if (part === undefined || field in parts) continue;
      parts[field] = copyOf(part);
      (terms ??= []).push(field);
    }
    const coins: Coins = {
      uniform: (label) => given.uniform(label),
      flip: (label, chance) => given.flip(plain(label), chance),
      pick: (label, count) => given.pick(plain(label), count),
    };
    const answer = auction.wants
      ? copyOf(rule.allocateSeveral!(copy, coins, undefined))
      : rule.allocate(copy, coins, undefined);
    let isUnchanged =
      copy.maxSetSize === auction.maxSetSize &&
      copy.maxBids === auction.maxBids &&
      copy.valueBound === auction.valueBound &&
      hasSameNames(auction.goodNames, copy.goodNames) &&
      hasSameNames(auction.bidderNames, copy.bidderNames) &&
      isSame(auction.supply, copy.supply) &&
      copy.bids.length === auction.bids.length;
    for (let bidder = 0; isUnchanged && bidder < bids.length; bidder++) {
      isUnchanged = hasSameBids(auction.bids[bidder]!, copy.bids[bidder]!);
    }
    if (terms)
      isUnchanged &&= terms.every((term) => isCopy(auction[term as keyof Auction], parts[term]));
    if (!isUnchanged) giveUp('it changes its input; work on a copy');
    return Array.isArray(answer) ? listOf(answer) : answer;
  };
}
