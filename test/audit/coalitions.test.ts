import { describe, expect, it } from 'vitest';
import { audit } from '../../src/index.js';
import { auditOf, marketFile, replayed, scenarioFrom } from '../support/wider.js';

const gainsOf = ({ witness }) =>
  witness.members.map(
    ({ bidder, honestUtility, lyingUtility }) => `${bidder} ${honestUtility}→${lyingUtility}`,
  );

// The markets and their utilities come from brute force in separate code.
describe.each([{ budget: 1200 }, { exhaustive: true, grid: [1, 2, 3] }])('with %o', (effort) => {
  it.each([
    ['greedy', 'ab', 'a:1 b:1 | a:1', ['p2 0→1', 'p1 1→1']],
    ['serial-dictatorship', 'abc', 'a:3 | bc:2 | c:1', ['p3 0→1', 'p1 3→3']],
    ['price-update-top-first', 'ab', 'a:8 | b:1', ['p2 0→1', 'p1 8→8']],
  ])('%s in %s, %s: one does the other a free favour', async (rule, goods, text, gains) => {
    const file = marketFile(goods, text);
    const result = await auditOf(rule, file, { coalition: 2, gain: 'some', ...effort });
    expect(gainsOf(result)).toEqual(gains);
    expect(result.witness.members[0].lie).toEqual(result.witness.members[0].type);
    await replayed(result);
    const strict = await auditOf(rule, file, { coalition: 2, ...effort });
    expect(strict.verdict).toBe(effort.exhaustive ? 'none-in-grid' : 'none-found');
  });

  it('finds two who trade sacrifices under rand-exp-known', async () => {
    const file = marketFile('ab', 'a:2 ab:3 | ab:3 b:2 | b:2 a:2', { knowledge: 'known' });
    const result = await auditOf('rand-exp-known', file, {
      coalition: 2,
      notion: 'expectation',
      ...effort,
    });
    expect(gainsOf(result)).toEqual(['p1 1→1.5', 'p2 1→1.5']);
    const totals = await replayed(result);
    expect(totals.p2).toMatchObject({ utility: 1.5, honestUtility: 1 });
  });

  it('lets a member be caught only if that costs her nothing', async () => {
    const file = marketFile('ab', 'ab:2 | a:1 | b:1');
    const options = { coalition: 2, gain: 'some', ...effort };
    const verdictUnder = async (penalty) =>
      (await auditOf('greedy', file, { ...options, ...penalty })).verdict;
    expect(await verdictUnder({ ban: 1 })).toBe('manipulable');
    expect(await verdictUnder({ ban: 1, fine: 0.5 })).not.toBe('manipulable');
    expect(await verdictUnder({})).not.toBe('manipulable');
  });

  it.each([
    ['price-update', 'abc', 'c:16 | ab:5 a:3 b:3', 'universal', 3, 5],
    ['price-update-top-first', 'abc', 'c:18 | ab:3 a:2 b:2', 'universal', 2, 3],
    ['rand-poly', 'ab', 'ab:2 a:1 b:1', 'expectation', 1.5, 2],
    ['rounding', 'a', 'a:1', 'expectation', 0.0919698602928, 0.1754812653834],
  ])('%s in %s, %s: a false name pays', async (rule, goods, text, notion, honest, lying) => {
    if (effort.exhaustive && goods === 'abc') return;
    const result = await auditOf(rule, marketFile(goods, text), {
      falseNames: 1,
      notion,
      ...effort,
    });
    const { bidder, honestUtility, lyingUtility, members } = result.witness;
    expect([honestUtility, lyingUtility]).toEqual([
      expect.closeTo(honest, 10),
      expect.closeTo(lying, 10),
    ]);
    expect(members.map(({ aliasOf }) => aliasOf)).toEqual([undefined, bidder]);
    expect((await replayed(result))[bidder].utility).toBeCloseTo(lying, 10);
  });
});

it('names no member and no false name that it does not need', async () => {
  const file = marketFile('ab', 'a:10 b:4 | a:8 | b:1');
  for (const options of [{ coalition: 3 }, { coalition: 3, gain: 'some' }, { falseNames: 3 }]) {
    const result = await auditOf('optimal', file, { ...options, budget: 3000 });
    expect(gainsOf(result)).toEqual(['p1 4→10']);
  }
});

it('finds a lie that takes three, in a user’s rule, and no fewer', async () => {
  // Whoever asks only for a gets it once three do. Nobody gets anything else but her last choice.
  const rule = {
    name: 'quorum',
    allocate({ bids, supply }) {
      const asksOnlyForA = (list) => list.length === 1 && list[0].goods.join() === '0';
      const [left, quorum] = [[...supply], bids.filter(asksOnlyForA).length >= 3];
      return bids.map((list) => {
        const { goods = [] } = list.at(-1) ?? {};
        const isServed = asksOnlyForA(list) ? quorum : goods.join() === '1';
        return isServed && left[goods[0]]-- > 0 ? list.length - 1 : null;
      });
    },
  };
  const market = await scenarioFrom({
    ...marketFile('ab', 'a:2 b:1 | a:2 b:1 | a:2 b:1'),
    goods: { a: 3, b: 3 },
    knowledge: 'known',
  });
  const search = (coalition) => audit(rule, { market, coalition, grid: [1, 2] });
  expect((await search(2)).verdict).toBe('none-in-grid');
  const result = await search(3);
  expect(gainsOf(result)).toEqual(['p1 1→2', 'p2 1→2', 'p3 1→2']);
  await replayed(result, rule);
});

it('counts each deviation of a grid once', async () => {
  // Each has 3 values on one set, or nothing: 3 lies alone, 3 × 3 together, 4 × 3 under two names.
  const file = marketFile('a', 'a:1 | a:2');
  const liesOf = async (options) =>
    (await auditOf('greedy', file, { grid: [1, 2, 3], ...options })).liesTried;
  expect(await liesOf({ coalition: 2 })).toBe(2 * 3 + 9);
  expect(await liesOf({ falseNames: 1 })).toBe(2 * (3 + 12));
});

it('lets no false name pay by reshuffling a lottery for ties', async () => {
  const bidders = ['p1', 'p2', 'p3'].map((name) => ({ name, ranking: ['a'] }));
  const file = { goods: ['a'], ties: 'lottery', bidders };
  const { verdict } = await auditOf('deferred-acceptance', file, {
    falseNames: 1,
    exhaustive: true,
  });
  expect(verdict).toBe('none-in-grid');
});

it('keeps to a budget, however small', async () => {
  for (const budget of [1, 2, 7]) {
    const { liesTried } = await auditOf('greedy', marketFile('a', 'a:1 | a:1 | a:2'), {
      coalition: 2,
      gain: 'some',
      budget,
    });
    expect(liesTried).toBe(budget);
  }
});

it('puts a false name last in a lottery for ties too', async () => {
  const file = {
    goods: ['a'],
    ties: 'lottery',
    bidders: ['p1', 'p2'].map((name) => ({ name, ranking: ['a'] })),
  };
  const options = { falseNames: 1, notion: 'expectation', exhaustive: true };
  expect((await auditOf('deferred-acceptance', file, options)).verdict).toBe('none-in-grid');
  // A rule that reads no priorities gives her two tickets of three.
  const { witness } = await auditOf('random-serial-dictatorship', file, options);
  expect([witness.honestUtility, witness.lyingUtility]).toEqual([0.5, expect.closeTo(2 / 3, 12)]);
});
