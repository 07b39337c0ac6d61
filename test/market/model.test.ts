import { describe, expect, it } from 'vitest';
import { legalise, objectionTo } from '../../src/kinds/registry.js';
import { factsOf, powerOfTwoAbove } from '../../src/market/model/auction.js';
import { bestFirst, monotone, worth } from '../../src/market/model/bids.js';
import { marketOf, marketsByRound } from '../../src/market/scenario/family.js';
import { bids, scenario } from '../support/markets.js';

describe('bids', () => {
  it('are worth the best true value inside a set', () => {
    const type = bids('ab:9 c:4');
    expect([[0, 1, 2], [0, 2], [0]].map((goods) => worth(type, goods))).toEqual([9, 4, 0]);
  });

  it('go best first: higher value, then fewer goods, then lower indices', () => {
    expect(bestFirst(bids('bc:2 d:0 ac:2 d:2 abc:3'))).toEqual(bids('abc:3 d:2 ac:2 bc:2'));
  });

  it('are raised to the value of a subset', () => {
    expect(monotone(bids('abc:1 ab:2 a:5 c:3'))).toEqual(bids('abc:5 ab:5 a:5 c:3'));
  });
});

describe('public facts', () => {
  it('are the largest set, the longest list and the next power of two', () => {
    expect(factsOf([bids('abc:8'), bids('a:1 b:2')])).toEqual({
      maxSetSize: 3,
      maxBids: 2,
      valueBound: 16,
    });
  });

  it.each([
    [5e-324, 1e-323],
    [Infinity, Infinity],
    [0.3, 0.5],
    [1, 2],
    [8 * (1 - 2 ** -53), 8],
    [2 ** 40 * (1 - 2 ** -53), 2 ** 40],
  ])('put the bound strictly above %d at %d', (value, bound) => {
    expect(powerOfTwoAbove(value)).toBe(bound);
  });

  it('span all of a bidder’s types, whichever is drawn', () => {
    const base = scenario([1, 1], ['a:1']);
    const varied = {
      ...base,
      bidders: [{ ...base.bidders[0], types: [bids('a:1'), bids('ab:20')] }],
    };
    const markets = [...Array(20).keys()].map((round) => marketsByRound(varied)(round + 1));
    expect(new Set(markets.map(({ bids }) => bids[0][0].value))).toEqual(new Set([1, 20]));
    expect(new Set(markets.map(({ valueBound }) => valueBound))).toEqual(new Set([32]));
  });

  it('keep known sets in file order, worthless ones too', () => {
    const known = marketOf(scenario([1, 1, 1], ['c:0 b:1 a:2'], { knowledge: 'known' }));
    expect(known.knownSets).toEqual([[[2], [1], [0]]]);
    expect(known.bids).toEqual([bids('a:2 b:1')]);
  });
});

describe('declarations', () => {
  const free = { goodCount: 3, maxBids: 2 };

  it('lose zeros and repeats, and are cut to k', () => {
    expect(legalise(bids('a:1 b:0 a:9 c:3 ab:2'), free)).toEqual(bids('c:3 ab:2'));
  });

  it('keep to known sets', () => {
    const known = { ...free, knownSets: [[0], [1]] };
    expect(legalise(bids('ab:9 b:3'), known)).toEqual(bids('b:3'));
    expect(objectionTo(bids('ab:9'), bids('a:1'), known)).toMatch(/only the values/);
  });

  it('are valued by position in a ranking', () => {
    expect(legalise(bids('a:1 ab:50 c:7'), { ...free, scores: [5, 2] })).toEqual(bids('c:5 a:2'));
  });
});
