import { expect, it } from 'vitest';
import { scenarioToJson, scenarioToYaml } from '../../src/formats/scenario/write.js';
import { bidsIn, read, refusal } from './support.js';

const BIDDERS = `bidders:
  - {name: ana, ranking: [kilns, looms]}
  - {name: bo, ranking: [kilns]}
  - {name: cy, ranking: [looms, maps, kilns]}
`;
const withKeys = (keys: string) => `goods: {kilns: 2, looms: 0, maps: 1}\n${keys}\n${BIDDERS}`;

const FULL = withKeys(`priorities: {maps: [bo, [ana, cy]]}
ties: lottery
groups: [{name: dr-a, goods: [looms, kilns], capacity: 2, priority: [cy, ana, bo]}]`);

it('reads priorities, groups, closed goods and rankings', async () => {
  const { scenario } = await read(FULL);
  expect(scenario).toMatchObject({
    supply: [2, 0, 1],
    priorities: [
      [0, 0, 0],
      [0, 0, 0],
      [1, 0, 1],
    ],
    groups: [{ name: 'dr-a', goods: [0, 1], capacity: 2, priorities: [1, 2, 0] }],
    ties: 'lottery',
    declarations: 'rankings',
    scores: [3, 2, 1],
    verifier: { mode: 'none' },
  });
  expect(bidsIn(scenario)).toEqual({
    ana: 'kilns=3 looms=2',
    bo: 'kilns=3',
    cy: 'looms=3 maps=2 kilns=1',
  });
});

it('goods with the same order share one row', async () => {
  for (const written of [
    '[cy]',
    '{kilns: [cy], looms: [cy], maps: [cy]}',
    '[{goods: [kilns, looms, maps], priority: [cy]}]',
  ]) {
    const { priorities } = (await read(withKeys(`priorities: ${written}`))).scenario;
    expect([...new Set(priorities)]).toEqual([[1, 1, 0]]);
  }
});

it('a ranking takes its scores from the flag or the file, and may hold ties', async () => {
  const file = withKeys('scores: [10, 9, 1]\nverifier: {fine: 1}').replace(
    '[kilns]',
    '[[maps, kilns], looms]',
  );
  const { scenario } = await read(file);
  expect(bidsIn(scenario).bo).toBe('maps=10 kilns=10 looms=9');
  expect(scenario.verifier.mode).toBe('a-posteriori');
  expect(bidsIn((await read(file, { scores: [7, 5, 4] })).scenario).ana).toBe('kilns=7 looms=5');
});

it.each([
  FULL,
  withKeys('priorities: [cy, [ana, bo]]'),
  withKeys('priorities: {kilns: [bo], maps: [bo], looms: [[cy, ana]]}'),
  withKeys('priorities: {kilns: [bo], maps: [ana]}').replaceAll('kilns', '"7"'),
])('what is written reads back the same (%#)', async (file) => {
  const { scenario } = await read(file);
  for (const write of [scenarioToYaml, scenarioToJson]) {
    const again = (await read(write(scenario))).scenario;
    expect(write(again)).toBe(write(scenario));
    expect(again.groups).toEqual(scenario.groups);
    const signs = ({ priorities }) =>
      priorities.map((row) => row.flatMap((a) => row.map((b) => Math.sign(a - b))));
    expect(signs(again)).toEqual(signs(scenario));
  }
});

it.each([
  ['priorities: {map: [bo]}', '2:14: unknown good "map"; did you mean "maps"?'],
  ['priorities: {maps: [bob]}', '2:21: unknown bidder "bob"; did you mean "bo"?'],
  ['priorities: [bo, [ana, bo]]', '2:24: "bo" is given twice in one list'],
  ['priorities: [bo, []]', '2:18: an item of priorities must not be an empty list'],
  ['priorities: {maps: bo}', '2:14: maps must be a list, not "bo"'],
  ['priorities: 3', '2:1: priorities must be a list of bidders'],
  [
    'priorities: [{goods: [maps, maps], priority: []}]',
    '2:29: the good "maps" is given a priority twice',
  ],
  ['priorities: [{goods: [maps], order: []}]', 'unknown key "order"'],
  ['priorities: [bo, {goods: [maps], priority: []}]', '2:14: priorities mixes'],
  ['ties: lotery', '2:1: unknown way to break ties "lotery"; did you mean "lottery"?'],
  ['groups: [{name: a, goods: [maps], capacity: -1}]', '2:35: capacity must be a whole number'],
  ['groups: [{name: a, goods: [], capacity: 1}]', '2:20: goods must name at least one good'],
  ['groups: [{name: a, goods: [maps]}]', '2:10: capacity is missing'],
  [
    'groups: [{name: a, goods: [maps], capacity: 1}, {name: b, goods: [maps], capacity: 1}]',
    '2:67: the good "maps" is already in the group "a"',
  ],
  [
    'groups: [{name: a, goods: [maps], capacity: 1}, {name: a, goods: [kilns], capacity: 1}]',
    '2:50: the group "a" is given twice',
  ],
  ['scores: [2, 1]', '6:39: this ranking has 3 places, but there are scores for 2'],
])('refuses %s', async (keys, message) => {
  expect(await refusal(withKeys(keys))).toContain(message);
});

it('refuses a good that is ranked twice, and a ranking beside bids', async () => {
  expect(await refusal(withKeys('').replace('[kilns]', '[kilns, kilns]'))).toContain(
    '5:33: "kilns" is given twice',
  );
  expect(await refusal(withKeys('').replace('[kilns]', '[kilns], bids: []'))).toContain(
    '"bo" needs either',
  );
});

it('a script may be a ranking, whose mistakes are located', async () => {
  const scripted = (list) =>
    withKeys('').replace('[kilns]', `[kilns], strategy: {name: scripted, declare: [${list}]}`);
  expect((await read(scripted('[maps, kilns]'))).scenario.bidders[1].strategy.parameters).toEqual({
    declare: [
      [
        { goods: ['maps'], value: 3 },
        { goods: ['kilns'], value: 2 },
      ],
    ],
  });
  expect(await refusal(scripted('[map]'))).toContain('5:72: unknown good "map"');
});
