import { spawnSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MAIN, bluffbox, folderWith } from '../support/cli.js';
import { fixture, fixturePath } from './support.js';

test('allocate reads standard input, and a supply table', () => {
  const input = 'who;leeds;york;hull\r\nn;2,5;;\r\ns;3;;\r\ne;1;;\r\n';
  const args = ['allocate', '-', '--json', '--supply', fixturePath('supply.csv')];
  expect(bluffbox(args, { input }).json().welfare).toBe(5.5);
});

test('run gives a strategy to a bidder of an imported market', () => {
  const args = [
    'run',
    fixturePath('long.csv'),
    '--inspect',
    '1',
    '--json',
    '--strategy',
    'south=overbid',
  ];
  const totals: { timesCaught: number }[] = bluffbox(args).json().totals;
  expect(totals.map(({ timesCaught }) => timesCaught)).toEqual([0, 1, 0]);
});

test('bad input is one located line, with no control characters', () => {
  const text = 'goods: ["a\\e[2J"]\nbidders:\n- {name: n, bids: [{goods: ["\\x9b"], value: 1}]}';
  const { status, stdout, stderr } = bluffbox(['run', 'bad.yaml'], {
    cwd: folderWith({ 'bad.yaml': text }),
  });
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(/^error: bad\.yaml:3:\d+: unknown good \P{Cc}*there is only \P{Cc}*\n$/u);
});

test('convert picks the format by the ending, and says what is lost', () => {
  const cwd = folderWith({ 'in.csv': fixture('long.csv') });
  const { stderr } = bluffbox(['convert', 'in.csv', 'out.cats'], { cwd });
  expect(stderr).toContain(
    'CATS cannot hold: the verifier setting; names of goods; names of bidders',
  );
  expect(readFileSync(join(cwd, 'out.cats'), 'utf8')).toMatch(
    /^goods 3\nbids 5\ndummy 2\n\n0\t9.5\t0\t1\t3\t#\n/,
  );
});

test('generate follows its flags', () => {
  const size = ['--bidders', '4', '--goods', '5', '-k', '1', '-d', '2', '--supply', '3'];
  const market = bluffbox(['generate', 'time-slots', ...size, '--seed', '9', '--json']).json();
  expect(market).toMatchObject({ seed: 9, public: { maxBids: 1, maxSetSize: 2 } });
  expect(Object.values(market.goods)).toEqual([3, 3, 3, 3, 3]);
  expect(market.bidders).toHaveLength(4);
});

test.skipIf(process.platform === 'win32')('a write that fails halfway leaves the old file', () => {
  const cwd = folderWith({ 'out.csv': 'old' });
  const command = [
    process.execPath,
    MAIN,
    'generate',
    '--bidders',
    '500',
    '-o',
    'out.csv',
    '--force',
  ];
  const limited = ['-c', 'ulimit -f 2; exec "$@"', 'sh', ...command];
  const { status, stderr } = spawnSync('sh', limited, { cwd, encoding: 'utf8' });
  expect(stderr).toContain('error: out.csv: cannot write it');
  expect(status).toBe(2);
  expect(readdirSync(cwd)).toEqual(['out.csv']);
  expect(readFileSync(join(cwd, 'out.csv'), 'utf8')).toBe('old');
});
