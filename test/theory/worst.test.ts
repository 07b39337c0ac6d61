import { expect, test } from 'vitest';
import { WORST_CASE_DOMAIN, findWorstCase } from '../../src/commands/compare/worst.js';
import { DEFAULT_RULES } from '../../src/market/scenario/scenario.js';
import { loadBuiltIn } from '../../src/mechanisms/registry.js';
import { bluffbox, folderWith } from '../support/cli.js';

const mechanism = await loadBuiltIn('greedy');

test.each([1, 2])('for d = %d, the climb comes within 2 percent of greedy’s d + 1', (d) => {
  const domain = { ...WORST_CASE_DOMAIN, maxSetSize: d };
  const { worst } = findWorstCase(
    { mechanism },
    { rules: { ...DEFAULT_RULES, seed: d + 1 }, domain },
  );
  expect(worst!.ratio).toBeGreaterThan(0.98 * (d + 1));
  expect(worst!.ratio).toBeLessThanOrEqual(d + 1 + 1e-12);
});

test('for d = 3 too, and the saved market has the ratio that was reported', () => {
  const cwd = folderWith();
  const { worst } = bluffbox(['compare', '--worst', '-d', '3', '--save', 'worst.yaml', '--json'], {
    cwd,
  }).json();
  expect(worst.ratio).toBeGreaterThan(0.98 * 4);
  const { markets } = bluffbox(['compare', 'worst.yaml', '-m', 'greedy', '--json'], { cwd }).json();
  expect(markets[0].mechanisms).toMatchObject([{ ratio: worst.ratio, guarantee: 4 }]);
});

test('a rule that can award nothing has an infinite ratio, which ends the search', () => {
  const idle = {
    name: 'idle',
    allocate: ({ bids }: { bids: readonly unknown[] }) => bids.map(() => null),
  };
  const { worst } = findWorstCase(
    { mechanism: idle },
    { rules: DEFAULT_RULES, domain: WORST_CASE_DOMAIN },
  );
  expect(worst).toMatchObject({ ratio: Infinity, expectedWelfare: 0, marketsTried: 1 });
});
