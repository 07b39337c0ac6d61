import { beforeAll, describe, expect, it } from 'vitest';
import { keyedCoins } from '../../src/market/chance/coins.js';
import { Random } from '../../src/market/chance/random.js';
import { awardsOf } from '../../src/market/model/allocator.js';
import { bestFirst, monotone, range, sum, totalValue, worth } from '../../src/market/model/bids.js';
import { unionOf } from '../../src/market/model/bundles.js';
import { mechanisms } from '../../src/mechanisms/registry.js';
import { knapsack } from '../../src/mechanisms/rules/knapsack.js';
import { optimal } from '../../src/mechanisms/rules/optimal.js';
import { loadSolver } from '../../src/mechanisms/solver/highs.js';
import { solveWithHighs } from '../../src/mechanisms/solver/solve.js';
import { market } from '../support/markets.js';
import { jobs } from '../support/several.js';

beforeAll(loadSolver);

const bid = (goods, units, value) => ({ goods, units, value });
const run = (rule, auction) => awardsOf(rule, auction, keyedCoins([1]));
const unitsWon = (awards) => sum(awards.map((award) => award?.units[0] ?? 0));

/** The textbook table over units. */
function bestValue(supply: number, asked: number[][]) {
  const best = new Array(supply + 1).fill(0);
  for (const [units, value] of asked)
    for (let room = supply; room >= units; room--)
      best[room] = Math.max(best[room], best[room - units] + value);
  return best[supply];
}

function drawJobs(seed: number) {
  const random = new Random('jobs', seed);
  const supply = random.between(1, 40);
  const value = random.pick([
    () => random.between(1, 4),
    () => 100 + random.next(),
    () => 2 ** (20 * random.next()),
  ]);
  const asked = range(random.between(1, 14)).map(() => [random.between(1, 14), value()]);
  return { supply, asked, random };
}

describe('a set with units', () => {
  it('is inside another that has at least as many of each good', () => {
    const type = [bid([0, 1], [8, 1], 9), bid([0], [4], 5)];
    const worths = [
      [
        [0, 1],
        [8, 1],
      ],
      [
        [0, 1],
        [7, 3],
      ],
      [[0], [48]],
      [[0], [3]],
      [[0, 1], undefined],
    ];
    expect(worths.map(([goods, units]) => worth(type, goods, units))).toEqual([9, 5, 5, 0, 0]);
    expect(monotone([bid([0], [8], 1), bid([0], [4], 5)])).toEqual([
      bid([0], [8], 5),
      bid([0], [4], 5),
    ]);
  });

  it('goes by its total of units in a tie, then by lower goods', () => {
    const ordered = [
      bid([0, 1], [1, 1], 3),
      bid([0], [3], 3),
      bid([0, 1], [2, 1], 3),
      bid([0, 1], [1, 2], 3),
    ];
    expect(bestFirst(ordered.toReversed())).toEqual(ordered);
    expect(market([9, 9], [ordered]).maxSetSize).toBe(3);
  });

  it('adds up with others', () => {
    expect(unionOf([bid([0, 2], [4, 1], 3), null, bid([0, 1], [4, 2], 2)])).toEqual(
      bid([0, 1, 2], [8, 2, 1], 5),
    );
    expect(
      unionOf([
        { goods: [1], value: 1 },
        { goods: [0], value: 1 },
      ]),
    ).toEqual({ goods: [0, 1], value: 2 });
    expect(unionOf([null, null])).toBeNull();
  });
});

it.each([
  ['greedy', [0, 48, 0, 0, 16]],
  ['serial-dictatorship', [0, 48, 0, 0, 16]],
  ['optimal', [0, 0, 32, 32, 0]],
  ['knapsack', [0, 0, 32, 32, 0]],
])('%s shares out 64 GPUs, and ignores who asks for 65', (name, units) => {
  const auction = jobs(64, [
    [65, 1e9],
    [48, 100],
    [32, 70],
    [32, 70],
    [16, 10],
  ]);
  const rule = mechanisms.find((each) => each.name === name);
  expect(run(rule, auction).map((award) => award?.units[0] ?? 0)).toEqual(units);
});

describe('optimal', () => {
  it('agrees with a table over units, by search and by the solver', () => {
    for (const { supply, asked } of range(12).map(drawJobs)) {
      const [auction, best] = [jobs(supply, asked), bestValue(supply, asked)];
      expect(totalValue(run(optimal, auction))).toBeCloseTo(best, 6);
      expect(solveWithHighs(auction).value).toBeCloseTo(best, 6);
    }
  });

  it('counts the last unit of a billion', () => {
    const asked = [
      [5e8, 10],
      [5e8 + 1, 11],
      [4e8, 8],
      [4e8 + 1, 1],
    ];
    expect(solveWithHighs(jobs(1e9, asked)).value).toBe(19);
  });

  it('gives each unit a place in its group', () => {
    const groups = [{ name: 'rack', goods: [0], capacity: 5 }];
    const auction = {
      ...jobs(64, [
        [4, 5],
        [3, 4],
        [2, 2],
        [6, 50],
        [5, 1],
      ]),
      groups,
    };
    expect([solveWithHighs(auction).value, totalValue(run(knapsack, auction))]).toEqual([6, 6]);
  });
});

describe('knapsack', () => {
  it('keeps to the supply, and to nine tenths of the optimum', () => {
    let rounded = 0;
    for (const { supply, asked } of range(500).map(drawJobs)) {
      const [awards, best] = [run(knapsack, jobs(supply, asked)), bestValue(supply, asked)];
      expect(unitsWon(awards)).toBeLessThanOrEqual(supply);
      expect(totalValue(awards)).toBeGreaterThanOrEqual(0.9 * best);
      if (totalValue(awards) < best - 1e-6) rounded++;
    }
    expect(rounded).toBeGreaterThan(20);
  });

  it('is monotone: a winner still wins with a higher value or fewer units', () => {
    for (const { supply, asked, random } of range(300).map(drawJobs)) {
      run(knapsack, jobs(supply, asked)).forEach((award, at) => {
        if (!award) return;
        const [units, value] = asked[at];
        for (const factor of [1, 1.001, 1 + random.next(), 3, 1e6]) {
          const fewer = factor === 1 || random.chance(0.3) ? random.between(1, units) : units;
          expect(
            run(knapsack, jobs(supply, asked.with(at, [fewer, value * factor])))[at],
          ).not.toBeNull();
        }
      });
    }
  });

  it('copes with the smallest and largest doubles', () => {
    for (const unit of [Number.MIN_VALUE, 1e299]) {
      const asked = [
        [2, 3],
        [1, 2],
        [1, 2],
        [2, 1],
        [2, 1],
      ].map(([units, value]) => [units, value * unit]);
      expect(totalValue(run(knapsack, jobs(2, asked)))).toBe(4 * unit);
    }
  });
});
