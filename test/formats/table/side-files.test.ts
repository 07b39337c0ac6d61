import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { LoadOptions } from '../../../src/index.js';
import { folderWith } from '../../support/cli.js';
import { read } from '../support.js';
import { workbook } from './support.js';

const MARKET = `name,grade,sent,1st,2nd
ana,3.1,2026/02/08 1:05 PM,kilns,looms
bo,3.9,2026/02/08 11:00 AM,kilns,maps
cy,,2026/02/07 23:00,looms,kilns`;
const SUPERVISED = 'project,capacity,supervisor\nkilns,2,A\nlooms,1,A\nmaps,3,B';

type Files = Partial<Record<'supply' | 'groups' | 'priorities', string>>;

function withFiles(files: Files, options: LoadOptions = {}, market = MARKET) {
  const folder = folderWith(files);
  const paths = Object.fromEntries(Object.keys(files).map((name) => [name, join(folder, name)]));
  return read(market, { ...paths, ...options });
}

describe('--supply', () => {
  test.each([
    'good,supply\nkilns,2\nlooms,1\nmaps,3',
    'maps,3\nkilns,2\nlooms,1',
    'kilns 2\nmaps  3\nlooms 1',
    'Rooms, spring\nCapacity;Room\n2,0;kilns\n3e0;maps\n1;looms',
    ',room,seats\n,kilns,2\n,maps,3\n,looms,1',
    'Thema;Anzahl\nKilns;2\nMAPS;3\nlooms;1',
    'Project ID,Title,Min students,Max students\n1,kilns,0,2\n2,maps,,3\n3,looms,0,1\nTotal,,0,6',
    'topic,No. of students\nkilns,2\nmaps,3\nlooms,1',
    'topic,places,places taken\nkilns,2,0\nmaps,3,1\nlooms,1,1\n\nNote: ask first, then book',
    '# spring\nkilns,2\n# was 4\nmaps,3\nlooms,1',
    'kilns;looms;maps\n2;1;3',
    'Spring\nproject,kilns,looms,maps\nsupervisor,A,A,B\nplaces,2,1,3',
    ',kilns,looms,maps\nCapacity,2,1,3',
  ])('reads %j', async (supply) => {
    expect((await withFiles({ supply })).scenario.supply).toEqual([2, 1, 3]);
  });

  test.each<[string, number[], LoadOptions?]>([
    ['Topic\nKilns\nlooms\nmaps\nOld bells, new', [1, 1, 1, 1]],
    ['kilns,looms,maps', [1, 1, 1]],
    ['id,title,supervisor\n1,kilns,A\n2,looms,A\n3,maps,B', [1, 1, 1]],
    ['title,maxsize,active\nkilns,3,0\nlooms,2,1\nmaps,1,1', [0, 2, 1]],
    ['title,places,status\nkilns,,Cancelled\nlooms,2,open\nmaps,1,open', [0, 2, 1]],
    ['title,places,closed\nkilns,3,x\nlooms,2,\nmaps,1,no', [0, 2, 1]],
    ['title,available,places\nkilns,no,3\nlooms,yes,2\nmaps,yes,1', [0, 2, 1]],
    [
      'course,sections,credits\nkilns,2,4\nlooms,1,4\nmaps,1,3',
      [2, 1, 1],
      { supplyColumn: 'Sections' },
    ],
  ])('reads %j', async (supply, places, options) => {
    expect((await withFiles({ supply }, options)).scenario.supply).toEqual(places);
  });

  test('follows --where, if it has that column too', async () => {
    const supply = 'club,day,places\na,mon,2\na,tue,5';
    const { scenario } = await withFiles(
      { supply },
      { where: ['day=tue'] },
      'who,day,1st,2nd\nana,tue,a,',
    );
    expect(scenario.supply).toEqual([5]);
  });

  test('adds a good that nobody chose, with the priorities that the others share', async () => {
    const { scenario } = await withFiles(
      { supply: 'kilns,0\nquilts,4\nlooms,1\nmaps,1' },
      { priority: 'grade' },
    );
    expect(scenario).toMatchObject({
      goodNames: ['kilns', 'looms', 'maps', 'quilts'],
      supply: [0, 1, 1, 4],
    });
    expect(scenario.priorities![3]).toBe(scenario.priorities![0]);
  });

  test('adds none to a market that lists its goods', async () => {
    const scenario = 'goods: [kilns]\nbidders: [{name: a, bids: [{goods: [kilns], value: 1}]}]';
    await expect(withFiles({ supply: 'kilns,2\nquilts,1' }, {}, scenario)).rejects.toThrow(
      /supply:2: unknown good "quilts"(?!.*did you mean)/,
    );
  });
});

