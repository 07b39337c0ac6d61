import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { chartFor, pageFor } from '../../src/commands/report/page.js';
import { tournamentDocument } from '../../src/commands/tournament/document.js';
import { tournamentView } from '../../src/commands/tournament/view.js';
import { parseScenario, tournament } from '../../src/index.js';
import { textOf } from '../../src/report/terminal.js';
import { bluffbox, folderWith } from '../support/cli.js';

// Doubling her bid, a wins as she would have, and b takes the good from her for a gain of 6. A liar who
// is inspected forfeits it and pays the fine, so the mean gain is 3 − inspect × (8 + fine).
const DUEL = `version: 1
goods: [x]
verifier: {mode: a-posteriori, inspect: 0, fine: 4, ban: 0}
bidders:
  - {name: a, bids: [{goods: [x], value: 10}]}
  - {name: b, bids: [{goods: [x], value: 6}]}
`;
const play = async (options = {}, market = DUEL) =>
  tournament(await parseScenario(market), {
    mechanisms: ['greedy'],
    strategies: ['overbid,factor=2'],
    seeds: 8,
    workers: 1,
    ...options,
  });
const exactly = (value: number) => ({ value, low: value, high: value });
const wordsOf = (result) => textOf(tournamentView(result)).replace(/\s+/g, ' ');

test('the means are those worked by hand', async () => {
  const result = await play({ vary: { inspect: [0, 1] }, rounds: 3 });
  expect(result.cells).toMatchObject([
    {
      settings: { inspect: 0 },
      runs: 8,
      gain: exactly(9),
      welfare: exactly(24),
      caught: exactly(0),
      verdict: 'pays',
    },
    {
      settings: { inspect: 1 },
      runs: 8,
      gain: exactly(-27),
      welfare: exactly(0),
      caught: exactly(3),
      verdict: 'costs',
    },
  ]);
  expect(wordsOf(result)).toMatch(
    /^1 of 1 rule was beaten: - greedy, by overbid,factor=2 at inspect 0: \+9 a run/,
  );
});

test('a ban counts: she is fined once, and then loses what the truth would have won', async () => {
  const { cells } = await play({ vary: { inspect: [1], ban: ['forever'] }, rounds: 3 });
  expect(cells[0].gain).toEqual(exactly((-4 - 30 - 4) / 2));
});

test('a sampled mean is near the one worked by hand, and cells share their seeds', async () => {
  const { cells } = await play({ vary: { inspect: [0.5], fine: [0, 4] }, seeds: 200 });
  expect(cells[1].gain.low).toBeLessThan(-3);
  expect(cells[1].gain.high).toBeGreaterThan(-3);
  expect(cells[0].caught).toEqual(cells[1].caught);
  expect(cells[0].gain.value - cells[1].gain.value).toBeCloseTo(4 * cells[0].caught.value);
});

test('a lie that was never caught is not said to pay while a catch would undo it', async () => {
  const result = await play({ vary: { inspect: [0.001], fine: [10_000] } });
  expect(result.cells[0]).toMatchObject({
    gain: { value: 3 },
    caught: { value: 0 },
    verdict: 'unclear',
  });
  expect(result.cells[0].gain.low).toBeLessThan(3 - 0.001 * 10_008 + 0.01);
  expect(wordsOf(result)).toMatch(/^No strategy was shown to pay against greedy/);
});

test('a parameter varies over a range, for the strategies that have it', async () => {
  const { cells } = await play({
    strategies: ['truthful', 'overbid'],
    vary: { factor: '1.4..1.8:0.2' },
  });
  const gains = cells
    .filter(({ strategy }) => strategy === 'overbid')
    .map(({ settings, gain }) => [settings.factor, gain.value]);
  expect(gains).toEqual([
    [1.4, 0],
    [1.6, 0],
    [1.8, 3],
  ]);
  const { settings } = await play({ vary: { ban: '0..2', inspect: '0..1' }, seeds: 1 });
  expect(settings.vary.map(({ values }) => values)).toEqual([
    [0, 1, 2],
    [0, 0.25, 0.5, 0.75, 1],
  ]);
});

test('liars spread with no inspection, and decline with it', async () => {
  const result = await play({
    strategies: ['truthful', 'overbid,factor=2'],
    vary: { inspect: [0, 1] },
    evolve: 12,
    seeds: 300,
  });
  // A quarter of the seeds start with each pair. When b alone lies, that spreads unless she is
  // caught; when a alone does, it drifts unless she is caught.
  const [free, checked] = result.evolution;
  expect(Math.abs(free.shares.truthful - 3 / 8)).toBeLessThan(0.08);
  expect(Math.abs(checked.shares.truthful - 3 / 4)).toBeLessThan(0.08);
  expect(wordsOf(result)).toContain('liars spread at inspect 0 and decline at 1');
  const stored = tournamentDocument.parse(JSON.parse(JSON.stringify(result)));
  expect((await pageFor(stored)).match(/<svg/g)).toHaveLength(5);
  expect(await chartFor(stored)).toMatch(/^<svg xmlns.*mean gain/s);
});

