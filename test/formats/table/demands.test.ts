import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scenarioToYaml } from '../../../src/formats/scenario/write.js';
import { marketOf } from '../../../src/market/scenario/family.js';
import { termsOf } from '../../../src/market/terms/registry.js';
import { folderWith } from '../../support/cli.js';
import { read } from '../support.js';

const MARKET = `name,band,least,most,1st,2nd
ana,Bursary,1,2,kilns,looms
bo,,0,1,kilns,maps
cy,bursary,,0,looms,kilns`;

async function marketWith(files, options = {}, text = MARKET) {
  const folder = folderWith(files);
  const paths = Object.fromEntries(Object.keys(files).map((name) => [name, join(folder, name)]));
  return marketOf((await read(text, { ...paths, ...options })).scenario);
}

describe('minimums', () => {
  test.each([
    'good,min,max\nkilns,2,3\nlooms,,1\nmaps,1,1',
    'Project;Min students;Places;open\nkilns;2;3;yes\nlooms;4;5;no\nmaps;1;1;yes',
    'project,minsize,maxsize\nmaps,1,1\nkilns,2,4\nlooms,0,1',
  ])('come from %j', async (supply) => {
    expect((await marketWith({ supply })).minimums).toEqual([2, 0, 1]);
  });

  test('may close, good by good or all at once, and the flag replaces the column', async () => {
    const supply = 'good,min,max,may close\nkilns,2,3,no\nlooms,2,2,yes\nmaps,2,0,';
    expect(await marketWith({ supply })).toMatchObject({
      minimums: [2, 2, 0],
      mayClose: [false, true, false],
    });
    expect(await marketWith({ supply }, { minimum: 1, mayClose: true })).toMatchObject({
      minimums: [1, 1, 0],
      mayClose: [true, true, true],
    });
    expect(termsOf(await marketWith({ supply }, { minimum: 0 }))).toEqual({});
  });

  test('of groups come from either file', async () => {
    const supply = 'project,places,supervisor\nkilns,2,A\nlooms,1,A\nmaps,3,B';
    const both = await marketWith({ supply, groups: 'name,min,max\nA,1,2\nB,0,1' });
    expect(both.groups).toEqual([
      { name: 'A', goods: [0, 1], capacity: 2, min: 1 },
      { name: 'B', goods: [2], capacity: 1 },
    ]);
    const one = await marketWith({
      supply: 'project,places,supervisor,supervisor min\nkilns,2,A,2\nlooms,1,A,2\nmaps,3,B,',
    });
    expect([one.groups, one.minimums]).toEqual([
      [{ name: 'A', goods: [0, 1], capacity: 3, min: 2 }],
      undefined,
    ]);
  });
});

test('loads are a range, two columns or one, and a load of 0 bars her', async () => {
  expect(await marketWith({}, { wants: [1, 2] })).toMatchObject({
    wants: [2, 2, 2],
    wantsAtLeast: [1, 1, 1],
  });
  const own = { wants: [2, 1, 1], wantsAtLeast: [1, 0, 0], barred: [[], [], [0, 1, 2]] };
  expect(await marketWith({}, { wants: ['least', 'most'] })).toMatchObject(own);
  expect(
    await marketWith({}, { wants: 'most' }, MARKET.replace('1,2,kilns', ',1..2,kilns')),
  ).toMatchObject(own);
});

describe('bars', () => {
  test.each([
    'student,project\nana,maps\nana,kilns\ncy,looms',
    'ana,kilns,maps\ncy,looms',
    'Spring term\n\nstudent,project\nana,maps+kilns\ncy,looms',
    'name,conflicts\nAna,"kilns, maps"\nbo,\ncy,looms',
    'project,students\nkilns,ana\nmaps,ana\nlooms,cy',
  ])('come from %j', async (barred) =>
    expect((await marketWith({ barred })).barred).toEqual([[0, 2], [], [1]]),
  );

  test.each([
    'reviewer,p1,p2\nana,conflict,yes\nbo,yes,no',
    'paper,ana,bo\np1,conflict,yes\np2,yes,no',
    'reviewer,paper,bid\nana,p1,conflict\nana,p2,yes\nbo,p1,yes\nbo,p2,no',
    'reviewer,paper,score,conflict\nana,p1,3,yes\nana,p2,2,\nbo,p1,1,',
    '# DATA TYPE: cat\n# NUMBER ALTERNATIVES: 2\n# NUMBER CATEGORIES: 2\n1: 2,{}\n1: 1,2',
  ])('are the conflicts of %j, and a "no" is none', async (text) => {
    expect((await marketWith({}, {}, text)).barred).toEqual([[0], []]);
  });
});

