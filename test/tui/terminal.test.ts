// The built command in a real terminal.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { shellWord } from '../../src/report/text.js';
import { MAIN, folderWith } from '../support/cli.js';
import { TRIO } from './support.js';

const hasTmux = spawnSync('tmux', ['-V']).status === 0;

const rule = (body: string) =>
  `export default { name: 'odd', allocate({ bids }) { ${body}; return bids.map(() => null); } };`;

const FILES = {
  'trio.yaml': TRIO,
  'throws.mjs': rule(`throw new Error('no luck')`),
  'hangs.mjs': `import { writeSync } from 'node:fs';${rule(`writeSync(2, '\\rstuck'); for (;;);`)}`,
  'crashes.mjs': `process.on('SIGUSR2', () => { throw new Error('out of the blue'); });`,
};

/** Runs `bluffbox` with the rest of a shell line, and notes the terminal's modes on both sides. */
function start(rest: string, nodeFlags: string[] = []) {
  const folder = folderWith(FILES);
  const server = ['-u', '-f', '/dev/null', '-S', join(folder, 'tmux')];
  const tmux = (...words: string[]) =>
    execFileSync('tmux', [...server, ...words], { encoding: 'utf8' });
  const command = `sh -c 'echo $$ > pid; exec "$@"' - ${[process.execPath, ...nodeFlags, MAIN].map(shellWord).join(' ')}`;
  const script = `trap : INT HUP; echo earlier; stty -g > before; ${command} ${rest}; status=$?
    echo $status > status; stty -g > after; echo "exit $status"; read line`;
  tmux('new-session', '-d', '-x', '80', '-y', '25', '-c', folder, 'sh', '-c', script);
  onTestFinished(() => void tmux('kill-server'));
  const read = (name: string) => readFileSync(join(folder, name), 'utf8');

  async function shows(text: string | RegExp) {
    for (let tries = 0; tries < 1000; tries++) {
      const screen = tmux('capture-pane', '-p', '-J', '-S', '-');
      if (typeof text === 'string' ? screen.includes(text) : text.test(screen)) return screen;
      await sleep(50);
    }
    throw new Error(`the terminal never showed ${text}:\n${tmux('capture-pane', '-p')}`);
  }

  async function endsRestored(status: number) {
    const screen = await shows(/exit \d+/);
    expect(screen).toMatch(new RegExp(`^earlier\n.*exit ${status}\n`, 's'));
    expect(tmux('display', '-p', '#{alternate_on} #{cursor_flag} #{wrap_flag}')).toBe('0 1 1\n');
    expect(read('after')).toBe(read('before'));
    return screen;
  }

  return { tmux, shows, endsRestored, read, pid: () => Number(read('pid')) };
}

describe.skipIf(!hasTmux && !process.env.CI)('in tmux', () => {
  it('takes keys with the market on stdin, follows resizing, and quits', async () => {
    const { tmux, shows, endsRestored } = start('watch - --paused < trio.yaml');
    await shows('round 0/6');
    tmux('send-keys', 'Right');
    await shows('ann said 9, not 6');
    tmux('resize-window', '-x', '60', '-y', '20');
    await shows('too small: 60x20');
    tmux('resize-window', '-x', '160', '-y', '48');
    await shows('ann declared 9 for {a}, worth 6');
    tmux('send-keys', 'q');
    expect(await endsRestored(0)).not.toContain('╭');
  });

  const lesson = readFileSync(new URL('../../docs/lesson.md', import.meta.url), 'utf8');
  it.each(lesson.match(/(?<=^bluffbox )watch .*/gm))('follows the lesson: %s', async (rest) => {
    const { tmux, shows, endsRestored } = start(rest);
    await shows('lecture · ');
    tmux('send-keys', 'q');
    await endsRestored(0);
  });

  it.each([
    ['while it plays', 'watch', 'q quit'],
    [
      'within a rule that hangs',
      'watch trio.yaml --mechanism ./hangs.mjs --rule-timeout 600',
      'stuck',
    ],
  ])('leaves on Ctrl-C %s', { tags: 'signal' }, async (_, rest, sign) => {
    const { tmux, shows, endsRestored } = start(rest);
    await shows(sign);
    tmux('send-keys', 'C-c');
    await endsRestored(130);
  });

  it.each([
    ['SIGTERM', 143],
    ['SIGHUP', 129],
  ])('leaves on %s', { tags: 'signal' }, async (signal, status) => {
    const { shows, endsRestored, pid } = start('watch');
    await shows('q quit');
    process.kill(pid(), signal);
    await endsRestored(status);
  });

  it('hangs up, and does not crash, when its window is closed', { tags: 'signal' }, async () => {
    const { tmux, shows, read } = start('watch');
    await shows('q quit');
    tmux('new-window', '-d', 'cat', ';', 'kill-pane');
    await expect.poll(() => read('status'), { timeout: 30_000 }).toBe('129\n');
  });

  it('prints a rule’s error on the restored screen', async () => {
    const { endsRestored } = start('watch trio.yaml --mechanism ./throws.mjs');
    expect(await endsRestored(2)).toContain('no luck');
  });

  it('prints a crash on the restored screen', { tags: 'signal' }, async () => {
    const { shows, endsRestored, pid } = start('watch', ['--import', './crashes.mjs']);
    await shows('q quit');
    process.kill(pid(), 'SIGUSR2');
    expect(await endsRestored(3)).toContain('out of the blue');
  });

  it('stops a live audit on q, and reports what it has', async () => {
    const { tmux, shows, endsRestored } = start('audit --live --time 600 --workers 1');
    await shows(/overbid +\d/);
    tmux('send-keys', 'q');
    expect(await endsRestored(130)).toMatch(/stopped.*Tried [\d,]+ lies/s);
  });
});
