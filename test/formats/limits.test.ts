import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadScenario } from '../../src/tasks/setup/load.js';
import { folderWith } from '../support/cli.js';
import { refusal } from './support.js';

const PREFLIB = '# NUMBER ALTERNATIVES: 2\n';
const laughs = Array.from(
  { length: 12 },
  (_, at) => `k${at + 1}: &k${at + 1} [${`*k${at},`.repeat(9)}]`,
);
const indented = (depth: number) =>
  Array.from({ length: depth }, (_, at) => `${' '.repeat(at)}goods:\n`).join('');

test.each<[string, string, () => string]>([
  ['goods', 'CATS', () => 'goods 999999999999\nbids 1\n0 1 0 #'],
  ['goods', 'PrefLib', () => '# NUMBER ALTERNATIVES: 999999999999\n1: 1'],
  ['goods', 'old PrefLib', () => '999999999999\n1,a'],
  ['bidders', 'PrefLib', () => `${PREFLIB}999999999999: 1`],
  ['bids', 'PrefLib', () => `${PREFLIB}1500000: 1,2`],
  ['bids', 'CATS', () => `goods 1\n${'0 1 0 #\n'.repeat(2_000_001)}`],
  ['bids', 'a generator', () => 'generator: {name: uniform, bidders: 2000000, maxBids: 2}'],
  [
    'goods in all bids together',
    'a generator',
    () => 'generator: {name: uniform, bidders: 1000, goods: 100000, maxSetSize: 100000}',
  ],
  ['bids of one bidder', 'CATS', () => `goods 1\n${'0 1 0 1 #\n'.repeat(10_001)}`],
  ['bids of one bidder', 'JSON', () => `{"bidders": [{"bids": [${'0,'.repeat(10_000)}0]}]}`],
  ['rows in a file', 'CSV', () => `who,a\n${'n,1\n'.repeat(2_000_000)}`],
  ['rows in a file', 'PrefLib', () => PREFLIB + '0: 1\n'.repeat(2_000_000)],
  ['levels of nesting', 'JSON', () => `{"goods": ${'['.repeat(100_000)}`],
  ['levels of nesting', 'YAML brackets', () => `goods: ${'['.repeat(100_000)}`],
  ['levels of nesting', 'YAML dashes', () => `goods:\n${'- '.repeat(100_000)}a`],
  ['levels of nesting', 'YAML indentation', () => indented(40)],
  ['levels of nesting', 'YAML too deep to parse', () => indented(1500)],
  ['values repeated through YAML aliases', 'YAML', () => `goods: &k0 [a]\n${laughs.join('\n')}`],
  ['bytes of YAML', 'YAML', () => `goods: [a]\n#${' '.repeat(2 ** 23)}`],
])('too many %s in %s', async (limit, _format, text) => {
  expect(await refusal(text())).toContain(`too many ${limit}: the limit is`);
});

test('a huge file is refused by its size', async () => {
  const file = join(folderWith({ huge: '' }), 'huge');
  truncateSync(file, 2 ** 29);
  await expect(loadScenario(file)).rejects.toThrow('too many bytes in a file');
});
