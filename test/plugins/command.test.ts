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

test('an error from a timer that a module left behind is not taken for ours', () => {
  const rule = moduleRule('if (calls === 1) setTimeout(() => { throw new Error("late"); });');
  const { status, stderr } = bluffbox(['audit', '-m', 'rule.cjs'], {
    cwd: folderWith({ 'rule.cjs': rule }),
  });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/rule\.cjs:7: .*late/)]);
});

test.each([
  ['allocate', 'SIGINT', 130],
  ['run', 'SIGKILL', null],
] as const)('%s leaves no process after %s', async (command, signal, status) => {
  const rule = pythonRule('time.sleep(300)');
  const cwd = folderWith({ 'rule.py': rule, 'market.yaml': MARKET });
  const { child, ended } = startBluffbox([command, 'market.yaml', ...PYTHON], { cwd });
  await eventually(() => expect(wordsIn(cwd, 'pids')).toHaveLength(2));
  child.kill(signal);
  expect(await ended).toBe(status);
  await expectNoProcessLeft(cwd);
});
