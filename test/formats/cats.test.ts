import { expect, test } from 'vitest';
import { bidsIn, bidsOf, fixture, read, refusal } from './support.js';

test('dummies group the bids, and a repeated set keeps its higher price', async () => {
  const { scenario, warnings } = await read(fixture('quirks.cats'));
  expect(scenario.goodNames).toEqual(['0', '1', '2', '3']);
  expect(bidsIn(scenario)).toEqual({
    'bidder-1': '0+1=2040000 2=10',
    'bidder-2': '2=7.5',
    'bidder-3': '3=8 0+1=4',
  });
  expect(warnings).toEqual(['market:3: the file says "bids 9", but holds 6']);
});

test('a set priced below its subset is raised, with one warning', async () => {
  const { scenario, warnings } = await read('goods 3\n0 5 0 3 #\n1 2 0 1 3 #\n2 1 0 2 3 #');
  expect(bidsIn(scenario)).toEqual({ 'bidder-1': '0=5 0+1=5 0+2=5' });
  expect(warnings).toEqual([expect.stringMatching(/^market:3: .*2 was raised to 5 \(and 1 more/)]);
});

test('a long comment may come first', async () => {
  const comment = '% what made this file\n'.repeat(20_000);
  expect(await bidsOf(`${comment}goods 1\n0 5 0 #`)).toEqual({ 'bidder-1': '0=5' });
});

test.each([
  ['0 5 0 2 3 #', /two dummy goods \(2 and 3\)/],
  ['0 5 0:2 1:1 #', /multi-unit/],
  ['0 5 0 0 #', /multi-unit/],
  ['3 4', /multi-unit/],
  ['maximums 3 4', /multi-unit/],
  ['0 5 0 1', /no "#"/],
  ['0 five 0 #', /not "five"/],
  ['0 1,5 0 #', /not "1,5"/],
  ['0 -5 0 #', /not "-5"/],
  ['0 1e999 0 #', /finite/],
  ['0 1e-999 0 #', /not "1e-999"/],
  ['0 5 0.5 #', /not a good’s number/],
  ['0 5 2 #', /no real good/],
  ['goods 3', /given twice/],
])('refuses %j and names its line', async (row, cause) => {
  const message = await refusal(`goods 2\nbids 1\n${row}\n`);
  expect(message).toMatch(/^market:3: /);
  expect(message).toMatch(cause);
});

test('a damaged header gets a CATS error', async () => {
  expect(await refusal('good 2\nbids 1\n0 5 0 #')).toMatch(/^market:1: expected goods.*"good"/);
  expect(await refusal('0 5 0 #\n1 4 1 #')).toMatch(/^market:1: "goods N" must come before/);
});
