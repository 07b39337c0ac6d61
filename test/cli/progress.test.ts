import { expect, test, vi } from 'vitest';
import { folderWith, startBluffbox } from '../support/cli.js';

const STUCK = `export default {
  name: 'stuck',
  allocate() { Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0); },
};`;

test('progress reaches a log, even while one call of a rule holds up the command', async () => {
  const cwd = folderWith({ 'stuck.mjs': STUCK });
  const stuck = ['-m', './stuck.mjs', '--rule-timeout', '60'];
  const cases = [
    [['allocate', 'lecture', ...stuck], /working on lecture/],
    [['compare', 'lecture', ...stuck], /lecture: measuring stuck, rule 1 of 1/],
    [['audit', ...stuck], /trying the first lies/],
    [['run', 'lecture', '--rounds', '1000000'], /[\d,]+ of 1,000,000 rounds · .+ left/],
  ] as const;
  await Promise.all(
    cases.map(async ([args, text]) => {
      const { output } = startBluffbox([...args], { cwd });
      const line = new RegExp(`^\\[\\d+:\\d\\d\\] ${text.source}\\n`, 'm');
      await vi.waitFor(() => expect(output.stderr).toMatch(line), { timeout: 40_000 });
      expect(output.stdout).toBe('');
    }),
  );
});
