import { countBids, sum } from '../../market/model/bids.js';
import type { Winners } from '../mechanism.js';
import { fits, take } from '../../market/model/stock.js';
import { byValue, greedyPass } from '../parts/greedy-pass.js';
import { maximise } from './highs.js';
import { SCALE, packingProgram, type Packing } from './packing.js';
import { searchOptimum } from './search.js';

/** Up to this many bids, the search always finishes and the tie rule holds. */
export const TIE_RULE_BIDS = 24;

// Beyond that, a short search is still worth trying: it costs less than one solver call.
const SEARCH_BIDS = 64;
const SEARCH_NODES = 4000;

export interface Optimum {
  readonly winners: Winners;
  /** The welfare of `winners`. It is the optimum only if `proven`. */
  readonly value: number;
  readonly proven: boolean;
  readonly upperBound: number;
}

function valueOf(winners: Winners): number {
  return winners.reduce((total, bid) => total + (bid?.value ?? 0), 0);
}

/** The optimum if it costs next to nothing. It needs no solver. */
export function quickOptimum({ supply, bids }: Packing): Optimum | undefined {
  const count = countBids(bids);
  if (count > SEARCH_BIDS) return undefined;
  const winners = searchOptimum(supply, bids, count <= TIE_RULE_BIDS ? Infinity : SEARCH_NODES);
  if (!winners) return undefined;
  const value = valueOf(winners);
  return { winners, value, proven: true, upperBound: value };
}

/** A time limit makes the result depend on load, so `allocate` never passes one. */
export function solve(auction: Packing, seconds?: number): Optimum {
  return quickOptimum(auction) ?? solveWithHighs(auction, seconds);
}

export function solveWithHighs(auction: Packing, seconds?: number): Optimum {
  const program = packingProgram(auction);
  const { values, proven, bound } = maximise(program, seconds ? { time_limit: seconds } : {});
  const found = winnersIn(auction, values);
  if (proven) return { winners: found, value: valueOf(found), proven, upperBound: valueOf(found) };

  const greedy = greedyPass(auction.supply, auction.bids, byValue);
  const winners = valueOf(greedy) > valueOf(found) ? greedy : found;
  const value = valueOf(winners);
  const allServed = sum(auction.bids.map(([best]) => best?.value ?? 0));
  // Stopped early enough, the solver has no bound yet.
  const solverBound = (bound / SCALE) * program.unit;
  const upperBound = solverBound >= value ? Math.min(solverBound, allServed) : allServed;
  return { winners, value, proven, upperBound };
}

/** Rounds the solution, then serves bids too small for the solver to tell from zero. */
function winnersIn({ supply, bids }: Packing, values: Float64Array): Winners {
  const stock = supply.slice();
  let column = 0;
  const rounded = bids.map((list) => {
    const first = column;
    column += list.length;
    const bid = list.find((each, at) => values[first + at]! > 0.5 && fits(stock, each));
    if (bid) take(stock, bid);
    return bid;
  });
  return rounded.map((won, bidder) => {
    if (won) return won;
    const bid = bids[bidder]!.find((each) => fits(stock, each));
    if (bid) take(stock, bid);
    return bid ?? null;
  });
}
