// Every target is a ratio within one run, so that it means the same on any machine.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const MAIN = fileURLToPath(new URL('../dist/bin/bluffbox.js', import.meta.url));

const TELL_PEAK = `data:text/javascript,import { writeSync } from 'node:fs';
  import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => writeSync(3, String(process.resourceUsage().maxRSS)));`;

/** A whole command. Its peak memory is in GB. */
export function bluffbox(...args) {
  const start = performance.now();
  const { status, stdout, stderr, output } = spawnSync(
    process.execPath,
    ['--import', TELL_PEAK, MAIN, ...args],
    { stdio: ['ignore', 'pipe', 'pipe', 'pipe'], encoding: 'utf8', maxBuffer: Infinity },
  );
  if (status > 1 || !output[3]) throw new Error(`${args[0]} failed: ${stderr}`);
  const seconds = (performance.now() - start) / 1000;
  return { stdout, seconds, peak: (Number(output[3]) * 1024) / 1e9 };
}

export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  const middle = sorted.length >> 1;
  return sorted.length % 2 ? sorted[middle] : (sorted[middle - 1] + sorted[middle]) / 2;
}

export function secondsOf(work) {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

export async function cpuSecondsOf(work) {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

/** The median seconds of each piece of work. They take turns, so that load hits all alike. */
export function race(works, turns = 5) {
  const times = Array.from({ length: turns }, () => works.map(secondsOf));
  return works.map((_, at) => median(times.map((turn) => turn[at])));
}

export function short(number) {
  return Number(number.toPrecision(3)).toLocaleString('en-US', { maximumFractionDigits: 6 });
}

/** Prints one figure, and whether it meets its target if it has one. */
export function report(what, figure, { atMost, atLeast, unit = '', detail } = {}) {
  const hasTarget = atMost !== undefined || atLeast !== undefined;
  const met = figure <= (atMost ?? Infinity) && figure >= (atLeast ?? -Infinity);
  const target = `${atMost === undefined ? '≥' : '≤'} ${atMost ?? atLeast}${unit}`;
  const verdict = hasTarget ? ` (target ${target}: ${met ? 'met' : 'MISSED'})` : '';
  console.log(`${what}: ${short(figure)}${unit}${verdict}${detail ? `; ${detail}` : ''}`);
  if (hasTarget && !met) process.exitCode = 1;
}
