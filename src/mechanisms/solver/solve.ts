import { powerOfTwoAbove } from '../../market/model/auction.js';
import { countBids, sum, totalValue } from '../../market/model/bids.js';
import { anyWantsSeveral, hasMinimums } from '../../market/model/terms.js';
import { isWhollyOpen, openPartOf, withFixedPlaces } from '../../market/placing/open-part.js';
import type { Packing } from '../../market/terms/term.js';
import type { Winners } from '../mechanism.js';
import { writtenOut } from '../../market/demand/wants.js';
import { bundleSize, valued } from '../../market/model/bundles.js';
import { servableBids } from '../../market/model/stock.js';
import { contendingBids, greedyByDemand } from '../parts/demand.js';
import { byValue, greedyPass } from '../parts/greedy-pass.js';
import { assign, assignAroundBundles } from './assignment.js';
import { PLACEMENT_TIE_RULE_BIDS, bestPlacement, quickPlacement } from './placement.js';
import { SCALE, maximiseExactly, packingProgram, winnersIn } from './packing.js';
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

function provenBy(winners: Winners): Optimum {
  const value = totalValue(winners);
  return { winners, value, proven: true, upperBound: value };
}

function isAssignment(auction: Packing): boolean {
  if (anyWantsSeveral(auction)) return false;
  return auction.bids.every((list) => list.every((bid) => bundleSize(bid) === 1));
}

/** Otherwise the solver may return any of several optima. */
export function keepsTieRule(auction: Packing): boolean {
  if (hasMinimums(auction))
    return (
      !(auction.mayClose ?? auction.clashes) || countBids(auction.bids) <= PLACEMENT_TIE_RULE_BIDS
    );
  const bids = auction.wants ? writtenOut(auction, TIE_RULE_BIDS) : auction.bids;
  return (bids !== undefined && countBids(bids) <= TIE_RULE_BIDS) || isAssignment(auction);
}

/** Solves what bars and fixed places leave open. */
function withTerms<T extends Optimum | undefined>(
  market: Packing,
  solveOpen: (open: Packing) => T,
): T {
  if (isWhollyOpen(market)) return solveOpen(market);
  const found = solveOpen(openPartOf(market));
  if (!found) return found;
  const winners = withFixedPlaces(market, found.winners);
  const value = totalValue(winners);
  const upperBound = found.proven ? value : found.upperBound + value - found.value;
  return { ...found, winners, value, upperBound };
}

/** The optimum if it costs next to nothing. It needs no solver. */
export function quickOptimum(market: Packing): Optimum | undefined {
  return withTerms(market, solveQuickly);
}

/** A time limit makes the result depend on load, so `allocate` never passes one. Minimums take none. */
export function solve(market: Packing, seconds?: number): Optimum {
  return withTerms(market, (open) => solveOpenPart(open, seconds));
}

/**
 * With one award each: the most bidders who count (1) are served, and then welfare is
 * highest. That is the optimum once their bids are raised by more than all welfare.
 */
export function solveServing(auction: Packing, counts: readonly number[]): Winners {
  const bonus = powerOfTwoAbove(sum(auction.bids.map(([best]) => best?.value ?? 0)));
  const bids = auction.bids.map((list, at) =>
    list.map((bid) => valued(bid, bid.value + bonus * counts[at]!)),
  );
  return solve({ ...auction, wants: undefined, clashes: undefined, bids }).winners.map(
    (bid, at) => bid && auction.bids[at]![bids[at]!.indexOf(bid)]!,
  );
}

function solveQuickly(auction: Packing): Optimum | undefined {
  if (hasMinimums(auction)) {
    const placed = quickPlacement(auction);
    return placed && provenBy(placed);
  }
  if (auction.wants) {
    const bids = writtenOut(auction, SEARCH_BIDS);
    return bids && solveQuickly({ ...auction, wants: undefined, bids });
  }
  const count = countBids(auction.bids);
  if (count <= TIE_RULE_BIDS) return provenBy(searchOptimum(auction, Infinity)!);
  if (count <= QUICK_ASSIGNMENT_BIDS && isAssignment(auction)) return provenBy(assign(auction));
  const winners = count <= SEARCH_BIDS ? searchOptimum(auction, SEARCH_NODES) : undefined;
  return winners && provenBy(winners);
}

function solveOpenPart(auction: Packing, seconds?: number): Optimum {
  const quick = solveQuickly(auction);
  if (quick) return quick;
  if (hasMinimums(auction)) return provenBy(bestPlacement(auction));
  // The solver scales by the top value, which must not be that of a bid that cannot win.
  const servable = { ...auction, bids: servableBids(auction) };
  const winners = isAssignment(servable) ? assign(servable) : assignAroundBundles(servable);
  return winners ? provenBy(winners) : solveWithHighs(servable, seconds);
}

export function solveWithHighs(auction: Packing, seconds?: number): Optimum {
  const program = packingProgram(auction);
  const { values, proven, bound } = maximiseExactly(auction, program, seconds);
  const found = winnersIn(auction, program, values);
  if (proven) return provenBy(found);

  const greedy = auction.wants
    ? greedyByDemand(auction)
    : greedyPass(auction, auction.bids, byValue);
  const winners = totalValue(greedy) > totalValue(found) ? greedy : found;
  const value = totalValue(winners);
  const allServed = sum(contendingBids(auction).map(([best]) => best?.value ?? 0));
  // Stopped early enough, the solver has no bound yet.
  const solverBound = (bound / SCALE) * program.unit;
  const upperBound = solverBound >= value ? Math.min(solverBound, allServed) : allServed;
  return { winners, value, proven, upperBound };
}