describe('--groups', () => {
  const groups = [
    { name: 'A', goods: [0, 1], capacity: 2 },
    { name: 'B', goods: [2], capacity: 1 },
  ];

  test.each<Files>([
    { supply: SUPERVISED, groups: 'name,capacity\nA,2\nB,1\nC,4' },
    { supply: 'kilns 2 A\nlooms 1 A\nmaps 3 B', groups: 'A 2\nB 1' },
    { supply: SUPERVISED.replace('1,A', '1,a'), groups: 'a,B\n2,1' },
    { groups: 'supervisor,max,projects\nA,2,looms+kilns\nB,1,maps' },
    { groups: 'group,good,capacity\nA,kilns,2\nA,looms,2\nB,maps,1' },
    {
      supply:
        'project,supervisor capacity,capacity,supervisor\nkilns,2,5,A\nlooms,,5,A\nmaps,1,5,B',
    },
  ])('reads %j', async (files) => {
    expect((await withFiles(files)).scenario.groups).toEqual(groups);
  });

  test('takes the names after a capacity for its priority', async () => {
    const { scenario } = await withFiles({ supply: SUPERVISED, groups: 'A 2 cy ana\nB 1' });
    expect(scenario.groups).toEqual([{ ...groups[0], priorities: [1, 2, 0] }, groups[1]]);
  });
});

describe('--priorities', () => {
  test.each([
    'kilns,cy,ana\nlooms,bo=ana',
    'kilns cy ana\nlooms bo=ana',
    'kilns: cy, ana\nlooms: bo = ana',
    'Spring term\nschool,1st,2nd\nkilns,cy,ana\nlooms,bo=ana',
    'school,ranking\nkilns,cy;ana\nlooms,bo=ana',
    'kilns,looms\ncy,bo=ana\nana,',
    ',ana,bo,cy\nkilns,2,3,1\nlooms,1,1,',
    'student,kilns,looms\nana,3,1\nbo,,1\ncy,1,2',
    'project,student,rank\nkilns,cy,1\nkilns,ana,2\nlooms,ana,1\nlooms,bo,1',
    'student,school,score\ncy,kilns,90\nana,kilns,70\nana,looms,5\nbo,looms,5',
  ])('reads %j', async (priorities) => {
    const { scenario, warnings } = await withFiles({ priorities });
    expect(scenario.priorities).toEqual([
      [1, 2, 0],
      [0, 0, 1],
      [0, 0, 0],
    ]);
    expect(warnings).toEqual([expect.stringContaining('"maps" has no priorities')]);
  });

  test.each(['cy\nana', 'student\ncy\nana', 'cy,ana', 'student,gpa\nana,3.1\ncy,3.9'])(
    'gives all goods the one order of %j',
    async (priorities) => {
      const { scenario } = await withFiles({ priorities });
      expect([...new Set(scenario.priorities)]).toEqual([[1, 2, 0]]);
    },
  );

  test('runs highest first on request', async () => {
    const file = join(folderWith({ scores: ',ana,bo,cy\nkilns,20,30,10\nlooms' }), 'scores');
    const { scenario } = await read(MARKET, { priorities: `${file}:high` });
    expect(scenario.priorities![0]).toEqual([1, 0, 2]);
  });

  test('gives a supervisor’s order to her group and to her goods', async () => {
    const { scenario } = await withFiles({
      supply: SUPERVISED,
      groups: 'A,2\nB,1',
      priorities: 'A,cy,bo\nB,bo',
    });
    expect(scenario.groups![0]!.priorities).toEqual([2, 1, 0]);
    expect(scenario.priorities).toEqual([
      [2, 1, 0],
      [2, 1, 0],
      [1, 0, 1],
    ]);
  });
});

test.each([
  ['grade', [1, 0, 2]],
  ['Grade:low', [0, 1, 2]],
  ['sent', [2, 1, 0]],
])('--priority %s', async (priority, order) => {
  const { scenario } = await read(MARKET, { priority });
  expect([...new Set(scenario.priorities)]).toEqual([order]);
});

test('in a long table, a priority may differ from good to good', async () => {
  const table = 'applicant,school,rank,priority\na,N,1,2\na,S,2,1\nb,N,1,1';
  expect((await read(table, { priority: 'priority:low' })).scenario.priorities).toEqual([
    [1, 0],
    [0, 1],
  ]);
});

