// The whole command `allocate -m optimal` beside a short script on OR-Tools. It needs GNU time, and a
// Python with OR-Tools: `python3`, or the one that BLUFFBOX_PYTHON names.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Random } from '../dist/market/chance/random.js';
import { range } from '../dist/market/model/bids.js';
import { MAIN, median, report, short } from './support.js';

const [BIDDERS, GOODS, CHOICES, TURNS] = [100_000, 1000, 12, 3];
const PYTHON = process.env.BLUFFBOX_PYTHON ?? 'python3';
const SCRIPT = fileURLToPath(new URL('./min_cost_flow.py', import.meta.url));

/** The first tenth of the goods draws a third of all choices. */
function table() {
  const random = new Random('matching', BIDDERS);
  const rows = range(BIDDERS).map((bidder) => {
    const chosen = new Set();
    while (chosen.size < CHOICES) chosen.add(`school-${Math.floor(random.next() ** 2 * GOODS)}`);
    return [`pupil-${bidder}`, ...chosen];
  });
  return [['name', ...range(CHOICES).map((at) => `choice ${at + 1}`)], ...rows].join('\n');
}

function measured(...command) {
  const options = { encoding: 'utf8', maxBuffer: 2 ** 28 };
  const { status, stdout, stderr } = spawnSync('time', ['-f', '%U %S %M', ...command], options);
  if (status !== 0) throw new Error(stderr);
  const [user, system, kilobytes] = stderr.trim().split('\n').at(-1).split(' ').map(Number);
  return {
    seconds: user + system,
    megabytes: kilobytes / 1024,
    welfare: /Welfare (\d+)/.exec(stdout)[1],
  };
}

if (spawnSync('time', [PYTHON, '-c', 'import ortools']).status !== 0) {
  console.log('skipped: it needs GNU time and OR-Tools');
} else {
  const folder = mkdtempSync(join(tmpdir(), 'bluffbox-'));
  const [file, supply] = [join(folder, 'choices.csv'), String(BIDDERS / GOODS)];
  writeFileSync(file, table());
  const turns = range(TURNS).map(() => [
    measured(process.execPath, MAIN, 'allocate', file, '--supply', supply, '-m', 'optimal'),
    measured(PYTHON, SCRIPT, file, supply),
  ]);
  rmSync(folder, { recursive: true });
  if (turns.some(([ours, theirs]) => ours.welfare !== theirs.welfare))
    throw new Error('the optima differ');
  for (const [what, key, atMost, unit] of [
    ['CPU time', 'seconds', 2, 's'],
    ['peak memory', 'megabytes', 1.5, 'MB'],
  ]) {
    const [ours, theirs] = [0, 1].map((side) => median(turns.map((turn) => turn[side][key])));
    report(`allocate -m optimal over OR-Tools, ${what}`, ours / theirs, {
      atMost,
      unit: 'x',
      detail: `${short(ours)} ${unit} and ${short(theirs)} ${unit}`,
    });
  }
}