test('a process enters too, and its cell’s command names it', async () => {
  const agent = `require('node:readline').createInterface(process.stdin).on('line', (line) =>
    JSON.parse(line).view && console.log('{"declare": [{"goods": [0], "value": 99}]}'));`;
  const command = `node ${join(folderWith({ 'agent.cjs': agent }), 'agent.cjs')}`;
  const options = { strategies: undefined, strategyCommands: [command], seeds: 2 };
  const { cells } = await play(options);
  expect(cells).toMatchObject([{ strategy: command, gain: { value: 3 } }]);
  expect(cells[0].watch).toContain(`--strategy-command 'b=${command}'`);
  await expect(play({ ...options, checkpoint: 'unused.json' })).rejects.toThrow('cannot go with');
});

test('a program’s own rule and strategy enter like built-in ones', async () => {
  const last = {
    name: '<last>',
    allocate: ({ bids }) => bids.map((own, at) => (at === 1 && own.length > 0 ? 0 : null)),
  };
  const silent = { name: 'silent', declare: () => [] };
  const result = await play({ mechanisms: [last, 'greedy'], strategies: [silent] });
  expect(result.cells.map(({ gain }) => gain.value)).toEqual([-3, -5]);
  expect(await pageFor(result)).not.toContain('<last>');
});

test.each([
  [{ vary: { inspect: '0..1:0.001', fine: '1..999:1' } }, /values of inspect number 1,001/],
  [
    { vary: { inspect: '0..1:0.002', fine: '1..999:1' } },
    /cells of this tournament number 500,499/,
  ],
  [{ seeds: 2e6 }, /runs of this tournament number 2,000,000/],
  [{ vary: { inpsect: [0] } }, /inspect/],
  [{ vary: { inspect: [2] } }, /inspect must be/],
  [{ vary: { inspect: '1..0' } }, /lower end first/],
  [{ strategies: ['overbid,factr=2'] }, /factr/],
  [{ evolve: 3 }, /at least two strategies/],
])('%j is refused', async (options, message) => {
  await expect(play(options)).rejects.toThrow(message);
});

const MODULES = {
  'duel.yaml': DUEL,
  'scale.mjs': `export default { name: 'scale', create: ({ parameters: { by = 1 } }) => ({
    declare: ({ type }) => type.map((bid) => ({ ...bid, value: bid.value * by })) }) };`,
  'second.mjs': `export default { name: 'second', inspect: () => [1] };`,
};

test('modules give the same result from a checkpoint, and a cell’s command shows its run', () => {
  const cwd = folderWith(MODULES);
  const args =
    'tournament duel.yaml -m greedy --strategies ./scale.mjs --inspect 1 --vary by=2 --vary verifier=none,./second.mjs --seeds 8 --json'.split(
      ' ',
    );
  const { cells } = bluffbox([...args, '--checkpoint', 'c.json'], { cwd }).json();
  // The policy checks only b, who then pays the fine.
  expect(cells.map(({ gain }) => gain.value)).toEqual([3, -2]);
  const resumed = bluffbox([...args, '--checkpoint', 'c.json'], { cwd });
  expect([resumed.json().cells, resumed.stderr]).toEqual([
    cells,
    expect.stringContaining('resuming after 16'),
  ]);

  const replay = bluffbox(['run', ...cells[1].watch.split(' ').slice(2), '--json'], { cwd });
  expect(replay.stderr).toBe('');
  const shown = replay.json();
  expect(shown.totals[1].utility - shown.totals[1].honestUtility).toBe(-4);

  writeFileSync(join(cwd, 'second.mjs'), MODULES['second.mjs'].replace('[1]', '[0]'));
  const before = readFileSync(join(cwd, 'c.json'), 'utf8');
  expect(bluffbox([...args, '--checkpoint', 'c.json'], { cwd }).status).toBe(2);
  expect(readFileSync(join(cwd, 'c.json'), 'utf8')).toBe(before);
});

test('a generated market’s run can be shown again too, and CSV has a row for each run', () => {
  const market =
    'version: 1\nrounds: 2\ngenerator: {name: uniform, bidders: 4, goods: 3, strategies: {overbid: 0.5}}\n';
  const cwd = folderWith({ 'g.yaml': market });
  const args =
    'tournament g.yaml -m greedy --strategies overbid --vary factor=9 --verifier none --seeds 6'.split(
      ' ',
    );
  const [{ watch, example, gain }] = bluffbox([...args, '--json'], { cwd }).json().cells;
  const [heading, ...rows] = bluffbox([...args, '--csv'], { cwd })
    .stdout.trim()
    .split(/\r?\n/)
    .map((row) => row.split(','));
  expect(heading.slice(0, 7)).toEqual([
    'mechanism',
    'strategy',
    'factor',
    'seed',
    'bidder',
    'gain',
    'welfare',
  ]);
  expect(rows.map((row) => row[4].slice(-1)).join('')).toBe('123412');
  expect(rows.reduce((total, row) => total + Number(row[5]), 0) / 6).toBeCloseTo(gain.value);
  const shown = bluffbox(['run', ...watch.split(' ').slice(2), '--json'], { cwd }).json();
  expect(example.seed).toBeGreaterThan(1);
  expect(shown.welfare).toBeCloseTo(Number(rows[example.seed - 1][6]));
});
