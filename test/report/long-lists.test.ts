import { expect, test } from 'vitest';
import { contrastText } from '../../src/report/long-lists.js';
import { bidsText, rankingText } from '../../src/report/text.js';

const list = (names: string) => [...names].map((name, at) => ({ goods: [name], value: 30 - at }));
const TRUTH = list('abcdefghijklmnopqrst');

test('short lists are shown whole', () => {
  expect(contrastText(list('ab'), list('a'), false, bidsText)).toEqual([
    '{a}: 30  {b}: 29',
    '{a}: 30',
  ]);
});

test('long lists keep what differs, even at their end', () => {
  expect(contrastText(TRUTH, TRUTH.slice(0, -1), false, bidsText)).toEqual([
    '{t}: 11, and 19 in both',
    'only the 19 in both',
  ]);
  expect(contrastText(TRUTH, [], false, bidsText)).toEqual([
    '{a}: 30  {b}: 29  {c}: 28 … 17 more',
    'nothing',
  ]);
});

test('long rankings are shown from just before they part', () => {
  expect(contrastText(TRUTH, list('abcdefghijklmonpqrst'), true, rankingText)).toEqual([
    '9 alike … j > k > l > m > n > o > p > q … 3 more',
    '9 alike … j > k > l > m > o > n > p > q … 3 more',
  ]);
});
