import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { countBids } from '../../src/market/model/bids.js';
import { marketOf } from '../../src/market/scenario/family.js';
import { generateMarket } from '../../src/market/generators/registry.js';
import { awardsFor } from '../../src/mechanisms/mechanism.js';
import { loadSolver } from '../../src/mechanisms/solver/highs.js';
import { quickOptimum, solve, solveWithHighs } from '../../src/mechanisms/solver/solve.js';
import { anyMarket, bruteForceOptimum, market, oversold } from '../support/markets.js';

beforeAll(loadSolver);

it('the search finds the optimum that the tie rule names', () => {
  const property = fc.property(anyMarket({ value: fc.integer({ min: 1, max: 3 }) }), (auction) => {
    expect(awardsFor(auction, quickOptimum(auction).winners)).toEqual(
      bruteForceOptimum(auction).awards,
    );
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});

it.each([
  [-9, -9],
  [0, 0],
  [11, 11],
  [-9, 11],
])('HiGHS agrees with it on values from 1e%d to ten times 1e%d', (least, most) => {
  const value = fc
    .tuple(fc.integer({ min: 100, max: 999 }), fc.integer({ min: least, max: most }))
    .map(([digits, power]) => digits * 10 ** (power - 2));
  const property = fc.property(anyMarket({ maxBidders: 8, value }), (auction) => {
    fc.pre(countBids(auction.bids) > 0);
    const solved = solveWithHighs(auction);
    expect(oversold(auction, solved.winners)).toBe(false);
    expect(solved.value / quickOptimum(auction).value).toBeCloseTo(1, 9);
  });
  fc.assert(property, { seed: 4, numRuns: 40 });
});

it('a market with no bids has the optimum 0', () => {
  expect(solve(market([1], ['', '']))).toMatchObject({ value: 0, proven: true });
});

it('an optimum that runs out of time is a range around a feasible allocation', () => {
  const size = { name: 'uniform', bidders: 600, goods: 150, maxBids: 3, maxSetSize: 8, supply: 2 };
  const auction = marketOf(generateMarket(size, 1));
  const { proven, value, upperBound, winners } = solve(auction, 1e-6);
  expect(proven).toBe(false);
  expect(oversold(auction, winners)).toBe(false);
  expect(value).toBeGreaterThan(0);
  expect(upperBound).toBeGreaterThan(value);
});
