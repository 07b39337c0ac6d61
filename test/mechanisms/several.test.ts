import { beforeAll, describe, expect, it } from 'vitest';
import { keyedCoins, pinnedCoins } from '../../src/market/chance/coins.js';
import { expectations } from '../../src/market/chance/expectation.js';
import { Random } from '../../src/market/chance/random.js';
import { bestSet } from '../../src/market/demand/best-set.js';
import { awardsOf } from '../../src/market/model/allocator.js';
import { range, totalValue } from '../../src/market/model/bids.js';
import { mechanisms } from '../../src/mechanisms/registry.js';
import { draft } from '../../src/mechanisms/rules/draft.js';
import { optimal } from '../../src/mechanisms/rules/optimal.js';
import { loadSolver } from '../../src/mechanisms/solver/highs.js';
import { keepsTieRule } from '../../src/mechanisms/solver/solve.js';
import { bids, market, oversold } from '../support/markets.js';
import { drawCourses, everySet, plainAuction, withWants } from '../support/several.js';

beforeAll(loadSolver);

describe('rules that ask for demand', () => {
  const pairs = range(250)
    .map((seed) => drawCourses(seed))
    .map((each) => [each, plainAuction(each)]);

  it('see the d and μ of the bids written out', () => {
    for (const [courses, plain] of pairs) {
      expect([courses.maxSetSize, courses.valueBound]).toEqual([
        plain.maxSetSize,
        plain.valueBound,
      ]);
    }
  });

  it.each([
    'greedy',
    'price-update',
    'price-update-top-first',
    'rand-poly',
    'serial-dictatorship',
    'random-serial-dictatorship',
  ])('%s gives what it gives on the bids written out, explained or not', (name) => {
    const rule = mechanisms.find((each) => each.name === name);
    pairs.forEach(([courses, plain], seed) => {
      const expected = awardsOf(rule, plain, keyedCoins([seed]));
      expect(awardsOf(rule, courses, keyedCoins([seed]))).toEqual(expected);
      expect(awardsOf(rule, courses, keyedCoins([seed]), () => {})).toEqual(expected);
    });
  });

  it.each(mechanisms.filter(({ sizes, requires }) => !sizes && !requires?.knowledge))(
    '$name gives those who each want one good what it gives on their plain lists',
    (rule) => {
      const lucky = pinnedCoins(new Map(range(9).map((at) => [`bidder-${at}`, 0])));
      // The first bidder raises the price of a beyond the second, who falls back on b.
      const outpriced = market([2, 2], ['a:60', 'a:5 b:4.5']);
      const drawn = pairs.map(([courses]) => market(courses.supply, courses.bids));
      for (const plain of [outpriced, ...drawn]) {
        const wanting = { ...plain, wants: plain.bids.map(() => 1) };
        expect(rule.allocate(wanting, lucky)).toEqual(rule.allocate(plain, lucky));
      }
    },
  );

  it('so does optimal, up to ties where its tie rule ends', () => {
    const met = new Set();
    for (const seed of range(120)) {
      const courses = drawCourses(seed, { bidders: 4, goods: 6 });
      const plain = plainAuction(courses);
      const [ours, theirs] = [courses, plain].map((each) =>
        awardsOf(optimal, each, keyedCoins([1])),
      );
      met.add(keepsTieRule(plain));
      if (keepsTieRule(plain)) expect(ours).toEqual(theirs);
      expect(totalValue(ours)).toBeCloseTo(totalValue(theirs), 9);
      expect(oversold(courses, ours)).toBe(false);
      ours.forEach((set, at) => set && expect(plain.bids[at]).toContainEqual(set));
    }
    expect(met.size).toBe(2);
  });
});

describe('a demand query', () => {
  it('finds the first affordable set, whatever the prices', () => {
    for (const seed of range(400)) {
      const {
        bids: [singles],
        wants: [wants],
        clashes,
        supply,
      } = drawCourses(seed, { bidders: 1, goods: 12 });
      const random = new Random(seed);
      const prices = supply.map(
        () => (singles[0]?.value ?? 1) * random.pick([0.1, 0.5, 0.5, 1, 1.2]),
      );
      const first = everySet(singles, wants, clashes).find(
        ({ goods, value }) => value >= goods.reduce((total, good) => total + prices[good], 0),
      );
      expect(bestSet(singles, { wants, clashes, prices })).toEqual(first ?? null);
    }
  });

  it.each([1, 0.1])('is not slowed by 200 goods that all tie at %d', (value) => {
    const singles = range(200).map((good) => ({ goods: [good], value }));
    expect(bestSet(singles, { wants: 8 }).goods).toEqual(range(8));
    const hours = range(5).map((hour) => range(40).map((at) => 40 * hour + at));
    expect(bestSet(singles, { wants: 8, clashes: hours }).goods).toEqual([0, 40, 80, 120, 160]);
  });

  it('refuses what is too hard, and states its limit', () => {
    const random = new Random(1);
    const singles = range(300).map((good) => ({ goods: [good], value: 1 }));
    const clashes = range(4000).map(() => random.subset(300, 2).toSorted((a, b) => a - b));
    expect(() => bestSet(singles, { wants: 100, clashes })).toThrow(
      /best 100 of one bidder’s 300 goods takes more than the limit of 2,000,000 steps/,
    );
  });
});

describe('draft', () => {
  const chancesIn = (auction) =>
    expectations(
      (coins) =>
        awardsOf(draft, auction, coins).flatMap((set) =>
          range(4).map((good) => +set.goods.includes(good)),
        ),
      new Random(1),
      1,
    ).map(({ value }) => Math.round(value * 3000) / 1000);

  it('gives the chances of Budish and Cantillon’s Example 1, in thirds', () => {
    const types = ['a:4 b:3 c:2 d:1', 'b:4 a:3 c:2 d:1', 'a:4 c:3 d:2 b:1'];
    expect(chancesIn(withWants([2, 2, 2, 2], types, 2))).toEqual([
      3, 3, 0, 0, 0, 3, 3, 0, 3, 0, 3, 0,
    ]);
    const lying = withWants([2, 2, 2, 2], types.with(1, types[0]), 2);
    expect(chancesIn(lying)).toEqual([2, 3, 1, 0, 2, 3, 1, 0, 2, 0, 3, 1]);
  });

  it('reverses each round, and passes over what clashes', () => {
    const type = 'a:6 b:5 c:4 d:3 e:2 f:1';
    const auction = withWants([1, 1, 1, 1, 1, 1], [type, type], 3, { clashes: [[0, 3]] });
    const listedOrder = { pick: () => 0 };
    // a; b, c; e, since d clashes with a; f; d.
    expect(awardsOf(draft, auction, listedOrder)).toEqual(bids('aef:9 bcd:12'));
  });

  it('awards only allowed sets, within supply', () => {
    for (const seed of range(100)) {
      const courses = drawCourses(seed, { goods: 7 });
      const awards = awardsOf(draft, courses, keyedCoins([seed]));
      expect(oversold(courses, awards)).toBe(false);
      awards.forEach(
        (set, at) => set && expect(plainAuction(courses).bids[at]).toContainEqual(set),
      );
    }
  });
});
