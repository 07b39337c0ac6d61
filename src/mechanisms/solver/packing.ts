import { powerOfTwoAbove, type Auction } from '../../market/model/auction.js';
import type { MatchingTerms } from '../../market/model/priorities.js';
import type { Program, Row } from './highs.js';

export type Packing = Pick<Auction, 'supply' | 'groups' | 'bids'>;

/**
 * Winner determination, with one column for each bid in listed order. Gains are values × 2^20 /
 * `unit`: HiGHS has absolute tolerances, and calls a wrong answer optimal when values are tiny.
 */
export function packingProgram({
  supply,
  groups,
  bids,
}: Packing): Program & { readonly unit: number } {
  const unit = powerOfTwoAbove(bids.reduce((top, [best]) => Math.max(top, best?.value ?? 0), 0));
  const users: number[][] = supply.map(() => []);
  let column = 0;
  const oneAwardEach = bids.map((list) => ({
    upper: 1,
    columns: list.map(({ goods }) => {
      for (const good of goods) users[good]!.push(column);
      return column++;
    }),
  }));
  const withinSupply = users.map((columns, good) => ({ upper: supply[good]!, columns }));
  return {
    unit,
    columns: bids
      .flat()
      .map(({ value }) => ({ gain: (value / unit) * SCALE, upper: 1, integer: true })),
    rows: [
      ...[...withinSupply, ...oneAwardEach].filter((row) => row.columns.length > row.upper),
      ...groupRows({ groups }, users),
    ],
  };
}

/** `users` are each good's columns. A bid on two goods of one group takes two places. */
export function groupRows({ groups = [] }: MatchingTerms, users: readonly number[][]): Row[] {
  return groups.map(({ goods, capacity }) => {
    const places = new Map<number, number>();
    for (const column of goods.flatMap((good) => users[good]!)) {
      places.set(column, (places.get(column) ?? 0) + 1);
    }
    return { upper: capacity, columns: [...places.keys()], weights: [...places.values()] };
  });
}

export const SCALE = 2 ** 20;
