import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { loadProcessMechanism, parseScenario, run } from '../../src/index.js';
import { guarded } from '../../src/plugins/rule.js';
import { Timeline } from '../../src/tui/model/timeline.js';
import { bluffbox, folderWith } from '../support/cli.js';
import { moduleRule, pythonRule } from './support.js';

const TEAMS = `
goods: [gpu]
bidders:
  - {name: a, bids: [{goods: [gpu], value: 10}]}
  - {name: b, bids: [{goods: [gpu], value: 6}]}
`;
const REFUSAL = /must keep no state from call to call/;

/** The first team wins, except in the calls that `favoursSecond` picks by their number. */
function counting(favoursSecond: (call: number) => boolean) {
  let calls = 0;
  return { name: 'counting', allocate: () => (favoursSecond(++calls) ? [null, 0] : [0, null]) };
}

test.each([
  ['credits that run out', (call: number, limit: number) => call > limit],
  ['one special round', (call: number, limit: number) => call === limit],
])('a rule with %s gives right totals or none', async (_, favoursSecond) => {
  const scenario = await parseScenario(TEAMS, { rounds: 100 });
  let refusals = 0;
  for (let limit = 1; limit <= 300; limit += 7) {
    const mechanism = counting((call) => favoursSecond(call, limit));
    const result = await run(scenario, { mechanism }).catch((error) => error);
    if (result instanceof Error) {
      expect(result.message).toMatch(REFUSAL);
      refusals++;
    } else {
      expect(limit).toBeGreaterThan(100);
      expect(result.totals.map(({ utility }) => utility)).toEqual([1000, 0]);
    }
  }
  expect(refusals).toBeGreaterThan(14);
});

test('the screen stops at such a rule too', async () => {
  const scenario = await parseScenario(TEAMS, { rounds: 300 });
  const mechanism = guarded(counting((call) => call > 200));
  const timeline = new Timeline({ scenario, mechanism, strategies: [] });
  expect(() => {
    while (timeline.step());
  }).toThrow(REFUSAL);
});

test('so does a run of a process', async () => {
  const folder = folderWith({ 'rule.py': pythonRule('if calls > 201: awards = [None, 0]') });
  const mechanism = await loadProcessMechanism(`python3 "${join(folder, 'rule.py')}"`);
  onTestFinished(() => mechanism.close());
  const scenario = await parseScenario(TEAMS, { rounds: 300 });
  await expect(run(scenario, { mechanism })).rejects.toThrow(REFUSAL);
});

test('and a sweep', () => {
  const rule = moduleRule('if (calls > 200) return auction.bids.map(() => null);');
  const args = ['compare', '--generator', 'uniform', '-m', 'rule.cjs'];
  const { status, stderr } = bluffbox(args, { cwd: folderWith({ 'rule.cjs': rule }) });
  expect([status, stderr]).toEqual([2, expect.stringMatching(REFUSAL)]);
});
