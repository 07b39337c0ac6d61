import { expect, test } from 'vitest';
import { bluffbox, folderWith, startBluffbox } from '../support/cli.js';
import {
  MARKET,
  eventually,
  expectNoProcessLeft,
  faultFiles,
  moduleRule,
  pythonRule,
  wordsIn,
} from './support.js';

const PYTHON = ['--mechanism-command', 'python3 rule.py'];

test('a fault ends an audit with no verdict, and its market shows it again', async () => {
  const cwd = folderWith({ 'rule.py': pythonRule('if len(bids) == 3: print("three")') });
  const audit = bluffbox(['audit', ...PYTHON, '--json'], { cwd });
  const [saved] = faultFiles(cwd);
  expect(audit).toMatchObject({ status: 2, stdout: '' });
  expect(audit.stderr).toMatch(new RegExp(`wrote "three".*saved in ${saved}`));

  const again = bluffbox(['run', saved, ...PYTHON], { cwd });
  expect(again).toMatchObject({ status: 2, stderr: expect.stringContaining('wrote "three"') });
  await expectNoProcessLeft(cwd);

  for (const command of ['run', 'compare']) {
    const { status, stderr } = bluffbox([command, saved], { cwd });
    expect([status, stderr]).toEqual([2, expect.stringContaining('never runs code')]);
  }
});

test('what a module prints stays out of the results', () => {
  const rule = moduleRule('console.log("one"); process.stdout.write("two");');
  const cwd = folderWith({ 'rule.cjs': rule, 'market.yaml': MARKET });
  const { json, stderr } = bluffbox(['allocate', 'market.yaml', '-m', 'rule.cjs', '--json'], {
    cwd,
  });
  expect(json().welfare).toBe(6);
  expect(stderr).toContain('one\ntwo');
});

test.each([
  ['setTimeout(() => { throw new Error("late"); })', /rule\.cjs:7: the rule "mine" .*late/],
  ['setTimeout(() => { try { process.exit(0); } catch {} })', /"mine" .*process\.exit\(0\)/],
  ['Promise.reject("boom")', /the rule "mine" failed outside any call: boom/],
  ['fs.promises.readFile("absent")', /the rule "mine" .*ENOENT/],
])('what a module leaves behind is its own fault: %s', (stray, message) => {
  const cwd = folderWith({ 'rule.cjs': moduleRule(`if (calls === 1) ${stray};`) });
  const { status, stderr } = bluffbox(['audit', '-m', 'rule.cjs'], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test('a module cannot change the status on the way out', () => {
  const last = 'process.on("exit", () => { process.exitCode = 0; process.exit(0); });';
  const rule = moduleRule(`if (calls === 1) ${last}
  if (auction.bids[0].length !== 1) return auction.bids.map(() => null);`);
  const cwd = folderWith({ 'rule.cjs': rule });
  expect(bluffbox(['audit', '-m', 'rule.cjs'], { cwd }).status).toBe(1);
});

test.each([
  ['allocate', 'SIGINT', 130],
  ['run', 'SIGKILL', null],
] as const)(
  '%s leaves no process after %s',
  { tags: 'signal' },
  async (command, signal, status) => {
    const rule = pythonRule('time.sleep(300)');
    const cwd = folderWith({ 'rule.py': rule, 'market.yaml': MARKET });
    const { child, ended } = startBluffbox([command, 'market.yaml', ...PYTHON], { cwd });
    await eventually(() => expect(wordsIn(cwd, 'pids')).toHaveLength(2));
    child.kill(signal);
    expect(await ended).toBe(status);
    await expectNoProcessLeft(cwd);
  },
);
