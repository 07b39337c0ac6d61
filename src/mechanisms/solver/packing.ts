import { powerOfTwoAbove } from '../../market/model/auction.js';
import { sum, type Goods } from '../../market/model/bids.js';
import { statedIn } from '../../market/terms/registry.js';
import type { Columns, Packing, SolverRow, Variable } from '../../market/terms/term.js';
import type { Program } from './highs.js';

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

/**
 * Winner determination. Gains are values × 2^20 / `unit`: HiGHS has absolute tolerances, and calls
 * a wrong answer optimal when values are tiny.
 */
export function packingProgram(
  auction: Packing,
  isLoose?: boolean,
): Program & { readonly unit: number } {
  const bids = auction.bids.flat();
  const unit = powerOfTwoAbove(bids.reduce((top, { value }) => Math.max(top, value), 0));
  const index = new BidColumns(auction, isLoose);
  const { ofGoods, ofBidders, ofTerms } = index.rows();
  const canBind = ({ columns, weights, upper }: SolverRow): boolean =>
    sum(columns.map((column, at) => index.uppers[column]! * (weights?.[at] ?? 1))) > upper!;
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
