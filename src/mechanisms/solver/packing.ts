import { listsWith } from '../../market/demand/clashes.js';
import { powerOfTwoAbove, type Auction } from '../../market/model/auction.js';
import { sum } from '../../market/model/bids.js';
import type { MatchingTerms } from '../../market/model/priorities.js';
import type { Program, Row } from './highs.js';

export type Packing = Pick<
  Auction,
  'supply' | 'groups' | 'bids' | 'quantities' | 'wants' | 'clashes'
>;

/**
 * Winner determination, with one column for each bid in listed order. Gains are values × 2^20 /
 * `unit`: HiGHS has absolute tolerances, and calls a wrong answer optimal when values are tiny.
 */
export function packingProgram(auction: Packing): Program & { readonly unit: number } {
  const { supply, bids, wants } = auction;
  const unit = powerOfTwoAbove(bids.reduce((top, [best]) => Math.max(top, best?.value ?? 0), 0));
  const users: number[][] = supply.map(() => []);
  const amounts: number[][] = supply.map(() => []);
  let column = 0;
  const awardsEach = bids.map((list, bidder) => ({
    upper: wants?.[bidder] ?? 1,
    columns: list.map(({ goods, units }) => {
      goods.forEach((good, at) => {
        users[good]!.push(column);
        amounts[good]!.push(units?.[at] ?? 1);
      });
      return column++;
    }),
  }));
  const withinSupply = users.map((columns, good) => ({
    upper: supply[good]!,
    columns,
    weights: amounts[good]!,
  }));
  return {
    unit,
    columns: bids
      .flat()
      .map(({ value }) => ({ gain: (value / unit) * SCALE, upper: 1, integer: true })),
    rows: [
      ...[...withinSupply, ...awardsEach].filter(canBind),
      ...groupRows(auction, users, amounts),
      ...clashRows(auction, awardsEach),
    ],
  };
}

function canBind({ columns, weights, upper }: Row): boolean {
  return (weights ? sum(weights) : columns.length) > upper!;
}

/** `users` are each good's columns. A bid on two goods of one group takes two places. */
export function groupRows(
  { groups = [] }: MatchingTerms,
  users: readonly number[][],
  amounts: readonly number[][],
): Row[] {
  return groups.map(({ goods, capacity }) => {
    const places = new Map<number, number>();
    for (const good of goods) {
      users[good]!.forEach((column, at) =>
        places.set(column, (places.get(column) ?? 0) + amounts[good]![at]!),
      );
    }
    return { upper: capacity, columns: [...places.keys()], weights: [...places.values()] };
  });
}

/** For each bidder, at most one good of each list. */
function clashRows({ bids, clashes }: Packing, bidders: readonly Row[]): Row[] {
  if (!clashes) return [];
  return bids.flatMap((singles, bidder) => {
    const rows = new Map<number, number[]>();
    singles.forEach(({ goods }, at) => {
      const column = bidders[bidder]!.columns[at]!;
      for (const list of listsWith(goods[0]!, clashes)) {
        if (!rows.get(list)?.push(column)) rows.set(list, [column]);
      }
    });
    return [...rows.values()].map((columns) => ({ upper: 1, columns })).filter(canBind);
  });
}

export const SCALE = 2 ** 20;
