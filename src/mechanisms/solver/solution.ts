// From the solver's approximate numbers to an allocation that holds exactly.
import { goodOf, mayJoin, setOf } from '../../market/demand/query.js';
import { range, type Bid } from '../../market/model/bids.js';
import { Stock } from '../../market/model/stock.js';
import type { Packing } from '../../market/terms/term.js';
import type { Winners } from '../mechanism.js';
import { maximise, type Program, type Solution } from './highs.js';

/** With millions of units, the solver's tolerances hide a few too many. Such answers are ruled out. */
export function maximiseExactly(auction: Packing, program: Program, seconds?: number): Solution {
  const rows = [...program.rows];
  for (;;) {
    const solution = maximise({ ...program, rows }, seconds ? { time_limit: seconds } : {});
    if (!auction.quantities || !solution.proven) return solution;
    const isTaken = (column: number): boolean => solution.values[column]! > 0.5;
    const overfull = program.rows.find(
      ({ columns, weights, upper }) =>
        columns.reduce(
          (used, column, at) => used + (isTaken(column) ? (weights?.[at] ?? 1) : 0),
          0,
        ) > upper!,
    );
    if (!overfull) return solution;
    const columns = overfull.columns.filter(isTaken);
    rows.push({ columns, upper: columns.length - 1 });
  }
}

/** Rounds the solution, then serves bids too small for the solver to tell from zero. */
export function winnersIn(auction: Packing, values: Float64Array): Winners {
  const { bids, wants, clashes } = auction;
  const stock = new Stock(auction);
  const won: Bid[][] = bids.map(() => []);
  for (const least of [0.5, -Infinity]) {
    let column = 0;
    for (const bidder of range(bids.length)) {
      const [hers, query] = [won[bidder]!, { wants: wants?.[bidder] ?? 1, clashes }];
      for (const bid of bids[bidder]!) {
        if (values[column++]! <= least || hers.length === query.wants || hers.includes(bid))
          continue;
        if (!stock.fits(bid) || !mayJoin(goodOf(bid), hers.map(goodOf), query)) continue;
        stock.take(bid);
        hers.push(bid);
      }
    }
  }
  return won.map(setOf);
}
