// A market as an integer program, and the solver's approximate answer as an allocation that holds exactly.
import { setOf } from '../../market/demand/query.js';
import { powerOfTwoAbove } from '../../market/model/auction.js';
import { sum, topValue, type Goods } from '../../market/model/bids.js';
import { statedIn } from '../../market/terms/registry.js';
import type { Columns, Packing, SolverRow, Variable } from '../../market/terms/term.js';
import type { Winners } from '../mechanism.js';
import { maximise, type Program, type Solution } from './highs.js';

export const SCALE = 2 ** 20;

/** One column for each bid in listed order, and then those that the terms add. */
export class BidColumns implements Columns {
  readonly uppers: number[] = [];
  private readonly ofGood: { column: number; units: number }[][];
  private readonly ofBidder: { column: number; good?: number }[][];

  constructor(
    private readonly market: Packing,
    readonly isLoose = false,
  ) {
    this.ofGood = market.supply.map(() => []);
    this.ofBidder = market.bids.map((list) =>
      list.map(({ goods, units }) => {
        const column = this.uppers.push(1) - 1;
        goods.forEach((good, at) => this.ofGood[good]!.push({ column, units: units?.[at] ?? 1 }));
        return { column, good: goods[0] };
      }),
    );
  }

  /** A bid on two of the goods counts twice. */
  over(goods: Goods): ReturnType<Columns['over']> {
    const weights = new Map<number, number>();
    for (const { column, units } of goods.flatMap((good) => this.ofGood[good]!))
      weights.set(column, (weights.get(column) ?? 0) + units);
    return { columns: [...weights.keys()], weights: [...weights.values()] };
  }

  of(bidder: number): ReturnType<Columns['of']> {
    return this.ofBidder[bidder]!;
  }

  add({ bidder, good, upper = 1 }: Variable): number {
    const column = this.uppers.push(upper) - 1;
    if (good !== undefined) this.ofGood[good]!.push({ column, units: 1 });
    if (bidder !== undefined) this.ofBidder[bidder]!.push({ column, good });
    return column;
  }

  /** What the supply, each bidder's one award or `wants`, and the terms allow. */
  rows(): Record<'ofGoods' | 'ofBidders' | 'ofTerms', SolverRow[]> {
    const { market } = this;
    const ofTerms = statedIn(market).flatMap((term) => term.rows?.(market, this) ?? []);
    return {
      ofTerms,
      ofGoods: market.supply.map((upper, good) => ({ ...this.over([good]), upper })),
      ofBidders: this.ofBidder.map((hers, bidder) => ({
        columns: hers.map(({ column }) => column),
        upper: market.wants?.[bidder] ?? 1,
      })),
    };
  }
}

/** Would the row pass its upper bound, with each column at this value? */
function overflows(
  { columns, weights, upper }: SolverRow,
  valueOf: (column: number) => number,
): boolean {
  return sum(columns.map((column, at) => valueOf(column) * (weights?.[at] ?? 1))) > upper!;
}

/**
 * Winner determination. Gains are values × 2^20 / `unit`: HiGHS has absolute tolerances, and calls
 * a wrong answer optimal when values are tiny.
 */
export function packingProgram(
  auction: Packing,
  isLoose?: boolean,
): Program & { readonly unit: number } {
  const bids = auction.bids.flat();
  const unit = powerOfTwoAbove(topValue(auction.bids));
  const index = new BidColumns(auction, isLoose);
  const { ofGoods, ofBidders, ofTerms } = index.rows();
  const canBind = (row: SolverRow): boolean => overflows(row, (column) => index.uppers[column]!);
  return {
    unit,
    columns: index.uppers.map((upper, column) => ({
      gain: ((bids[column]?.value ?? 0) / unit) * SCALE,
      upper,
      integer: true,
    })),
    rows: [...[...ofGoods, ...ofBidders].filter(canBind), ...ofTerms],
  };
}

/** With millions of units, the solver's tolerances hide a few too many. Such answers are ruled out. */
export function maximiseExactly(auction: Packing, program: Program, seconds?: number): Solution {
  const rows = [...program.rows];
  for (;;) {
    const solution = maximise({ ...program, rows }, seconds ? { time_limit: seconds } : {});
    if (!auction.quantities || !solution.proven) return solution;
    const isTaken = (column: number): boolean => solution.values[column]! > 0.5;
    const overfull = program.rows.find((row) =>
      overflows(row, (column) => Number(isTaken(column))),
    );
    if (!overfull) return solution;
    const columns = overfull.columns.filter(isTaken);
    rows.push({ columns, upper: columns.length - 1 });
  }
}

/** Rounds the solution, then serves bids too small for the solver to tell from zero, as far as the rows allow. */
export function winnersIn({ bids }: Packing, program: Program, values: Float64Array): Winners {
  const room = program.rows.map(({ upper = Infinity }) => upper);
  const entries = program.columns.map((): { row: number; weight: number }[] => []);
  program.rows.forEach(({ columns, weights }, row) =>
    columns.forEach((column, at) => entries[column]!.push({ row, weight: weights?.[at] ?? 1 })),
  );
  const taken = new Set<number>();
  for (const least of [0.5, -Infinity]) {
    for (const [column, own] of entries.entries()) {
      if (values[column]! <= least || taken.has(column)) continue;
      if (own.some(({ row, weight }) => weight > room[row]!)) continue;
      for (const { row, weight } of own) room[row]! -= weight;
      taken.add(column);
    }
  }
  let column = 0;
  return bids.map((list) => setOf(list.filter(() => taken.has(column++))));
}
