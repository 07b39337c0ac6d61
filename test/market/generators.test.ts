import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { generators } from '../../src/market/generators/generator.js';
import { marketsByRound } from '../../src/market/scenario/family.js';
import { DEFAULT_SIZE, generateMarket } from '../../src/market/generators/registry.js';
import { nameOf } from '../../src/market/scenario/scenario.js';
import { fixture, read, refusal } from '../formats/support.js';

const upTo = (max: number) => fc.integer({ min: 1, max });
const sizes = fc.record({
  bidders: upTo(6),
  goods: upTo(20),
  maxBids: upTo(4),
  maxSetSize: upTo(8),
  supply: upTo(3),
});

/** Gives each bidder's sets, with every good as the numbers in its name. */
function forEachBidder(name: string, check: (sets: number[][][]) => void) {
  const property = fc.property(sizes, fc.nat(), (size, seed) => {
    const { bidders, goodNames } = generateMarket({ ...size, name }, seed);
    const numbers = goodNames.map((each) => each.match(/\d+/g)!.map(Number));
    for (const { types } of bidders)
      check(types[0]!.map(({ goods }) => goods.map((good) => numbers[good]!)));
  });
  fc.assert(property, { seed: 5 });
}

describe.each(generators.map(({ name }) => name))('%s', (name) => {
  test('keeps to its size', () => {
    const property = fc.property(sizes, fc.nat(), (size, seed) => {
      const { bidders, goodNames, supply } = generateMarket({ ...size, name }, seed);
      expect([bidders.length, new Set(goodNames).size]).toEqual([size.bidders, size.goods]);
      expect(supply).toEqual(Array(size.goods).fill(size.supply));
      for (const type of bidders.flatMap(({ types }) => types)) {
        expect(type.length > 0 && type.length <= size.maxBids).toBe(true);
        expect(new Set(type.map(({ goods }) => goods.join())).size).toBe(type.length);
        for (const { goods, value } of type) {
          expect(value > 0 && goods.length > 0 && goods.length <= size.maxSetSize).toBe(true);
          expect(goods.every((good, at) => good > (goods[at - 1] ?? -1) && good < size.goods)).toBe(
            true,
          );
        }
      }
    });
    fc.assert(property, { seed: 5 });
  });

  test.each([6, 7])('reaches k, d and each of %i goods', (goods) => {
    const { bidders } = generateMarket({ ...DEFAULT_SIZE, name, goods, bidders: 200 }, 1);
    const types = bidders.flatMap((bidder) => bidder.types);
    const sets = types.flat().map((bid) => bid.goods);
    expect(Math.max(...types.map(({ length }) => length))).toBe(DEFAULT_SIZE.maxBids);
    expect(Math.max(...sets.map(({ length }) => length))).toBe(DEFAULT_SIZE.maxSetSize);
    expect(new Set(sets.flat()).size).toBe(goods);
  });

  test('follows the seed, and one more bidder moves nobody else', () => {
    const draw = (bidders: number, seed: number) =>
      generateMarket({ ...DEFAULT_SIZE, name, bidders }, seed).bidders;
    expect(draw(9, 1).slice(0, 8)).toEqual(draw(8, 1));
    expect(draw(8, 11)).not.toEqual(draw(8, 1));
  });
});

test('a region is connected', () =>
  forEachBidder('regions', (sets) => {
    for (const cells of sets) {
      const reached = new Set([cells[0]!]);
      for (const [row, column] of reached) {
        for (const cell of cells) {
          if (Math.abs(cell[0]! - row!) + Math.abs(cell[1]! - column!) === 1) reached.add(cell);
        }
      }
      expect(reached.size).toBe(cells.length);
    }
  }));

test('a bidder’s routes are unbroken, and join the same two towns', () =>
  forEachBidder('paths', (routes) => {
    for (const links of routes) {
      expect(links.slice(1).map(([from]) => from)).toEqual(links.slice(0, -1).map(([, to]) => to));
    }
    expect(new Set(routes.map((links) => `${links[0]![0]}-${links.at(-1)![1]}`)).size).toBe(1);
  }));

test('a job takes consecutive slots', () =>
  forEachBidder('time-slots', (runs) => {
    for (const slots of runs) expect(slots).toEqual(runs[0]!.map((_, at) => [slots[0]![0]! + at]));
  }));

describe('a generator in a scenario', () => {
  const text = fixture('v1/generator.yaml');

  test('deals out its mix of strategies', async () => {
    const names = (await read(text)).scenario.bidders.map(({ strategy }) => nameOf(strategy));
    expect(names[1]).toBe('overbid');
    expect(names.filter((name) => name === 'underbid')).toHaveLength(3);
    expect(names.filter((name) => name === 'hide-sets')).toHaveLength(6);
    const { scenario } = await read(
      'generator: {name: decay, bidders: 3, strategies: {overbid: 0.5, decoy: 0.5}}',
    );
    expect(scenario.bidders.map(({ strategy }) => nameOf(strategy)).sort()).toEqual([
      'decoy',
      'overbid',
      'overbid',
    ]);
  });

  test('draws a market for each round only if it is fresh', async () => {
    const fresh = marketsByRound((await read(text)).scenario);
    const fixed = marketsByRound((await read(text.replace('true', 'false'))).scenario);
    expect(new Set([1, 2, 3, 2].map((round) => JSON.stringify(fresh(round).bids))).size).toBe(3);
    expect(fixed(2).bids).toEqual(fresh(1).bids);
  });

  test('follows an overriding seed', async () => {
    const overridden = await read(text, { seed: 4 });
    expect(overridden).toEqual(await read(text.replace('seed: 3', 'seed: 4')));
    expect(overridden.scenario.bidders).not.toEqual((await read(text)).scenario.bidders);
  });

  test('has located errors', async () => {
    expect(await refusal(text.replace('regions', 'region'))).toMatch(/^market:5:.*mean "regions"/);
    expect(await refusal(`${text}goods: [a]`)).toMatch(/^market:16:.*makes its own goods/);
  });
});
