import { countBids, sum } from '../../market/model/bids.js';
import type { Winners } from '../mechanism.js';
import { Stock, servableBids } from '../../market/model/stock.js';
import { byValue, greedyPass } from '../parts/greedy-pass.js';
import { assign } from './assignment.js';
import { maximise } from './highs.js';
import { SCALE, packingProgram, type Packing } from './packing.js';
import { searchOptimum } from './search.js';

/** Up to this many bids, the search always finishes and the tie rule holds. */
export const TIE_RULE_BIDS = 24;

// Beyond that, a short search is still worth trying: it costs less than one solver call.
const SEARCH_BIDS = 64;
const SEARCH_NODES = 4000;
const QUICK_ASSIGNMENT_BIDS = 2000;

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

function provenBy(winners: Winners): Optimum {
  const value = valueOf(winners);
  return { winners, value, proven: true, upperBound: value };
}

function isAssignment({ bids }: Packing): boolean {
  return bids.every((list) => list.every(({ goods }) => goods.length === 1));
}

/** Otherwise the solver may return any of several optima. */
export function keepsTieRule(auction: Packing): boolean {
  return countBids(auction.bids) <= TIE_RULE_BIDS || isAssignment(auction);
}

/** The optimum if it costs next to nothing. It needs no solver. */
export function quickOptimum(auction: Packing): Optimum | undefined {
  const count = countBids(auction.bids);
  if (count <= TIE_RULE_BIDS) return provenBy(searchOptimum(auction, Infinity)!);
  if (count <= QUICK_ASSIGNMENT_BIDS && isAssignment(auction)) return provenBy(assign(auction));
  const winners = count <= SEARCH_BIDS ? searchOptimum(auction, SEARCH_NODES) : undefined;
  return winners && provenBy(winners);
}

/** A time limit makes the result depend on load, so `allocate` never passes one. */
export function solve(auction: Packing, seconds?: number): Optimum {
  const quick = quickOptimum(auction);
  if (quick) return quick;
  // The solver scales by the top value, which must not be that of a bid that cannot win.
  const servable = { ...auction, bids: servableBids(auction) };
  return isAssignment(servable) ? provenBy(assign(servable)) : solveWithHighs(servable, seconds);
}

export function solveWithHighs(auction: Packing, seconds?: number): Optimum {
  const program = packingProgram(auction);
  const { values, proven, bound } = maximise(program, seconds ? { time_limit: seconds } : {});
  const found = winnersIn(auction, values);
  if (proven) return provenBy(found);

  const greedy = greedyPass(auction, auction.bids, byValue);
  const winners = valueOf(greedy) > valueOf(found) ? greedy : found;
  const value = valueOf(winners);
  const allServed = sum(auction.bids.map(([best]) => best?.value ?? 0));
  // Stopped early enough, the solver has no bound yet.
  const solverBound = (bound / SCALE) * program.unit;
  const upperBound = solverBound >= value ? Math.min(solverBound, allServed) : allServed;
  return { winners, value, proven, upperBound };
}

/** Rounds the solution, then serves bids too small for the solver to tell from zero. */
function winnersIn(auction: Packing, values: Float64Array): Winners {
  const { bids } = auction;
  const stock = new Stock(auction);
  let column = 0;
  const rounded = bids.map((list) => {
    const first = column;
    column += list.length;
    const bid = list.find((each, at) => values[first + at]! > 0.5 && stock.fits(each));
    if (bid) stock.take(bid);
    return bid;
  });
  return rounded.map((won, bidder) => {
    if (won) return won;
    const bid = bids[bidder]!.find((each) => stock.fits(each));
    if (bid) stock.take(bid);
    return bid ?? null;
  });
}
