import { describe, expect, it } from 'vitest';
import { forEachBranch } from '../../src/market/chance/branches.js';
import { keyedCoins, pinnedCoins } from '../../src/market/chance/coins.js';
import { asChance, expectations } from '../../src/market/chance/expectation.js';
import { Random } from '../../src/market/chance/random.js';

function branchesOf(play, limit?) {
  const found = [];
  const visit = (result, branch) =>
    found.push({ result, chance: branch.chance(), draws: branch.draws() });
  return forEachBranch(play, visit, limit) ? found : undefined;
}

describe('keyed coins', () => {
  it('give a label one draw, whatever was asked before', () => {
    const coins = keyedCoins([1]);
    coins.uniform('other');
    expect(coins.uniform('x')).toBe(keyedCoins([1]).uniform('x'));
  });

  it('tell the seeds 1 and 11 apart, and are even over neighbouring seeds', () => {
    const draws = [...Array(4000).keys()].map((seed) => keyedCoins([seed]).uniform('x'));
    expect(draws[1]).not.toBe(draws[11]);
    const bothLow = draws.filter((draw, at) => draw < 0.5 && draws[at + 1] < 0.5).length;
    expect(Math.abs(bothLow - 1000)).toBeLessThan(120);
  });

  it('obey a pinned draw', () => {
    const coins = keyedCoins([1], new Map([['x', 0.5]]));
    expect([coins.flip('x', 0.5), coins.flip('x', 0.51), coins.pick('x', 3)]).toEqual([
      false,
      true,
      1,
    ]);
  });
});

describe('enumeration', () => {
  it('treats a label that is asked twice as one draw', () => {
    const branches = branchesOf((coins) => `${coins.flip('x', 0.25)} ${coins.pick('x', 2)}`);
    expect(Object.fromEntries(branches.map(({ result, chance }) => [result, chance]))).toEqual({
      'true 0': 0.25,
      'false 0': 0.25,
      'false 1': 0.5,
    });
  });

  it('meets every pick once, with draws that lead back to it', () => {
    for (const count of [3, 49, 107]) {
      const branches = branchesOf((coins) => coins.pick('x', count));
      expect(branches.map(({ result }) => result)).toEqual([...Array(count).keys()]);
      for (const { result, draws } of branches)
        expect(pinnedCoins(draws).pick('x', count)).toBe(result);
    }
  });

  it('has no branch for a sure thing', () => {
    expect(branchesOf((coins) => [coins.flip('x', 0), coins.flip('y', 1)])).toHaveLength(1);
  });
});

describe('expectations', () => {
  const heads = (flips) => (coins) => [
    [...Array(flips).keys()].filter((at) => coins.flip(`c${at}`, 0.25)).length,
  ];

  it('are exact on 4,096 branches', () => {
    expect(expectations(heads(12), new Random(1), 10)).toEqual([{ value: 3, exact: true }]);
  });

  it('are sampled beyond that, with intervals that cover about 95% of the time', () => {
    const estimates = [...Array(200).keys()].map(
      (seed) => expectations((coins) => [coins.uniform('u')], new Random(seed), 100)[0],
    );
    const covering = estimates.filter(
      ({ interval }) => interval[0] <= 0.5 && 0.5 <= interval[1],
    ).length;
    expect(covering).toBeGreaterThanOrEqual(180);
    expect(covering).toBeLessThan(200);
    expect(expectations(heads(13), new Random(1), 100)[0].exact).toBe(false);
  });

  it('do not call a chance zero because no sample showed it', () => {
    // Wilson's interval for 0 of 100 is 0 to 0.0370.
    expect(asChance({ value: 0, exact: false, samples: 100 }).interval[1]).toBeCloseTo(0.037, 4);
  });
});
