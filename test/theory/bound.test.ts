import { beforeAll, expect, test } from 'vitest';
import { paperScenario } from '../../src/commands/paper/evidence.js';
import { familyOf } from '../../src/market/scenario/family.js';
import { DEFAULT_VERIFIER } from '../../src/market/scenario/scenario.js';
import { loadSolver } from '../../src/mechanisms/solver/highs.js';
import { boundOf } from '../../src/theory/bound/bound.js';
import { RULE_CLASSES, profilesOf, type RuleClass } from '../../src/theory/bound/profiles.js';
import { recheck } from '../../src/theory/bound/recheck.js';
import { verifierFor } from '../../src/verifier/verifier.js';
import { bluffbox } from '../support/cli.js';
import { VERIFIERS, bestRatios, drawDomains, scenarioFor, type Domains } from './brute-force.js';

beforeAll(loadSolver);

const ratioOn = (domains: Domains, ruleClass: RuleClass, verifier = DEFAULT_VERIFIER) =>
  boundOf(familyOf(scenarioFor(domains)), ruleClass, verifier).ratio;
const NO_VERIFIER = { ...DEFAULT_VERIFIER, mode: 'none' } as const;
/** Two bidders who each value the one good at any of these values. */
const oneGood = (...values: number[]): Domains =>
  [0, 1].map(() => values.map((value) => [{ set: 1, value }]));

test.each([
  ['theorem-12', 'deterministic', 1.990099],
  ['theorem-13', 'universal', 1.248744],
  ['theorem-14', 'expectation', 1.09017],
] as const)('%s: the best %s rule has the ratio %d', async (file, ruleClass, ratio) => {
  const scenario = await paperScenario(file);
  expect(boundOf(familyOf(scenario), ruleClass, scenario.verifier).ratio).toBeCloseTo(ratio, 6);
});

test('the command prints the rule, and calls the ratio in expectation a lower bound', () => {
  const { status, stdout } = bluffbox(['bound', 'paper/theorem-14', '--class', 'expectation']);
  expect(status).toBe(0);
  expect(stdout).toMatch(/1\.090170[^]*lower\sbound[^]*bidder-1 \{b\}, bidder-2 \{a\}/);
});

test('all three classes agree with brute force on random tiny families', () => {
  let [aboveOne, allDiffer] = [0, 0];
  for (let seed = 0; seed < 300; seed++) {
    const domains = drawDomains(
      seed,
      [
        [2, 2],
        [3, 1],
        [2, 2],
        [2, 1, 2],
        [2, 3],
      ][seed % 5]!,
      2,
    );
    const verifier = VERIFIERS[seed % 4]!;
    const best = bestRatios(domains, verifier);
    // Most families allow the optimum itself, and a few of those are enough.
    if (best.deterministic === 1 && seed > 10) continue;
    for (const ruleClass of RULE_CLASSES)
      expect(ratioOn(domains, ruleClass, verifier), `${ruleClass}, seed ${seed}`).toBeCloseTo(
        best[ruleClass],
        6,
      );
    aboveOne += Number(best.deterministic > 1.001);
    allDiffer += Number(
      best.deterministic > best.universal + 0.001 && best.universal > best.expectation + 0.001,
    );
  }
  expect(aboveOne).toBeGreaterThan(30);
  expect(allDiffer).toBeGreaterThan(5);
});

test.each(RULE_CLASSES)('%s: a family in which nobody bids has the ratio 1', (ruleClass) => {
  expect(ratioOn([[[], []], [[]]], ruleClass)).toBe(1);
});

test.each(RULE_CLASSES)('%s: the unit of value does not matter', (ruleClass) => {
  // Unchecked, a claim of 3 must not beat a claim of 1: a fixed winner, or a fair coin.
  const expected = ruleClass === 'deterministic' ? 3 : 1.5;
  for (const unit of [1e-12, 1, 1e12])
    expect(ratioOn(oneGood(unit, 3 * unit), ruleClass, NO_VERIFIER)).toBeCloseTo(expected, 6);
});

test('a fine far above every value deters as expulsion does', () => {
  const verifier = { ...DEFAULT_VERIFIER, fine: 1e30, ban: 0 };
  expect(ratioOn(oneGood(1, 3), 'expectation', verifier)).toBeCloseTo(1, 6);
});

test('a ratio beyond the solver’s precision is refused, not guessed', () => {
  expect(ratioOn(oneGood(1, 1e4), 'deterministic', NO_VERIFIER)).toBeCloseTo(1e4, 6);
  expect(() => ratioOn(oneGood(1, 1e13, 1e14), 'deterministic', NO_VERIFIER)).toThrow(
    /too far apart/,
  );
});

test.each(RULE_CLASSES)('%s: a large family is refused with its size', (ruleClass) => {
  expect(() => ratioOn(drawDomains(1, Array(12).fill(10), 3), ruleClass)).toThrow(
    /too large.*1,000,000,000,000, above the limit/,
  );
  expect(() => ratioOn(Array(500).fill([[{ set: 1, value: 1 }]]), ruleClass)).toThrow(
    /too large.* 500, above the limit/,
  );
});

test('the re-check rejects a rule that oversells, loses chance or invites a lie', async () => {
  const profiles = profilesOf(familyOf(await paperScenario('theorem-13')));
  const check = (first: (number | null)[], second: (number | null)[], chance = 1) =>
    recheck(
      profiles,
      [[{ chance, awards: first }], [{ chance, awards: second }]],
      'deterministic',
      verifierFor(DEFAULT_VERIFIER),
    );
  expect(check([0, null], [0, null])).toEqual([1, 2.99 / 2]);
  expect(() => check([0, 0], [0, null])).toThrow('oversells');
  expect(() => check([0, null], [0, null], 0.9)).toThrow('add up');
  expect(() => check([0, null], [1, 0])).toThrow('a lie pays');
});
