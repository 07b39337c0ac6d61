import { expect, test } from 'vitest';
import { bidsIn, bidsOf, fixture, read, refusal } from './support.js';

const HEADER = '# DATA TYPE: toi\n# NUMBER ALTERNATIVES: 3\n';

test('each voter is a bidder, the longest row sets the scores, and nobody is inspected', async () => {
  const { scenario, warnings } = await read(fixture('ties.toi'));
  expect(scenario).toMatchObject({
    goodNames: ['Art: an introduction', 'Biology', 'Česky', 'Drama, advanced'],
    scores: [3, 2, 1],
    declarations: 'rankings',
    verifier: { mode: 'none' },
  });
  expect(bidsIn(scenario)).toEqual({
    'voter-1': 'Česky=3 Art: an introduction=2 Biology=2',
    'voter-2': 'Česky=3 Art: an introduction=2 Biology=2',
    'voter-3': 'Biology=3 Art: an introduction=2 Česky=1',
  });
  expect(warnings).toEqual([]);
});

test('the format before 2022, and no-break spaces, give the same market', async () => {
  const current = await read(fixture('ties.toi'));
  expect(await read(fixture('ties-old.toi'))).toEqual(current);
  expect(await read(fixture('ties.toi').replaceAll(' NAME ', '\xa0NAME\xa0'))).toEqual(current);
});

test('categories keep their place when empty, and ids may start at 0', async () => {
  const { scenario } = await read(fixture('reviewers.cat'));
  expect(scenario).toMatchObject({ scores: [2, 1, 0], declarations: 'bids' });
  expect(bidsIn(scenario)).toEqual({ 'voter-1': 'Paper 0=1 Paper 2=1', 'voter-2': 'Paper 1=2' });
});

test('an empty rank takes no score', async () => {
  expect(await bidsOf(`${HEADER}1: 2,{},1`)).toEqual({ 'voter-1': '2=2 1=1' });
});

test('stated scores replace the default ones', async () => {
  const { scenario } = await read(`${HEADER}1: 3,1,2`, { scores: [10, 4, 1] });
  expect(bidsIn(scenario)).toEqual({ 'voter-1': '3=10 1=4 2=1' });
  expect(await refusal(`${HEADER}1: 3,1,2`, { scores: [10, 4] })).toContain('choice 3 worth 0');
  expect(await refusal(`${HEADER}1: 3,1`, { scores: [1, 2] })).toContain('must not rise');
});

test('complete orders show a last line that is cut short', async () => {
  expect(await refusal(`${HEADER.replace('toi', 'soc')}1: 1,2,3\n1: 2,1`)).toMatch(
    /:4: .*cut short/,
  );
});

test('warns of a name used twice', async () => {
  const names = '# ALTERNATIVE NAME 1: x\n# ALTERNATIVE NAME 2: x\n';
  const { scenario, warnings } = await read(`${HEADER}# NUMBER VOTERS: 2\n${names}2: 1`);
  expect(scenario.goodNames).toEqual(['x', 'x (2)', '3']);
  expect(warnings).toHaveLength(1);
});

test.each([
  ['# NUMBER VOTERS: 5\n2: 1', /says 5 voters, but holds 2/],
  ['1: 1,4', /"4" is not one of the alternatives/],
  ['1: 1,{2,1}', /ranked twice/],
  ['1: 1,{2', /cannot read the order/],
  ['x: 1', /not a count/],
  ['1,2,3', /expected a row/],
  ['# DATA TYPE: wmd', /"wmd" is not one of/],
])('refuses %j and names its line', async (row, cause) => {
  const message = await refusal(HEADER + row);
  expect(message).toMatch(/^market:3: /);
  expect(message).toMatch(cause);
});
