import { expect, test } from 'vitest';
import { comparisonCsv } from '../../src/commands/compare/csv.js';
import { comparisonDocument } from '../../src/commands/compare/document.js';
import { compareOn } from '../../src/commands/compare/market.js';
import { sweep } from '../../src/commands/compare/sweep.js';
import { loadMechanism, parseScenario } from '../../src/index.js';
import { generateMarket } from '../../src/market/generators/registry.js';
import { loadSolver } from '../../src/mechanisms/solver/highs.js';
import { loadRule } from '../../src/plugins/rule.js';
import { moduleRule } from '../plugins/support.js';
import { bluffbox, folderWith } from '../support/cli.js';
import { comparisonText } from '../support/text.js';

// The optimum is 4 + 4. Greedy takes the 5. Rand-poly takes the 5 or both 4s, 6.5 on average.
const MARKET = `
goods: [x, y]
bidders:
  - {name: whole, bids: [{goods: [x, y], value: 5}]}
  - {name: left, bids: [{goods: [x], value: 4}]}
  - {name: right, bids: [{goods: [y], value: 4}]}
`;

await loadSolver();

function compare(...args: string[]) {
  const cwd = folderWith({
    'm.yaml': MARKET,
    'none.cjs': moduleRule('return [null, null, null];'),
  });
  return bluffbox(['compare', 'm.yaml', ...args], { cwd });
}

test('the document ranks every built-in rule, and says which it skipped', () => {
  const [{ optimum, mechanisms, skipped }] = comparisonDocument.parse(
    compare('--json').json(),
  ).markets;
  const named = Object.fromEntries(mechanisms.map((each) => [each.name, each]));
  const welfares = mechanisms.map(({ expectedWelfare }) => expectedWelfare.value);
  expect(optimum).toEqual({ value: 8, proven: true, upperBound: 8 });
  expect(named.greedy).toMatchObject({ ratio: 1.6, guarantee: 2, winners: 1 });
  expect(named['rand-poly']).toMatchObject({
    expectedWelfare: { value: 6.5, exact: true },
    winners: 1.5,
  });
  expect(welfares).toHaveLength(14);
  expect(welfares).toEqual(welfares.toSorted((a, b) => b - a));
  expect(skipped).toEqual([
    { name: 'rand-exp-known', reason: expect.stringContaining('known') },
    ...['deferred-acceptance', 'boston', 'top-trading-cycles', 'probabilistic-serial', 'draft'].map(
      (name) => ({ name, reason: expect.stringContaining('bundles') }),
    ),
    { name: 'knapsack', reason: expect.stringContaining('one good') },
  ]);
});

test('--max-ratio passes at the limit, and the table has bars', () => {
  const { status, stdout } = compare('-m', 'greedy,optimal,rand-exp-known', '--max-ratio', '1.6');
  expect(status).toBe(0);
  expect(stdout).toMatch(/optimal +8 +█{16} +1 +1 +2 .*\ngreedy +5 +█{10} +1\.6 +2 +1 /);
  expect(stdout).toContain('Skipped rand-exp-known: it needs public sets');
});

test('--max-ratio fails a rule that awards nothing', () => {
  const { status, stdout, stderr } = compare('-m', 'greedy,none.cjs', '--max-ratio', '2', '--csv');
  expect(status).toBe(1);
  expect(stdout).toContain('m.yaml,greedy,5,true,8,true,8,8,1.6,1.6,1.6,2,1,');
  expect(stdout).toContain('m.yaml,mine,0,true,8,true,8,8,Infinity,');
  expect(stderr).toBe('mine has a ratio of ∞ on m.yaml, above 2\n');
});

test('an unproven optimum is a range in every view', async () => {
  const size = { bidders: 300, goods: 60, maxBids: 3, maxSetSize: 6, supply: 1 };
  const rules = [await loadMechanism('greedy'), await loadMechanism('optimal')];
  const market = compareOn('big', generateMarket({ name: 'uniform', ...size }, 1), rules, 1e-6);
  const { value, proven, upperBound } = market.optimum;
  const [{ expectedWelfare, ratioRange }] = market.mechanisms;
  expect(proven).toBe(false);
  expect(upperBound).toBeGreaterThan(value);
  expect(ratioRange).toEqual([value / expectedWelfare.value, upperBound / expectedWelfare.value]);
  expect(market.skipped.map(({ name }) => name)).toEqual(['optimal']);
  const comparison = { markets: [market] } as never;
  expect(comparisonText(comparison)).toMatch(
    /^big · 300 bidders · best welfare between .*not proven/,
  );
  expect(comparisonCsv(comparison)).toContain(`,true,,false,${value},${upperBound},,`);
});

test('a market with nothing to gain has the ratio 1', async () => {
  const empty = await parseScenario('{goods: [x], bidders: [{name: a, bids: []}]}');
  const { mechanisms } = compareOn('empty', empty, [await loadMechanism('greedy')], 1);
  expect(mechanisms[0].ratio).toBe(1);
});

test('a sweep gives the mean, Student’s interval and the worst seed', async () => {
  // With one good, the first bidder gets it, where the optimum gives it to the highest.
  const generator = { name: 'uniform', bidders: 6, goods: 1, maxBids: 1, maxSetSize: 1, supply: 1 };
  const ratios = Array.from({ length: 10 }, (_, at) => {
    const values = generateMarket(generator, 5 + at).bidders.map(({ types }) => types[0][0].value);
    return Math.max(...values) / values[0];
  });
  const mean = ratios.reduce((a, b) => a + b) / 10;
  const variance = ratios.reduce((total, ratio) => total + (ratio - mean) ** 2, 0) / 9;
  const margin = 2.262 * Math.sqrt(variance / 10);

  const rule = await loadRule({ kind: 'built-in', name: 'serial-dictatorship' });
  const plan = { generators: [generator], knowledge: 'unknown', seed: 5, seeds: 10 } as const;
  const { sweeps } = await sweep(plan, [rule], { workers: 1 });
  const [{ meanRatio, worstRatio }] = sweeps[0].mechanisms;
  expect(meanRatio).toEqual({
    value: expect.closeTo(mean, 9),
    interval: [expect.closeTo(Math.max(1, mean - margin), 9), expect.closeTo(mean + margin, 9)],
  });
  const worst = Math.max(...ratios);
  expect(worstRatio).toMatchObject({ value: worst, seed: 5 + ratios.indexOf(worst) });
  const comparison = { markets: [], sweeps } as never;
  expect(comparisonCsv(comparison)).toContain(`uniform,10,serial-dictatorship,${meanRatio.value},`);
  expect(comparisonText(comparison)).toContain('uniform · 10 seeds');
});
