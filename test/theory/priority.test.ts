import { beforeAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { Arena } from '../../src/arena/arena.js';
import { paperScenario } from '../../src/commands/paper/evidence.js';
import { priorityMechanisms, testPriority } from '../../src/commands/priority/priority.js';
import { scenarioDocument } from '../../src/formats/scenario/write.js';
import { loadBuiltIn } from '../../src/mechanisms/registry.js';
import { loadSolver } from '../../src/mechanisms/solver/highs.js';
import { embeddedScenario } from '../../src/report/documents/parts.js';
import {
  checkFamilySize,
  comparisonMarket,
  priorityFamilies,
} from '../../src/theory/priority-families.js';
import { bluffbox } from '../support/cli.js';

beforeAll(loadSolver);

test.each(priorityFamilies)('$name: every priority rule does badly or invites a lie', (family) => {
  const rules = priorityMechanisms(family);
  expect(rules.length).toBeGreaterThan(1);
  for (const size of [2, 3, 5]) {
    for (const rule of rules) {
      const { outcome, ratio, scenario } = testPriority(
        rule,
        family.instances(size),
        family.bound(size),
      );
      expect(outcome).not.toBe('neither');
      const { bidders, welfare } = new Arena(scenario, rule).playRound()!;
      if (outcome === 'lie') {
        expect(bidders.some(({ utility, honestUtility }) => utility > honestUtility)).toBe(true);
      } else {
        // In the main markets, the optimum gives each bidder one good.
        const optimum = size * (family.takes === 'bids' ? 1 : size * size + 0.01);
        expect(ratio).toBeCloseTo(optimum / welfare, 9);
        expect(ratio).toBeGreaterThanOrEqual(0.99 * (family.takes === 'bids' ? size : size / 2));
      }
    }
  }
  expect(() => checkFamilySize(family, family.maxSize + 1)).toThrow(`from 2 to ${family.maxSize}`);
});

test('a rule that sees all bids at once escapes Corollary 1', async () => {
  const family = priorityFamilies.find(({ name }) => name === 'corollary-1')!;
  expect(
    testPriority(await loadBuiltIn('optimal'), family.instances(3), family.bound(3)),
  ).toMatchObject({ outcome: 'neither', ratio: 1 });
});

test.each([2, 4, 9])(
  'section 5.2, m = %d: hiding her small bid gets her m − ½, not 1',
  async (m) => {
    const { bidders } = new Arena(
      comparisonMarket(m),
      await loadBuiltIn('best-of-two'),
    ).playRound()!;
    expect(bidders[0]).toMatchObject({ utility: m - 0.5, honestUtility: 1, caught: false });
  },
);

test.each(['theorem-15', 'corollary-1', 'theorem-16', 'section-5-2'])(
  'the bundled %s is what generate makes',
  async (name) => {
    const generated = embeddedScenario.parse(parse(bluffbox(['generate', name]).stdout));
    const bundled = { ...(await paperScenario(name)), description: undefined };
    expect(scenarioDocument(bundled)).toEqual(scenarioDocument(generated));
  },
);
