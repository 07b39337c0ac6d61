// What else a market allows, beside a given allocation: more bidders placed, or some better off and
// none worse. With minimums, reserves or several goods each, the solver must be loaded.
import { changeOf } from '../../market/chance/comparison.js';
import { powerOfTwoAbove, type Auction } from '../../market/model/auction.js';
import { sum, type Bid, type Goods } from '../../market/model/bids.js';
import { Stock } from '../../market/model/stock.js';
import { anyWantsSeveral, hasMinimums } from '../../market/model/terms.js';
import {
  canKeepMinimums,
  filledIn,
  fixedPlacesOf,
  openPartOf,
  withFixedPlaces,
} from '../../market/placing/open-part.js';
import { Placing } from '../../market/placing/placing.js';
import type { Packing, SolverRow } from '../../market/terms/term.js';
import type { Winners } from '../mechanism.js';
import { Infeasible, type Program } from './highs.js';
import { columnsOfBids, mostPlaceable, solvePlacing } from './placement.js';
import { solveServing } from './solve.js';

const valueOf = (award: Bid | null | undefined): number => award?.value ?? 0;

/** Of single goods: the most bidders who can have something from their own lists. `awards` is a first guess. */
export function couldPlace(market: Auction, awards: Winners): number {
  const open = openPartOf(market);
  const isServed = fixedPlacesOf(market).map((award) => valueOf(award) > 0);
  const served = isServed.filter(Boolean).length;
  const bids = open.bids.map((list, bidder) => (isServed[bidder] ? [] : list));
  const stock = new Stock(open);
  const draft = bids.map((list, bidder) => {
    const bid = list.find(
      (each) => awards[bidder]?.goods.includes(each.goods[0]!) && stock.fits(each),
    );
    if (bid) stock.take(bid);
    return bid?.goods ?? [];
  });
  const count = (lists: readonly (readonly unknown[])[]): number =>
    lists.filter(({ length }) => length > 0).length;
  let fullest = draft;
  if (count(draft) < count(bids) && open.supply.some((_, good) => stock.left(good) > 0)) {
    const groups = open.groups?.map((group) => ({ ...group, min: 0 }));
    const placing = new Placing({ supply: open.supply, groups, bids });
    placing.begin([], draft);
    placing.placeTheRest();
    fullest = placing.held;
  }
  // Minimums seldom cost a place, and showing that is far cheaper than the solver.
  const isWithinReach =
    !hasMinimums(open) || canKeepMinimums(open, [], fullest) === true || placesAllOf(open, fullest);
  if (isWithinReach) return served + count(fullest);
  const counts = isServed.map((is) => Number(!is));
  return served + mostPlaceable(open, counts);
}

/** True only if those whom `draft` places can all keep a listed good, with the minimums made up from the lists. */
function placesAllOf(open: Packing, draft: readonly Goods[]): boolean {
  const wantsAtLeast = draft.map(({ length }, bidder) =>
    Math.max(length, open.wantsAtLeast?.[bidder] ?? 0),
  );
  return canKeepMinimums({ ...open, fill: undefined, wantsAtLeast }, draft) === true;
}

/** A reserve is filled, or else nobody with its tag would rather be there. `add` makes a column that says which. */
function reserveRows(
  { reserves = [], tags = [], bids, supply }: Packing,
  columnsOf: number[][],
  add: () => number,
): SolverRow[] {
  return reserves.flatMap((own, good) =>
    own.flatMap(({ tag, places }) => {
      const isFilled = add();
      const asking = bids.flatMap((list, bidder) => {
        const at = tags[bidder] === tag ? list.findIndex(({ goods }) => goods[0] === good) : -1;
        if (at < 0) return [];
        const hers = columnsOf[bidder]!;
        const asGood = hers.filter((_, other) => list[other]!.value >= list[at]!.value);
        return { column: hers[at]!, asGood };
      });
      const columns = asking.map(({ column }) => column);
      return [
        {
          columns: [...columns, isFilled],
          weights: [...columns.map(() => 1), -Math.min(places, supply[good]!)],
          lower: 0,
        },
        ...asking.map(({ asGood }) => ({ columns: [...asGood, isFilled], lower: 1 })),
      ];
    }),
  );
}

/** The highest welfare with which each has at least the value that she `needs`, if any allocation has that. */
function bestAbove(open: Packing, needs: readonly number[]): Winners | undefined {
  if (!hasMinimums(open) && !open.reserves && !anyWantsSeveral(open)) {
    const bids = open.bids.map((list, bidder) =>
      list.filter(({ value }) => value >= needs[bidder]!),
    );
    const counts = needs.map((need) => Number(need > 0));
    return solveServing({ ...open, bids }, counts);
  }
  if (open.bids.every(({ length }) => length === 0)) return open.bids.map(() => null);
  const columnsOf = columnsOfBids(open);
  const noWorse = needs.map((need, bidder) => {
    const unit = powerOfTwoAbove(need);
    const weights = open.bids[bidder]!.map(({ value }) => Math.min(value / unit, 1));
    return { columns: columnsOf[bidder]!, weights, lower: need / unit };
  });
  function adapted(program: Program): Program {
    const columns = [...program.columns];
    const add = (): number => columns.push({ gain: 0, upper: 1, integer: true }) - 1;
    return { columns, rows: [...program.rows, ...noWorse, ...reserveRows(open, columnsOf, add)] };
  }
  try {
    return solvePlacing(open, adapted, { mip_feasibility_tolerance: 1e-9 });
  } catch (error) {
    if (error instanceof Infeasible) return undefined;
    throw error;
  }
}

/** The places that were filled in before, as far as they still fit, so that nobody is moved for nothing. */
function stillFilled(market: Auction, before: Winners, now: Winners): Goods[] {
  const stock = Stock.after(market, now);
  return before.map((award, bidder) => {
    const held = [...(now[bidder]?.goods ?? [])];
    const known = [
      ...market.bids[bidder]!.flatMap(({ goods }) => goods),
      ...(market.barred?.[bidder] ?? []),
      ...held,
    ];
    return (award?.goods ?? []).filter((good) => {
      const hasRoom = held.length < (market.wants?.[bidder] ?? 1);
      if (known.includes(good) || !hasRoom || !stock.fits({ goods: [good] })) return false;
      stock.take({ goods: [good] });
      held.push(good);
      return true;
    });
  });
}

/** An allocation that keeps every term, in which somebody is better off and nobody worse. */
export function improvementOn(market: Auction, awards: Winners): Winners | undefined {
  const needs = fixedPlacesOf(market).map((fixed, bidder) =>
    Math.max(0, valueOf(awards[bidder]) - valueOf(fixed)),
  );
  const found = bestAbove(openPartOf(market), needs);
  if (!found) return undefined;
  const listed = withFixedPlaces(market, found);
  const draft = market.fill && stillFilled(market, awards, listed);
  const better = filledIn(market, listed, undefined, draft);
  const changes = better.map((award, bidder) =>
    changeOf(valueOf(awards[bidder]), valueOf(award), true),
  );
  return changes.every((change) => change >= 0) && sum(changes) > 0 ? better : undefined;
}