test.each([
  'good,tag,places\nkilns,BURSARY,1',
  'project,bursary\nkilns,1\nmaps,0',
  'kilns,bursary,1',
  'places,tag,project\n1,bursary,kilns',
  'tag,kilns,looms,maps\nbursary,1,0,0',
])('reserves come from %j', async (reserves) => {
  expect(await marketWith({ reserves }, { tags: 'band' })).toMatchObject({
    tags: ['Bursary', null, 'Bursary'],
    reserves: [[{ tag: 'Bursary', places: 1 }], [], []],
  });
});

test.each([
  'di\nana\nbo\ncy',
  'Name\ndi',
  'Report name,Class list\nname,class\nana,7A\nbo,7A\ncy,7B\ndi,7B',
  'ID,Student\n7,Ana\n8,di\n9,bo\n10,cy',
])('the roster %j adds who did not answer, last in priority', async (roster) => {
  const market = await marketWith({ roster, fixed: 'di,maps' }, { priority: 'most:high' });
  expect(market).toMatchObject({
    bidderNames: ['ana', 'bo', 'cy', 'di'],
    fixed: [[], [], [], [2]],
  });
  expect([market.bids[3], market.priorities[0]]).toEqual([[], [0, 1, 2, 3]]);
});

test('a first and a last name make one bidder in a side file too', async () => {
  const text = 'First name,Last name,1st,2nd\nAna,Li,1,2\nBo,Li,2,1';
  const barred = 'paper,title,first,last,email,conflicttype\n2,On maps,Bo,Li,b@x.org,Advisor';
  const fixed = 'Surname,Forename,Project\nLi,Ana,2';
  expect(await marketWith({ barred, fixed }, {}, text)).toMatchObject({
    barred: [[], [1]],
    fixed: [[1], []],
  });
});

test.each(['bursery', 'bursary; sibling'])('the tag %j loses no reserve', async (tag) => {
  const text = MARKET.replace('cy,bursary', `cy,${tag}`);
  const loading = (reserves: string) => marketWith({ reserves }, { tags: 'band' }, text);
  await expect(loading('good,tag,places\nkilns,bursary,1')).rejects.toThrow(
    'may stand for "Bursary"',
  );
  expect((await loading(`good,tag,places\nkilns,bursary,1\nkilns,${tag},0`)).tags[2]).toBe(tag);
});

test('priorities may have a heading and a total, and capacities a count of nobody', async () => {
  const priorities = 'Details,Values\nstudent,rank\ncy,1\nana,2\nbo,3\nTotal,6';
  const supply = 'good,places,enrolled\nkilns,2,0\nlooms,1,0\nmaps,3,0';
  const market = await marketWith({ priorities, supply });
  expect([market.priorities[0], market.supply]).toEqual([
    [1, 2, 0],
    [2, 1, 3],
  ]);
});

test('a scenario holds every term', async () => {
  const files = {
    supply: 'good,min,max\nkilns,1,3\nlooms,,1\nmaps,1,1',
    barred: 'ana,maps',
    fixed: 'bo,maps',
    reserves: 'kilns,bursary,1',
  };
  const folder = folderWith(files);
  const paths = Object.fromEntries(Object.keys(files).map((name) => [name, join(folder, name)]));
  const { scenario } = await read(MARKET, {
    ...paths,
    tags: 'band',
    fill: true,
    mayClose: true,
    wants: [1, 1],
  });
  const terms = termsOf(marketOf(scenario));
  expect(Object.keys(terms)).toHaveLength(9);
  expect(termsOf(marketOf((await read(scenarioToYaml(scenario))).scenario))).toEqual(terms);
});

