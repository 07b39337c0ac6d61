// How soon the screen answers a key at full speed with 400 liars, and whether its memory levels off.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { loadScenario } from '../dist/index.js';
import { loadBuiltIn } from '../dist/mechanisms/registry.js';
import { Timeline } from '../dist/tui/model/timeline.js';
import { MAIN, median, report, short } from './support.js';

const MARKET = 'generate uniform --bidders 400 --goods 100 --rounds 100000 -s overbid --ban 0';
const PRESSES = 100;

/** The real command, with pipes that pass for a terminal. */
function startWatching(file, [columns, rows]) {
  const disguise = `
    Object.assign(process.stdout, { isTTY: true, columns: ${columns}, rows: ${rows} });
    Object.assign(process.stdin, { isTTY: true, setRawMode() { return this; } });`;
  const preload = `data:text/javascript,${encodeURIComponent(disguise)}`;
  const child = spawn(process.execPath, ['--import', preload, MAIN, 'watch', file], {
    env: { ...process.env, TERM: 'xterm', NO_COLOR: '' },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  child.stdout.setEncoding('utf8').resume();
  const shown = (text) =>
    new Promise((resolve, reject) => {
      let output = '';
      const ended = () => reject(new Error(`the screen closed before it showed "${text}"`));
      const read = (chunk) => {
        if (!(output += chunk).includes(text)) return;
        child.off('exit', ended).stdout.off('data', read);
        resolve(output);
      };
      child.once('exit', ended).stdout.on('data', read);
    });
  return { child, shown };
}

/** From each key to the frame that shows it. The selected bidder's place is in a border. */
async function latencies(file, size) {
  const { child, shown } = startWatching(file, size);
  await shown('1/400');
  child.stdin.write('+'.repeat(8));
  await shown('▸ max');
  await sleep(2000);
  const times = [];
  for (let press = 1; press <= PRESSES; press++) {
    // Uneven gaps, so that keys arrive in every phase of the loop.
    await sleep(20 + ((press * 37) % 100));
    const start = performance.now();
    child.stdin.write('j');
    await shown(` ${press + 1}/400`);
    times.push(performance.now() - start);
  }
  child.stdin.write('q');
  await once(child, 'exit');
  return times.sort((a, b) => a - b);
}

async function heapGrowth(file) {
  const [scenario, mechanism] = [await loadScenario(file), await loadBuiltIn('greedy')];
  const timeline = new Timeline({ scenario, mechanism, strategies: [] });
  const [early, late] = [1, 3].map((times) => {
    while (timeline.latest < times * timeline.capacity) timeline.step();
    globalThis.gc();
    return process.memoryUsage().heapUsed / 2 ** 20;
  });
  report('heap after three times the kept rounds, over heap after the kept rounds', late / early, {
    atMost: 1.15,
    unit: 'x',
    detail: `${timeline.capacity} rounds kept, ${short(early)} MB and then ${short(late)} MB`,
  });
}

const folder = mkdtempSync(join(tmpdir(), 'bluffbox-'));
try {
  const file = join(folder, 'liars.json');
  execFileSync(process.execPath, [MAIN, ...MARKET.split(' '), '-o', file], { stdio: 'pipe' });
  for (const size of [
    [80, 24],
    [160, 48],
  ]) {
    const times = await latencies(file, size);
    report(`slowest of ${PRESSES} keys at ${size.join('x')}, 400 liars`, times.at(-1), {
      atMost: 100,
      unit: ' ms',
      detail: `median ${short(median(times))} ms`,
    });
  }
  await heapGrowth(file);
} finally {
  rmSync(folder, { recursive: true });
}
