// The thread that shows a command's latest progress, with the time that it has taken so far.
import { writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { parentPort, workerData } from 'node:worker_threads';
import { LINE, type TickerData } from './progress-line.js';

const STDERR = 2;
// In milliseconds. A log gets far fewer lines than a terminal, where each replaces the last.
const TERMINAL = { first: 500, period: 100 };
const LOG = { first: 1700, period: 5000 };
const BRIEF = 300;

const { line, columns, startedAt } = workerData as TickerData;
const { first, period } = columns ? TERMINAL : LOG;
let latest = '';
parentPort!.on('message', (text: string) => (latest = text));

function draw(): boolean {
  const state = Atomics.load(line, 0);
  if (!latest || state === LINE.held) return false;
  if (Atomics.compareExchange(line, 0, state, LINE.drawing) !== state) return false;
  const seconds = Math.round((Date.now() - startedAt) / 1000);
  const text = `[${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}] ${latest}`;
  writeSync(STDERR, columns ? `\r${text.slice(0, columns - 1)}\x1b[K` : `${text}\n`);
  Atomics.compareExchange(line, 0, LINE.drawing, LINE.drawn);
  Atomics.notify(line, 0);
  return true;
}

// Work that is brief stays silent, even if the command had to wait for its input.
await sleep(Math.max(BRIEF, startedAt + first - Date.now()));
for (;;) await sleep(draw() ? period : TERMINAL.period);