test.each([
  [{ barred: 'ana,kilns\nanna,maps' }, {}, /barred:2: unknown bidder "anna"/],
  [{ fixed: 'ana,kilns\nbo,kilns' }, {}, /fixed places oversold "kilns"/],
  [{ fixed: 'ana,kilns', barred: 'ana,kilns' }, {}, /"kilns", from which she is barred/],
  [{ fixed: 'ana,kilns+maps' }, {}, /she wants at most 1/],
  [{ reserves: 'kilns,bursary,1' }, {}, /nobody has a tag/],
  [{ reserves: 'kilns,bursery,1' }, { tags: 'band' }, /did you mean "Bursary"/],
  [{ reserves: 'kilns,bursary,2' }, { tags: 'band' }, /reserves 2 places, but has only 1/],
  [
    { supply: 'good,min grade,max\nkilns,2,3\nlooms,1,1\nmaps,1,1' },
    {},
    /"min grade" is no number of bidders/,
  ],
  [{ roster: 'ana\ndi\nDi' }, {}, /roster:3: "Di" is given twice/],
  [{ roster: 'anna\nbo\ncy' }, {}, /"ana" answered, but the roster has no such name/],
  [{ barred: 'student,project\n,kilns' }, {}, /barred:2: the bidder’s name is missing/],
  [{ barred: 'student,eligible projects\nana,kilns' }, {}, /say what is allowed/],
  [{ barred: 'student,project,also\nana,kilns,maps' }, {}, /"also" seems to name goods too/],
  [{ barred: 'anna,kilnz\nbo,kilns' }, {}, /barred:1: unknown bidder "anna"/],
  [{ fixed: 'name,project,confirmed\nana,maps,yes\nbo,looms,no' }, {}, /fixed:3: "no" under/],
  [{ fixed: 'name,project,fixed\nana,maps,x\nbo,looms,' }, {}, /fixed:3: .* does not count/],
  [{ roster: 'name,status\nana,\nbo,\ncy,\ndi,Withdrawn' }, {}, /roster:5: .* does not count/],
  [{ roster: 'name,role\nana,student\nbo,student\ncy,student\ndi,Teacher' }, {}, /"Teacher" under/],
  [{ roster: 'ana\nbo\ncy\nTotal: 3' }, {}, /roster:4: "Total: 3" may be no person/],
  [{ roster: 'Teilnehmer\ndi\nana\nbo\ncy' }, {}, /roster:1: "Teilnehmer" may be no person/],
  [{ supply: 'good,places,required\nkilns,2,1\nlooms,1,0\nmaps,1,0' }, {}, /may give minimums/],
  [{ supply: 'good,about\nkilns,Takes 2 students\nlooms,Wool\nmaps,' }, {}, /capacities in words/],
  [{ roster: 'a@x.org\nb@x.org\nc@x.org' }, {}, /the roster has no such name/],
  [{ reserves: 'good,tag,max seats\nkilns,bursary,1' }, { tags: 'band' }, /a ceiling/],
  [
    { supply: 'good,places,notes\nkilns,1,\nlooms,1,CANCELLED\nmaps,1,' },
    {},
    /supply:3: .* capacity of 0/,
  ],
  [
    { supply: 'good,places,running now?\nkilns,1,Y\nlooms,1,N\nmaps,1,Y' },
    {},
    /supply:3: "N" under/,
  ],
  [{ supply: 'good,places,reserved\nkilns,2,1\nlooms,1,0\nmaps,1,0' }, {}, /--reserves/],
  [{ supply: 'good,places,promised to\nkilns,2,ana\nlooms,1,\nmaps,1,' }, {}, /--fixed/],
  [
    { supply: 'good,max boys,max girls,capacity\nkilns,1,1,2\nlooms,1,1,2\nmaps,1,1,2' },
    {},
    /could each be the capacity/,
  ],
  [{}, { mayClose: true }, /give --minimum/],
  [{}, { minimum: 2 }, /minimum of "\w+" \(2\): that takes 2, and there are places for 1/],
  [{}, { wants: [2, 2] }, /the least load of/],
])('%j with %j is refused', async (files, options, message) => {
  await expect(marketWith(files, options)).rejects.toThrow(message);
});
