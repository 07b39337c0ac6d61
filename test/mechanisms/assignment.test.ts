import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { keyedCoins } from '../../src/market/chance/coins.js';
import { bestFirst, countBids, range } from '../../src/market/model/bids.js';
import { servableBids } from '../../src/market/model/stock.js';
import { greedySqrt } from '../../src/mechanisms/rules/greedy-sqrt.js';
import { greedy } from '../../src/mechanisms/rules/greedy.js';
import { optimal } from '../../src/mechanisms/rules/optimal.js';
import { assign, assignAroundBundles } from '../../src/mechanisms/solver/assignment.js';
import { loadSolver } from '../../src/mechanisms/solver/highs.js';
import { searchOptimum } from '../../src/mechanisms/solver/search.js';
import { solve, solveWithHighs } from '../../src/mechanisms/solver/solve.js';
import { stepsInWords } from '../../src/report/steps.js';
import { anyMarket, bruteForceOptimum, market, oversold, won } from '../support/markets.js';
import { anyMatchingMarket } from '../support/matching.js';

beforeAll(loadSolver);

function revalued(markets, value) {
  return fc.tuple(markets, fc.infiniteStream(value)).map(([auction, values]) => ({
    ...auction,
    bids: auction.bids.map((list) =>
      bestFirst(list.map(({ goods }) => ({ goods, value: values.next().value }))),
    ),
  }));
}

it.each([
  ['rankings', anyMatchingMarket({ maxBidders: 9, maxGoods: 6 })],
  [
    'many ties',
    revalued(anyMatchingMarket({ maxBidders: 9, maxGoods: 6 }), fc.integer({ min: 1, max: 2 })),
  ],
])('the flow finds the optimum that the tie rule names, on %s', (_name, markets) => {
  const property = fc.property(markets, (auction) => {
    expect(assign(auction)).toEqual(searchOptimum(auction, Infinity));
  });
  fc.assert(property, { seed: 12, numRuns: 300 });
});

it('a flow for each of one bidder’s bundles finds the same optimum', () => {
  const markets = revalued(
    anyMatchingMarket({ maxBidders: 7, maxGoods: 5 }),
    fc.integer({ min: 1, max: 3 }),
  );
  const bundles = fc.uniqueArray(
    fc.record({
      goods: fc.subarray(range(5), { minLength: 2 }),
      value: fc.integer({ min: 1, max: 7 }),
    }),
    { minLength: 1, maxLength: 4, selector: ({ goods }) => String(goods) },
  );
  const property = fc.property(markets, bundles, fc.nat(), (plain, extra, seat) => {
    const owner = seat % plain.bids.length;
    const own = [
      ...plain.bids[owner],
      ...extra.filter(({ goods }) => goods.at(-1) < plain.supply.length),
    ];
    const auction = {
      ...plain,
      bids: servableBids({ ...plain, bids: plain.bids.with(owner, bestFirst(own)) }),
    };
    fc.pre(auction.bids[owner].some(({ goods }) => goods.length > 1));
    expect(assignAroundBundles(auction)).toEqual(searchOptimum(auction, Infinity));
  });
  fc.assert(property, { seed: 13, numRuns: 100 });
});

it.each([1e-300, 1e290])(
  'the flow agrees with HiGHS on larger markets, at the scale %d',
  (scale) => {
    const value = fc.integer({ min: 1, max: 1e6 }).map((each) => (each / 7) * scale);
    const markets = revalued(anyMatchingMarket({ maxBidders: 40, maxGoods: 12 }), value);
    const property = fc.property(markets, (auction) => {
      fc.pre(countBids(auction.bids) > 24);
      const { winners, value: found } = solve(auction);
      expect(oversold(auction, winners)).toBe(false);
      expect(found / scale).toBeCloseTo(solveWithHighs(auction).value / scale, 4);
    });
    fc.assert(property, { seed: 5, numRuns: 10 });
  },
);

it('a bundle takes a place for each of its goods in a group, in the search and in HiGHS', () => {
  const property = fc.property(anyMarket({ maxBidders: 4 }), fc.nat(3), (plain, capacity) => {
    fc.pre(countBids(plain.bids) > 0);
    const auction = {
      ...plain,
      groups: [{ name: 'g', goods: range(plain.supply.length).slice(0, 3), capacity }],
    };
    const { value } = bruteForceOptimum(auction);
    expect([solve(auction).value, solveWithHighs(auction).value]).toEqual([value, value]);
  });
  fc.assert(property, { seed: 6, numRuns: 40 });
});

function explained(mechanism, auction) {
  const steps = [];
  mechanism.allocate(auction, keyedCoins([1]), (step) => steps.push(step));
  return stepsInWords(steps, auction).join('\n');
}

it('greedy-sqrt gives an exact tie to the bidder listed first, in either order', () => {
  for (const [size, root] of [
    [2, 3],
    [3, 3],
    [2, 7],
    [5, 3],
    [6, 5],
    [1, 7],
  ]) {
    for (const value of [1, 3, 5, 11, 0.375]) {
      const pair = [
        [{ goods: range(size), value }],
        [{ goods: range(size * root * root), value: value * root }],
      ];
      for (const types of [pair, pair.toReversed()]) {
        const auction = market(Array(size * root * root).fill(1), types);
        expect(greedySqrt.allocate(auction, keyedCoins([1]))).toEqual([0, null]);
        expect(explained(greedySqrt, auction)).toMatch(/It was a tie/);
      }
    }
  }
});

it.each([
  [optimal, ['ab:0.3', 'a:0.1', 'b:0.2'], '-ab', /Rounding decided/],
  [
    optimal,
    ['ab:3', 'a:1', 'b:2'],
    'ab--',
    /A tie decided between outcomes that differ for p1, p2, p3/,
  ],
  [optimal, Array(15).fill('a:2 b:1'), `ab${'-'.repeat(13)}`, /A tie decided/],
  [optimal, ['ab:3', 'a:1', 'b:2.00001'], '-ab', undefined],
  [greedy, ['a:2', 'a:2'], 'a-', /It was a tie/],
  [greedy, ['a:2', 'a:1'], 'a-', undefined],
  [greedySqrt, ['a:1', 'ab:1.4142135623730951'], 'a-', /rounding of doubles decided/],
])('an explanation says when a tie or rounding decided (%#)', (mechanism, types, awards, words) => {
  const auction = market([1, 1], types);
  expect(won(auction, mechanism.allocate(auction, keyedCoins([1]))).join('')).toBe(awards);
  if (words) expect(explained(mechanism, auction)).toMatch(words);
  else expect(explained(mechanism, auction)).not.toMatch(/tie|rounding/i);
});