test('one workbook may hold them all', async () => {
  const book = join(folderWith({}), 'book.xlsx');
  writeFileSync(
    book,
    workbook({
      Projects: [
        ['project', 'places', 'supervisor'],
        ['kilns', 2, 'A'],
        ['looms', 1, 'none'],
        ['maps', 1, '-'],
      ],
      Supervisors: [
        ['supervisor', 'limit'],
        ['A', 1],
      ],
      Other: [['kilns', 'bo'], ['looms']],
    }),
  );
  const { scenario } = await read(MARKET, {
    supply: book,
    groups: book,
    priorities: `${book}#Other`,
  });
  expect(scenario).toMatchObject({
    supply: [2, 1, 1],
    groups: [{ name: 'A', goods: [0], capacity: 1 }],
  });
  expect(scenario.priorities![0]).toEqual([1, 0, 1]);
});

test.each<[Files, RegExp]>([
  [{ supply: 'kilns,1\nlooms,1\nmpas,2' }, /market:3: .*"maps"; did you mean "mpas"/],
  [{ supply: 'P1,1\nP2,2' }, /market:2: every good needs a row.*"kilns".*2 more/],
  [{ supply: 'kilns,2\nkilns,3' }, /supply:2: .*twice/],
  [{ supply: 'good,supply\nkilns,1,000' }, /supply:2: this row has 3 cells/],
  [{ supply: 'kilns,1,000' }, /supply:1: this row has 3 cells/],
  [{ supply: 'kilns;1.000' }, /not "1.000"/],
  [{ supply: 'kilns,-1' }, /not "-1"/],
  [{ supply: 'kilns,2.5' }, /not "2.5"/],
  [{ supply: 'maps,1\nkilns,' }, /supply:2: the capacity is missing/],
  [{ supply: 'kilns,n/a\nmaps,1' }, /supply:1: .*not "n\/a"/],
  [{ supply: 'good,a,b\nkilns,1,2' }, /"a" and "b" may be.*--supply-column/],
  [{ supply: 'course,credits\nkilns,4' }, /"credits" may be.*--supply-column/],
  [{ supply: 'project,size\nkilns,2-4' }, /not "2-4"/],
  [{ supply: 'kilns 1 3' }, /3 cells/],
  [{ supply: 'room,seats,capacity\nkilns,4,5' }, /could each be the capacity/],
  [{ supply: 'good,max,active\nkilns,2,' }, /supply:2: .*write open or closed/],
  [
    { supply: SUPERVISED.replaceAll('A', 'Potter'), groups: 'Poter,2\nB,1' },
    /"Potter"; did you mean "Poter"/,
  ],
  [
    { supply: SUPERVISED.replace('1,A', '1,'), groups: 'A,2\nB,1' },
    /supply:3: "supervisor" is empty/,
  ],
  [{ supply: SUPERVISED.replace('1,A', '1,#N/A') }, /supply:3: "#N\/A"/],
  [{ priorities: ',ana,bo\nkilns,conflict,1\nlooms,1,2' }, /priorities:2: a conflict bars/],
  [{ priorities: ',ana,bo\nkilns,70,90' }, /priorities:high or .*priorities:low/],
  [{ priorities: 'student,band\nana,2\nbo,1' }, /priorities:high or .*priorities:low/],
  [{ priorities: 'student,gpa,distance\nana,2,3\nbo,1,4' }, /could each be the priority/],
  [{ priorities: 'looms,ana,cy' }, /"kilns" has no priorities, and too few places/],
  [{ groups: 'A,2' }, /groups:1: no good belongs to these groups/],
  [{ groups: 'group,capacity,goods\nA,2,kilns\nB,1,kilns' }, /groups:3: .*may not overlap/],
  [{ supply: SUPERVISED, groups: 'A,2\nA,3' }, /groups:2: .*twice/],
  [{ priorities: 'kilns,cy,anna' }, /priorities:1: unknown bidder "anna"; did you mean "ana"/],
  [{ priorities: 'klins,cy\nlooms,bo' }, /priorities:1: .*did you mean "kilns"/],
  [{ supply: 'course,sections\nkilns,2\nlooms,1\nmaps,1' }, /"sections" may be/],
  [{ supply: 'kilns,2,4\nlooms,1,3' }, /supply:1: .*--supply-column/],
  [{ priorities: 'kilns,s104' }, /unknown bidder "s104".*--bidder-column/],
  [{ priorities: 'kilns,cy,cy' }, /priorities:1: "cy" is listed twice/],
])('refuses %j', async (files, message) => {
  await expect(withFiles(files)).rejects.toThrow(message);
});
