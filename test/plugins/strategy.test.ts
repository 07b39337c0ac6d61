import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseScenario, run, type Mechanism } from '../../src/index.js';
import { guarded } from '../../src/plugins/rule.js';
import { loadStrategy } from '../../src/plugins/strategy.js';
import { ROOT, bluffbox, folderWith } from '../support/cli.js';
import { MARKET } from './support.js';

async function play(exported: string, timeoutSeconds?: number, mechanism?: Mechanism) {
  const file = join(folderWith({ 'mine.cjs': `module.exports = ${exported};` }), 'mine.cjs');
  const text = MARKET.replace('name: bob,', 'name: bob, strategy: {external: mine},');
  const strategies = [await loadStrategy(file, timeoutSeconds)];
  return run(await parseScenario(text, { rounds: 2 }), { strategies, mechanism });
}

test('the example escalates until it is caught', () => {
  // North's 11 loses to east's 12. Her 13.75 wins, and is caught.
  const strategy = `north=${join(ROOT, 'examples/strategy.ts')}`;
  const { rounds } = bluffbox(['run', 'lecture', '-s', strategy, '--rounds', '3', '--json']).json();
  const north = rounds.map(({ bidders: [{ declared, caught }] }) => [declared[0].value, caught]);
  expect(north).toEqual([
    [11, false],
    [13.75, true],
    [11, false],
  ]);
});

test('changing its view does not change the truth', async () => {
  const { totals } = await play('{ declare(view) { view.type[0].value = 9; return view.type; } }');
  expect(totals[1]).toMatchObject({ name: 'bob', utility: 0, timesCaught: 1 });
});

test('a rule that hangs inside whatIf is blamed, and not the strategy', async () => {
  const looping = {
    name: 'looping',
    allocate() {
      for (;;);
    },
  };
  const played = play('{ declare: (view) => view.whatIf(view.type) }', 0.2, guarded(looping, 0.3));
  await expect(played).rejects.toThrow('the rule "looping" hung');
});

test.each([
  ['{}', /must be \{ name, declare/],
  ['{ create: () => ({}) }', /create\(\) must return/],
  ['{ create() { throw new Error("boom"); } }', /"mine" failed: boom \(.*mine\.cjs:1\)/],
  ['{ declare: () => [], learn() { throw new Error("late"); } }', /failed: late/],
  ['{ declare() { process.exit(0); } }', /process\.exit/],
  ['{ declare() { for (;;); } }', /hung for 0.2 s/],
  ['{ async declare() { throw 1; } }', /must be synchronous/],
  ['{ declare: () => [{ goods: [0], value: NaN }] }', /"value" in its bid 1 is NaN/],
  ['{ declare: () => [{ goods: ["a"], value: 1 }] }', /"goods" in its bid 1 .* by their indices/],
  ['{ declare: () => [{ goods: [2], value: 1 }] }', /beyond the 2/],
  ['{ declare: ({ type }) => [type[0], type[0]] }', /a set twice/],
  ['{ declare: ({ type }) => [...type, { goods: [0, 1], value: 1 }] }', /not allowed/],
  ['{ declare: (view) => view.whatIf("x") }', /not a list of/],
])('%s is refused', async (exported, message) => {
  const error = await play(exported, /for \(/.test(exported) ? 0.2 : undefined).catch((e) => e);
  expect(error).toMatchObject({ name: 'InputError', message: expect.stringMatching(message) });
});
