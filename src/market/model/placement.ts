// What a coordinator asks of one allocation in a ranking market.
import { bestSet } from '../demand/best-set.js';
import { openPartOf } from '../placing/open-part.js';
import { openHolders } from '../terms/reserves.js';
import type { Share } from './allocator.js';
import type { Market } from './auction.js';
import { bestFirst, nearlyEqual, range, sum, type Bid, type Bids } from './bids.js';
import { groupIndices, hasPriorities, prioritiesInForce } from './priorities.js';
import { Stock } from './stock.js';

type Won = readonly (Bid | null)[];

/** Gives a bid's place in its ranking, from 0. Goods that she ranks alike share a place. */
export function placesIn(scores: readonly number[]): (bid: Bid) => number {
  const places = new Map(
    range(scores.length)
      .reverse()
      .map((at) => [scores[at]!, at]),
  );
  return ({ value }) => places.get(value)!;
}

/** The entries of her ranking that an award holds. With `wants` there may be several. */
export function choicesIn({ bids, wants }: Market, bidder: number, award: Bid | null): Bids {
  if (!award?.value) return [];
  return wants ? bids[bidder]!.filter(({ goods }) => award.goods.includes(goods[0]!)) : [award];
}

/** Would it improve on what she won? With `wants` she could add it, or swap it for one of hers. */
function wouldTake(market: Market, bidder: number, bid: Bid, award: Bid | null): boolean {
  const { wants, clashes } = market;
  if (!wants) return bid.value > (award?.value ?? 0);
  const held = choicesIn(market, bidder, award);
  if (held.includes(bid)) return false;
  const best = bestSet(bestFirst([...held, bid]), { wants: wants[bidder]!, clashes })!;
  return best.value > (award?.value ?? 0) && !nearlyEqual(best.value, award?.value ?? 0);
}

/** How many get their first, second, … choice. Awards by chance count for that much. */
export function rankProfile(market: Market, lotteries: readonly (readonly Share[])[]): number[] {
  const { scores = [], maxBids } = market;
  const placeOf = placesIn(scores);
  const profile = scores.slice(0, maxBids).map(() => 0);
  lotteries.forEach((shares, bidder) => {
    for (const { award, chance } of shares) {
      for (const bid of choicesIn(market, bidder, award)) {
        while (profile.length <= placeOf(bid)) profile.push(0);
        profile[placeOf(bid)]! += chance;
      }
    }
  });
  return profile;
}

/** The good has nobody, and one bidder alone would not meet its minimum. */
export function isShut({ supply, minimums }: Market, stock: Stock, good: number): boolean {
  return stock.units[good] === supply[good] && (minimums?.[good] ?? 0) > 1;
}

/** She would rather have `good`, and `holder`, of strictly lower priority there, is in her way. */
export interface Envy {
  readonly bidder: number;
  readonly good: number;
  readonly holder: number;
  /** Set if the good has room, and what `holder` has is a place in this full group. */
  readonly group?: number;
}

/**
 * One entry for each bidder who has a claim, with the best good that she has it on. Nobody has one on
 * a fixed place, a reserved one or a good that she is barred from.
 */
export function justifiedEnvy(market: Market, won: Won): Envy[] {
  const { supply, groups, wants } = market;
  const priorities = prioritiesInForce(supply.length, market);
  const groupOf = groupIndices(supply.length, groups);
  const stock = Stock.after(market, won);
  const holders = openHolders(market, won);

  function lowestAt(good: number, among: readonly number[]): number | undefined {
    const priority = priorities[good];
    if (!priority || among.length === 0) return undefined;
    return among.reduce((lowest, other) => (priority[other]! > priority[lowest]! ? other : lowest));
  }
  const lowestHolder = holders.map((own, good) => lowestAt(good, own));
  const members = groups?.map(({ goods }) => goods.flatMap((good) => holders[good]!));
  const lowestMember = groupOf.map((group, good) =>
    stock.shortage({ goods: [good] })?.reason === 'group-full' && !isShut(market, stock, good)
      ? lowestAt(good, members![group]!)
      : undefined,
  );

  function claimOn(good: number, bidder: number): Envy | undefined {
    const isBelowHer = (other: number | undefined): other is number =>
      other !== undefined && priorities[good]![bidder]! < priorities[good]![other]!;
    const [holder, member, group] = [lowestHolder[good], lowestMember[good], groupOf[good]!];
    if (isBelowHer(holder)) return { bidder, good, holder };
    if (!isBelowHer(member)) return undefined;
    // She could move within the group on her own place, so nobody is in her way.
    const hasPlace =
      (wants?.[bidder] ?? 1) === 1 && won[bidder]?.goods.some((own) => groupOf[own] === group);
    return hasPlace ? undefined : { bidder, good, holder: member, group };
  }

  if (!hasPriorities(market)) return [];
  return openPartOf(market).bids.flatMap((list, bidder) => {
    for (const bid of list) {
      const claim = claimOn(bid.goods[0]!, bidder);
      if (claim && wouldTake(market, bidder, bid, won[bidder]!)) return claim;
    }
    return [];
  });
}

export interface SparePlaces {
  /** How many more bidders could be placed, if they took anything. */
  readonly total: number;
  /** No more than its group has left, which its goods share. A good that has closed has none. */
  readonly byGood: readonly number[];
}

export function sparePlaces(market: Market, won: Won): SparePlaces {
  const { supply, groups = [] } = market;
  const stock = Stock.after(market, won);
  const groupOf = groupIndices(supply.length, groups);
  const byGood = supply.map((_, good) =>
    isShut(market, stock, good) ? 0 : Math.max(0, stock.left(good)),
  );
  const inGroups = groups.map(({ goods }, group) =>
    Math.min(Math.max(0, stock.places![group]!), sum(goods.map((good) => byGood[good]!))),
  );
  return { total: sum(byGood.filter((_, good) => groupOf[good]! < 0)) + sum(inGroups), byGood };
}
