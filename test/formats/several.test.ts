import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeMarket } from '../../src/formats/convert.js';
import { allocate, loadMechanism, run } from '../../src/index.js';
import { marketOf } from '../../src/market/scenario/family.js';
import { folderWith } from '../support/cli.js';
import { fixture, read, refusal } from './support.js';

const typesIn = async (text: string, options?) =>
  marketOf((await read(text, options)).scenario).bids;
const yaml = (bidder: string, more = '') =>
  `goods: {a: 9, b: 9}\n${more}bidders:\n  - {name: ana, ${bidder}}`;
const units = (goods, counts, value) => ({ goods, units: counts, value });

test.each(['wants', 'quantities'])(
  'the stored %s play as expected, also when written anew',
  async (name) => {
    const { scenario } = await read(fixture(`v1/${name}.yaml`));
    expect((await run(scenario)).failures).toEqual([]);
    for (const format of ['yaml', 'json'])
      expect((await read(writeMarket(scenario, format))).scenario).toEqual(scenario);
  },
);

test('in JSON an award keeps its goods as names, and adds units', async () => {
  const { awards } = await allocate((await read(fixture('v1/quantities.yaml'))).scenario);
  expect(awards).toEqual([
    { bidder: 'vision', goods: ['gpu', 'disk'], units: [48, 1], value: 100 },
    { bidder: 'archive', goods: ['disk'], units: [1], value: 5 },
  ]);
});

test.each([
  [yaml('bids: [{goods: {a: 1.5}, value: 1}]'), /^market:3:.*whole number from 1.*not 1.5/],
  [yaml('bids: [{goods: {a: -2}, value: 1}]'), /^market:3:.*whole number from 1.*not -2/],
  [yaml('bids: [{goods: {c: 2}, value: 1}]'), /^market:3:.*unknown good "c"/],
  [yaml('bids: [{goods: {}, value: 1}]'), /^market:3:.*at least one good/],
  [yaml('bids: [{goods: [a, b], units: [2], value: 1}]'), /^market:3:.*one number for each/],
  [yaml('bids: [{goods: {a: 1}, value: 1}, {goods: [a], value: 2}]'), /^market:3:.*given twice/],
  [yaml('bids: [{goods: {a: 4}, value: 1}]', 'public: {maxSetSize: 3}\n'), /^market:4:.*4 units/],
  [yaml('wants: 2, bids: [{goods: [a, b], value: 1}]'), /^market:3:.*bundle of 2 goods.*"wants"/],
  [yaml('wants: 2, bids: [{goods: {a: 2}, value: 1}]'), /^market:3:.*a quantity.*"wants"/],
  [yaml('wants: 0, ranking: [a]'), /^market:3:.*wants must be a whole number from 1/],
  [yaml('wants: 2, ranking: [a]', 'clashes: [[a, z]]\n'), /^market:2:15: unknown good "z"/],
  [yaml('wants: 2, ranking: [a]', 'clashes: [[a]]\n'), /^market:2:.*at least two goods/],
  [yaml('wants: 2, ranking: [a, b]', 'public: {valueBound: 2}\n'), /a set worth 3/],
  [
    yaml(
      'bids: [{goods: [a], value: 1}], strategy: {name: scripted, declare: [[{goods: {a: 2}, value: 1}]]}',
    ),
    /^market:3:.*it has units/,
  ],
  ['bidder,goods,value\nana,a,1\nbo,a*2.5,1', /^market:3: units must be a whole number.*"2.5"/],
  ['team,units,value\nana,48,9', /^market:1: .*has no "goods"/],
  ['bidder,goods,units,value\nana,a,-1,1', /^market:2: units must be a whole number.*"-1"/],
  ['bidder,goods,units,value\nana,a+b,2,1', /^market:2: .*one number for each good/],
])('refuses %j', async (text, message) => {
  expect(await refusal(text)).toMatch(message);
});

