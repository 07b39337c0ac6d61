// Bars, fixed places and filling are kept for every rule alike: it is run on the part of the market
// that they leave open, and its awards are completed afterwards.
import { clashOf } from '../demand/clashes.js';
import { setOf } from '../demand/query.js';
import {
  goodsFrom,
  range,
  sameBundle,
  sum,
  type Bid,
  type Bids,
  type Goods,
} from '../model/bids.js';
import { bundleSize } from '../model/bundles.js';
import { hasMinimums, needsSingleGoods, type Terms } from '../model/terms.js';
import { picked, type Packing } from '../terms/term.js';
import { Placing, TooManyBranches } from './placing.js';

type Won = readonly (Bid | null)[];

/** By bidder, the goods of her award. */
export function goodsIn(won: Won): Goods[] {
  return won.map((award) => award?.goods ?? []);
}

/** By good, the bidders who hold it. */
export function holdersOf(held: readonly Goods[], goodCount: number): number[][] {
  const holders = range(goodCount).map((): number[] => []);
  held.forEach((goods, bidder) => goods.forEach((good) => holders[good]!.push(bidder)));
  return holders;
}

export function isWhollyOpen(market: Terms): boolean {
  return !market.barred && !market.fixed && !needsSingleGoods(market);
}

/** What the fixed places leave of every capacity and demand. Who has no room left is barred from all. */
function lessFixed(market: Packing, fixed: readonly Goods[]): Partial<Packing> {
  const { supply, wants, clashes, tags } = market;
  const goods = range(supply.length);
  const holders = holdersOf(fixed, supply.length);
  const taken = holders.map(({ length }) => length);
  const loads = fixed.map(({ length }) => length);
  const less = (all: readonly number[], used: readonly number[]): number[] =>
    all.map((count, at) => Math.max(0, count - used[at]!));
  const room = less(wants ?? fixed.map(() => 1), loads);
  return {
    fixed: undefined,
    supply: less(supply, taken),
    minimums: market.minimums && less(market.minimums, taken),
    mayClose: market.mayClose?.map((may, good) => may && taken[good] === 0),
    wants: wants && room.map((count) => Math.max(1, count)),
    wantsAtLeast: market.wantsAtLeast && less(market.wantsAtLeast, loads),
    served:
      wants &&
      fixed.map((hers, bidder) => market.bids[bidder]!.some((bid) => hers.includes(bid.goods[0]!))),
    groups: market.groups?.map((group) => {
      const used = sum(picked(taken, group.goods));
      return {
        ...group,
        capacity: group.capacity - used,
        ...(group.min && { min: Math.max(0, group.min - used) }),
      };
    }),
    reserves: market.reserves?.map((own, good) =>
      own.map(({ tag, places }) => {
        const used = holders[good]!.filter((bidder) => tags?.[bidder] === tag).length;
        return { tag, places: Math.max(0, places - used) };
      }),
    ),
    barred: fixed.map((hers, bidder) => {
      const bars = market.barred?.[bidder] ?? [];
      if (hers.length === 0) return bars;
      if (room[bidder] === 0) return goods;
      return goods.filter(
        (good) =>
          bars.includes(good) || hers.includes(good) || clashOf(good, hers, clashes) !== undefined,
      );
    }),
  };
}

/** The bids that stay are the same objects. Where the terms need single goods, no bundle stays. */
export function openPartOf<T extends Packing>(market: T): T {
  const open = { ...market, ...(market.fixed && lessFixed(market, market.fixed)) };
  const largest = needsSingleGoods(market) ? 1 : Infinity;
  const bids = market.bids.map((list, bidder) => {
    const bars = open.barred?.[bidder] ?? [];
    const stays = (bid: Bid): boolean =>
      bundleSize(bid) <= largest && !bid.goods.some((good) => bars.includes(good));
    return list.every(stays) ? list : list.filter(stays);
  });
  return { ...open, bids };
}

/** These goods as one award: her bid on them, or else her bids on each, with 0 for those that she did not list. */
export function awardOn(goods: Goods, declared: Bids): Bid | null {
  const bidOn = (set: Goods): Bid | undefined =>
    declared.find((bid) => sameBundle(bid, { goods: set }));
  return (
    bidOn(goodsFrom(goods)) ??
    setOf(goods.map((good) => bidOn([good]) ?? { goods: [good], value: 0 }))
  );
}

export function withFixedPlaces({ fixed, bids }: Packing, won: Won): (Bid | null)[] {
  return won.map((award, bidder) =>
    fixed?.[bidder]!.length
      ? awardOn([...fixed[bidder], ...(award?.goods ?? [])], bids[bidder]!)
      : award,
  );
}

/** The allocation in which everybody has only what is fixed for her. */
export function fixedPlacesOf({ fixed, bids }: Packing): (Bid | null)[] {
  return bids.map((list, bidder) =>
    fixed?.[bidder]!.length ? awardOn(fixed[bidder], list) : null,
  );
}

/**
 * Under `fill`, adds what the minimums need, and then a place for each in `order` who has none.
 * It starts from `draft`, which must fit.
 */
export function filledIn(
  market: Packing,
  won: (Bid | null)[],
  order?: readonly number[],
  draft?: readonly Goods[],
): (Bid | null)[] {
  if (!market.fill) return won;
  const placing = new Placing(market, order);
  if (placing.begin(goodsIn(won), draft)) placing.placeTheRest();
  return placing.held.map((goods, bidder) =>
    goods.length > (won[bidder]?.goods.length ?? 0)
      ? awardOn(goods, market.bids[bidder]!)
      : won[bidder]!,
  );
}

/** For the result of `openPartOf`, with `draft` and `stays` as in `Placing.begin`. Undefined if too hard to tell. */
export function canKeepMinimums(
  open: Packing,
  draft?: readonly Goods[],
  stays?: readonly Goods[],
): boolean | undefined {
  try {
    return !hasMinimums(open) || new Placing(open).begin(stays, draft);
  } catch (error) {
    if (error instanceof TooManyBranches) return undefined;
    throw error;
  }
}

/** False only if the minimums surely cannot be kept. A doubt is left to the solver. */
export function maySatisfy(open: Packing): boolean {
  return canKeepMinimums(open) ?? true;
}
