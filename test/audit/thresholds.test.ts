import { expect, test } from 'vitest';
import { ThresholdSearch } from '../../src/audit/thresholds.js';
import { pinnedCoins } from '../../src/market/chance/coins.js';
import { generateMarket } from '../../src/market/generators/registry.js';
import { metered } from '../../src/market/model/allocator.js';
import { deviate } from '../../src/market/model/auction.js';
import { breachOf } from '../../src/market/model/form.js';
import { marketOf } from '../../src/market/scenario/family.js';
import { loadBuiltIn } from '../../src/mechanisms/registry.js';
import { market } from '../support/markets.js';

const coins = pinnedCoins(new Map());
const greedy = await loadBuiltIn('greedy');

function thresholdsIn(auction, rule, sets = 1) {
  const search = new ThresholdSearch(auction, rule, coins, sets);
  return auction.bids.map(([set], bidder) => search.thresholdOf(bidder, set));
}

test('a threshold is the rival’s bid, reached by the bidder listed first and not by the other', () => {
  expect(thresholdsIn(market([1, 1], ['a:0.3', 'a:0.7', 'b:1']), greedy)).toMatchObject([
    { value: 0.7, inclusive: true, losesAt: undefined },
    { value: 0.3, inclusive: false },
    { value: 0 },
  ]);
});

test.each([
  [{ scale: [1, 4, 9] }, [9, 4]],
  [{ points: 8 }, [4, 1]],
  [{ points: 4 }, [4, 1]],
])('under the form %o only its values are bid', (form, [first, second]) => {
  const rule = {
    allocate(auction, coins) {
      expect(auction.bids.map((bids) => breachOf(form, bids))).toEqual([undefined, undefined]);
      return greedy.allocate(auction, coins);
    },
  };
  const auction = { ...market([1], form.scale ? ['a:1', 'a:9'] : ['a:1', 'a:4']), form };
  expect(thresholdsIn(auction, rule).map(({ value }) => value)).toEqual([first, second]);
});

test('or the price, or infinite once a good is gone', async () => {
  // Each good opens at 16/12.
  const auction = market([1, 1, 1], ['ab:9', 'a:5']);
  expect(thresholdsIn(auction, await loadBuiltIn('price-update'))).toMatchObject([
    { value: 8 / 3, inclusive: true },
    { value: Infinity },
  ]);
});

test('a tie between sums falls on the right side', async () => {
  const auction = market([1, 1], ['ab:10', 'a:6', 'b:3']);
  expect(thresholdsIn(auction, await loadBuiltIn('optimal'))).toMatchObject([
    { value: 9, inclusive: true },
    { value: 7, inclusive: false },
    { value: 4, inclusive: false },
  ]);
});

test('winning may not be monotone', () => {
  const allocate = ({ bids }) => [bids[0][0].value >= 2 && bids[0][0].value < 20 ? 0 : null];
  expect(thresholdsIn(market([1], ['a:5']), { allocate })).toMatchObject([
    { value: 2, losesAt: 32 },
  ]);
});

const generated = (bidders: number, seed: number) =>
  marketOf(
    generateMarket(
      { name: 'uniform', bidders, goods: 5, maxBids: 2, maxSetSize: 3, supply: 1 },
      seed,
    ),
  );

test.each(['greedy', 'greedy-sqrt', 'optimal', 'price-update'])(
  'under %s she loses just below, wins just above, and ties as stated',
  async (name) => {
    const rule = await loadBuiltIn(name);
    const sides = [1, 2, 3, 4, 5, 6].flatMap((seed) => {
      const auction = generated(5, seed);
      return thresholdsIn(auction, rule, seed % 2 ? 1 : Infinity)
        .filter(({ value }) => value > 0 && value < Infinity)
        .map(({ bidder, goods, value, inclusive }) => {
          const wins = (factor: number) =>
            rule.allocate(deviate(auction, bidder, [{ goods, value: value * factor }]), coins)[
              bidder
            ] !== null;
          return [wins(1 - 1e-11), wins(1) === inclusive, wins(1 + 1e-11)].join();
        });
    });
    expect(new Set(sides)).toEqual(new Set(['false,true,true']));
  },
);

test('a large market takes few runs for each set, and gives the same thresholds', () => {
  const auction = generated(60, 1);
  let runs = 0;
  const coarse = thresholdsIn(
    auction,
    metered(greedy, () => runs++),
    Infinity,
  );
  expect(coarse).toEqual(thresholdsIn(auction, greedy));
  expect(runs / 60).toBeLessThan(16);
});

test.each([
  // Her own bid is the threshold, and the double just below it wins too.
  [[1, 1], ['a:1', 'a:3 b:2'], { value: 1, inclusive: true }],
  [[1, 1], ['a:3 b:2', 'a:1'], { value: 1, inclusive: false }],
  // The sums are far larger than the threshold.
  [[1, 1], ['a:1', 'a:1000000.25 b:1000000'], { value: 0.25, inclusive: true }],
  [[1, 1, 1], ['c:1000000', 'a:0.5 b:0.125', 'a:1'], { value: 0.375, inclusive: false }],
  // Any bid would win, but the sum loses a tiny one.
  [[1, 1], ['a:3 b:3', 'a:1'], { value: 0, inclusive: false }],
])('the rounding of sums does not show in a threshold: %j %j', async (supply, lists, edge) => {
  const found = thresholdsIn(market(supply, lists), await loadBuiltIn('optimal'));
  expect(found[lists.indexOf('a:1')]).toMatchObject(edge);
});