describe('a table', () => {
  test.each([
    'bidder,goods,value\nana,gpu*8+disk,9\nana,gpu*4,5',
    'bidder,goods,value\nana,8*gpu+1*disk,9\nana,gpu ×4,5',
    'bidder,goods,units,value\nana,gpu+disk,8+1,9\nana,gpu,4,5',
  ])('holds quantities: %j', async (text) => {
    expect(await typesIn(text)).toEqual([[units([0, 1], [8, 1], 9), units([0], [4], 5)]]);
  });

  test('holds them under other headings too', async () => {
    expect(await typesIn('team,resource,qty,value\nana,gpu,48,9\nbo,gpu,32,7')).toEqual([
      [units([0], [48], 9)],
      [units([0], [32], 7)],
    ]);
  });

  test('keeps names that only look like them, and asks where one may be meant', async () => {
    const table = 'bidder,goods,value\nana,gpu:8,9\nbo,gpu:4,5\ncy,room 3×4,1';
    expect(await refusal(table)).toContain('write "gpu*4"');
    const { scenario } = await read(table, { goodNames: 'split' });
    expect(scenario.goodNames).toEqual(['gpu:8', 'gpu:4', 'room 3×4']);
  });

  test('is written so that it reads back the same', async () => {
    const { scenario } = await read(
      'goods: [a*2, 2*b, c\\*3]\nbidders: [{name: ana, bids: [{goods: {a*2: 3, 2*b: 1, c\\*3: 2}, value: 1}]}]',
    );
    const again = (await read(writeMarket(scenario, 'csv'))).scenario;
    expect([again.goodNames, again.bidders]).toEqual([scenario.goodNames, scenario.bidders]);
    expect(() => writeMarket(scenario, 'cats')).toThrow('no place for units');
  });

  const VALUES = 'bidder,goods,value\nana,algebra,5\nana,biology,4\nana,drama,2';
  const withClashes = (text: string) => ({
    wants: 2,
    clashes: join(folderWith({ 'c.csv': text }), 'c.csv'),
  });

  test.each([
    'algebra,biology',
    'course 1,course 2\nbiology,algebra',
    'algebra+biology',
    'Autumn\nroom,course,day,time\nr1,algebra,Mon,9\nr1,drama,Mon,10\nr2,biology,Mon,9',
    'course,slot\nalgebra,Mon 9\ndrama,Tue 9\nbiology,Mon 9',
  ])('takes --wants, and the clashes %j', async (text) => {
    const { awards } = await allocate((await read(VALUES, withClashes(text))).scenario);
    expect(awards).toEqual([{ bidder: 'ana', goods: ['algebra', 'drama'], value: 7 }]);
  });

  test('locates a bad clash, and refuses --wants beside a bundle', async () => {
    expect(await refusal(VALUES, withClashes('algebra,drama\ndrama,biolgy'))).toMatch(
      /c\.csv:2: unknown good "biolgy"/,
    );
    expect(await refusal(VALUES, withClashes('algebra,drama\ndrama'))).toMatch(
      /c\.csv:2: .*two different goods/,
    );
    expect(await refusal(`${VALUES}\nbo,algebra+drama,9`, { wants: 2 })).toMatch(
      /"bo" bids on a bundle/,
    );
  });
});

describe('fairpyx’s JSON', () => {
  const INSTANCE = {
    valuations: { ana: { a: 5, b: 4, c: 3, d: 1 }, bo: { a: 9, b: 1, c: 1 } },
    agent_capacities: { ana: 2, bo: 2 },
    item_capacities: { a: 1, b: 2, c: 1, d: 1 },
    agent_conflicts: { bo: ['a'] },
    item_conflicts: { a: ['b'], b: ['a'] },
  };
  const json = (changes = {}) => JSON.stringify({ ...INSTANCE, ...changes }, null, 1);

  test('keeps capacities and both kinds of conflict, and has no verifier', async () => {
    const { scenario } = await read(json());
    const { awards } = await allocate(scenario, { mechanism: await loadMechanism('optimal') });
    expect(awards.map(({ goods }) => goods)).toEqual([['a', 'c'], ['b']]);
    expect(marketOf(scenario)).toMatchObject({
      wants: [2, 2],
      clashes: [[0, 1]],
      supply: [1, 2, 1, 1],
    });
    expect(marketOf(scenario).knownSets[1]).toEqual([[1], [2], [3]]);
    expect(scenario.verifier.mode).toBe('none');
  });

  test('may be lists, with fairpyx’s defaults', async () => {
    const { scenario, warnings } = await read(
      '{"valuations": [[3, -1], [1, 2]], "agent_entitlements": null}',
    );
    expect(marketOf(scenario)).toMatchObject({
      wants: [2, 2],
      supply: [1, 1],
      bidderNames: ['0', '1'],
    });
    expect(warnings.join()).toMatch(/negative value -1/);
  });

  test.each([
    [{ agent_entitlements: { ana: 2 } }, /no rule here can keep "agent_entitlements"/],
    [{ item_conflicts: { a: ['z'] } }, /^market:\d+:\d+: unknown good "z"/],
    [{ agent_capacities: { ana: 2 } }, /^market:\d+:\d+: agent_capacities leaves out "bo"/],
    [{ agent_capacities: { ana: 2, bo: 1.5 } }, /^market:\d+:\d+: .*whole number/],
  ])('refuses %j', async (changes, message) => {
    expect(await refusal(json(changes))).toMatch(message);
  });
});
