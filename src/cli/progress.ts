// What a command is doing, on stderr. A command only says it here. The ticker's thread decides when
// it is due, and keeps showing it while a solver or a user's rule holds up this one.
import { Worker } from 'node:worker_threads';
import { packageFile } from '../formats/package.js';
import { counted, duration, printable, withCommas } from '../report/text.js';
import { LINE, type TickerData } from './progress-line.js';

const UPDATE_MILLISECONDS = 50;

const line = new Int32Array(new SharedArrayBuffer(4));
let ticker: Worker | undefined;
let isOn = false;
let nextUpdate = 0;

function startTicker(): Worker {
  const columns = process.stderr.isTTY ? process.stderr.columns || 80 : undefined;
  const workerData: TickerData = { line, columns, startedAt: performance.timeOrigin };
  const worker = new Worker(packageFile('dist/cli/ticker.js'), { workerData, execArgv: [] });
  // A stderr that is closed or full costs only the progress.
  worker.on('error', () => {}).unref();
  return worker;
}

/**
 * Says what is being done, until something else is said or a result is printed. In a hot loop, pass a
 * function: it is called only a few times a second.
 */
export function showProgress(what: string | (() => string)): void {
  if (typeof what !== 'string' && performance.now() < nextUpdate) return;
  nextUpdate = performance.now() + UPDATE_MILLISECONDS;
  (ticker ??= startTicker()).postMessage(printable(typeof what === 'string' ? what : what()));
  isOn = true;
  Atomics.compareExchange(line, 0, LINE.held, LINE.blank);
}

/** For work that comes in like pieces. */
export function countedProgress(unit: string): (done: number, total: number) => void {
  const start = performance.now();
  return (done, total) =>
    showProgress(() => {
      const left = duration(((performance.now() - start) / 1000 / done) * (total - done));
      return `${withCommas(done)} of ${counted(total, unit)} · ${left} left`;
    });
}

export function clearProgress(): void {
  if (!isOn) return;
  isOn = false;
  Atomics.wait(line, 0, LINE.drawing, UPDATE_MILLISECONDS);
  if (Atomics.exchange(line, 0, LINE.held) !== LINE.blank && process.stderr.isTTY)
    process.stderr.write('\r\x1b[K');
}

/** Takes the progress off the terminal while `write` uses it. */
export function aboveProgress(write: () => void): void {
  const wasOn = isOn;
  clearProgress();
  write();
  if ((isOn = wasOn)) Atomics.store(line, 0, LINE.blank);
}

export function prepareForInk(): void {
  clearProgress();
  // React reads this once, as it loads.
  process.env.NODE_ENV = 'production';
}
