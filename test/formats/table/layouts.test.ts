import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import { describe, expect, test } from 'vitest';
import type { LoadOptions } from '../../../src/index.js';
import { bidsIn, bidsOf, read, refusal } from '../support.js';
import { workbook } from './support.js';

const AT = '2026/02/08 10:03:11';
const QUALTRICS = `StartDate,EndDate,Status,Duration (in seconds),RecipientEmail,Q1,Q2_1,Q2_2,Q2_3
Start Date,End Date,Response Type,Duration (in seconds),Recipient Email,Your name,Drag into order. - kilns,Drag into order. - looms,Drag into order. - maps`;
const RESPONSES = `${AT},${AT},0,61,,ana,1,2,3\n${AT},${AT},0,48,,bo,,1,\n${AT},${AT},0,3,,,,,`;

/** In each, ana ranks kilns, looms and maps, and bo ranks looms alone. */
const RANKINGS: Record<string, string | [string, LoadOptions]> = {
  'ordinal headers':
    'name,First choice,2nd choice,Third preference\nana,kilns,looms,maps\nbo,looms,,',
  'numbered headers out of order':
    'Pref 2,student,preference1,pref_3\nlooms,ana,kilns,maps\n,bo,looms,-',
  'bare headers from 0': 'name,rank,0,1,2\nana,2,kilns,looms,maps\nbo,1,looms,,',
  'headers that name a kind of good':
    'name,Project 1,Project 2,Project 3\nana,kilns,looms,maps\nbo,,looms,n/a',
  'a top choice and its backups':
    'name,Top Choice,Backup choice,Last resort\nana,kilns,looms,maps\nbo,looms,,',
  'a reserve after numbered choices':
    'name,Choice 1,Choice 2,Reason,Reserve\nana,kilns,looms,fun,maps\nbo,looms,,,',
  'a favourite with no number':
    'name,Most preferred,Second most preferred,Third most preferred\nana,kilns,looms,maps\nbo,looms,,',
  'one header over three columns': 'name,Choices\nana,kilns,looms,maps\nbo,looms',
  'a row for each choice': ',ana,bo\n1st choice,kilns,looms\n2nd choice,looms,\n3rd choice,maps,',
  'a sheet kept by hand':
    'Projects 2026,,,,,\n,,Choices,,,\nNo.,Student,1,2,3,Notes\n1,ana,kilns,looms,maps,late\n2,bo,looms,,,',
  'Google Forms, a question for each choice': `Timestamp,Email Address,What is your name?,1st choice (required),Reason for 1st choice,2nd choice,3rd choice\n${AT},a@x.org,ana,kilns,fun,looms,maps\n${AT},b@x.org,bo,looms,,No preference,`,
  'Google Forms, a grid of choices': `Timestamp,Name,Pick 3 [1st choice],Pick 3 [2nd choice],Pick 3 [3rd choice]\n${AT},ana,kilns,looms,maps\n${AT},bo,looms,,`,
  'Google Forms, a grid of goods': `Timestamp,Name,Year,Topics [kilns],Topics [looms],Topics [maps],Any comments?\n${AT},ana,2,First choice,Choice 2,3rd,no\n${AT},bo,3,,1st,,"maps, never"`,
  'a grid with a legend': `Timestamp,Name,Topics [kilns],Topics [looms],Topics [maps]\n${AT},ana,1 (most preferred),2,5 (least preferred)\n${AT},bo,,2,`,
  'Microsoft Forms, a ranking': `ID,Start time,Completion time,Email,Name,Please rank the projects\n1,${AT},${AT},a@x.org,ana,kilns;looms;maps;\n2,${AT},${AT},b@x.org,bo,looms;`,
  'Microsoft Forms, an anonymous grid': `ID,Start time,Email,Name,Name2,kilns,looms,maps,Do you agree?\n1,${AT},anonymous,,ana,1st,2nd,3rd,Yes\n2,${AT},anonymous,,bo,,1st,,Yes`,
  'Qualtrics, with its three headers': `${QUALTRICS}\n"{""ImportId"":""startDate""}","{""ImportId"":""endDate""}"\n${RESPONSES}`,
  'Qualtrics, with two': `${QUALTRICS}\n${RESPONSES}`,
  Moodle: `Response,Submitted on:,Course,Group,ID,Full name,Username,Q01_Rank->kilns,Q01_Rank->looms,Q01_Rank->maps\n11,${AT},Crafts,,55,ana,a1,1,2,3\n12,${AT},Crafts,,56,bo,b1,,1,`,
  'a matrix with zeros': ['who,kilns,looms,maps\nana,1,2,3\nbo,0,1,0', { cells: 'ranks' }],
  'a matrix with the goods down the side': [
    ',ana,bo\nkilns,1,\nlooms,2,1\nmaps,3,',
    { cells: 'ranks' },
  ],
  'long, with ranks':
    'Course ID,Applicant,Rank (1 = best)\nlooms,ana,2\nkilns,ana,1\nmaps,ana,7\nlooms,bo,1',
  'long, with ranks from 0':
    'student,school,rank\nana,kilns,0\nana,looms,1\nana,maps,2\nbo,looms,0',
  'long, with choices that count':
    'student,project,choice\nana,kilns,1\nana,looms,2\nana,maps,3\nbo,looms,1',
  'long, in the order of its rows': [
    'student,project\nana,kilns\nana,looms\nbo,looms\nana,maps',
    { layout: 'long' },
  ],
  'long, with named columns': [
    'Place,Kid,Club\n1,ana,kilns\n2,ana,looms\n3,ana,maps\n1,bo,looms',
    { bidderColumn: 'kid', goodColumn: '3', valueColumn: 'Place', cells: 'ranks' },
  ],
  'a list with arrows': 'name,ranking\nana,kilns > looms > maps\nbo,looms',
  'a list from Python': `name,preferences\nana,"['kilns', 'looms', 'maps']"\nbo,['looms']`,
  'a numbered list': 'name,wishes\nana,"1. kilns\n2. looms\n3. maps"\nbo,1. looms',
  'no header': 'ana,kilns,looms,maps\nbo,looms',
};

describe.each(Object.entries(RANKINGS))('%s', (_name, given) => {
  const [csv, options] = typeof given === 'string' ? [given] : given;
  const rows: string[][] = parse(csv, { relax_column_count: true });
  const typed = rows.map((row) => row.map((cell) => (/^\d+$/.test(cell) ? Number(cell) : cell)));

  test.each([
    ['CSV', csv],
    ['TSV', stringify(rows, { delimiter: '\t' })],
    ['a workbook', workbook({ Sheet1: typed })],
  ])('in %s', async (_format, content) => {
    const { scenario, notes } = await read(content, options);
    expect(bidsIn(scenario)).toEqual({ ana: 'kilns=3 looms=2 maps=1', bo: 'looms=3' });
    expect(scenario).toMatchObject({
      declarations: 'rankings',
      scores: [3, 2, 1],
      verifier: { mode: 'none' },
    });
    expect(notes[0]).toMatch(/^market: read as .*; 2 bidders .*; 3 goods .*(best|better)/);
  });
});

test.each<[string, string, Record<string, string>, LoadOptions?]>([
  [
    'lines under a comment',
    '# 2026\nana  kilns "old looms"\nbo kilns',
    { ana: 'kilns=2 old looms=1', bo: 'kilns=2' },
  ],
  ['lines under a title', 'Spring term\n\nana 7 12\nbo 12\n', { ana: '7=2 12=1', bo: '12=2' }],
  [
    'lines with colons',
    'Ana Li: kilns, old looms\nBo Wu: old looms',
    { 'Ana Li': 'kilns=2 old looms=1', 'Bo Wu': 'old looms=2' },
  ],
  [
    'titles with commas, colons and full stops',
    'name,choice 1,choice 2\nana,"Kilns, etc.",P2: C++\nbo,,',
    { ana: 'Kilns, etc.=2 P2: C++=1', bo: '' },
  ],
  [
    'a list of such titles',
    'name,ranking\nana,"Kilns, etc.;Maps;"',
    { ana: 'Kilns, etc.=2 Maps=1' },
  ],
  [
    'a list of numbers',
    'name;choices\nana;101,102,103\nbo;102',
    { ana: '101=3 102=2 103=1', bo: '102=3' },
  ],
  [
    'numbers from a data frame',
    ',name,pref_1,pref_2\n0,ana,12,7.0\n1,bo,7,',
    { ana: '12=2 7=1', bo: '7=2' },
  ],
  ['goods called x and y', 'name,1st,2nd\nana,x,y', { ana: 'x=2 y=1' }],
  ['tied ranks', 'who,a,b,c\nana,1st,3rd,1st', { ana: 'a=2 c=2 b=1' }],
  ['stated scores', 'who,1st,2nd,3rd\nana,a,b,c', { ana: 'a=9 b=4 c=1' }, { scores: [9, 4, 1] }],
  [
    'first and last names',
    'Last name,First name,Group,Choice\nLi,Ana,A,Kilns',
    { 'Ana Li': 'Kilns=1' },
  ],
  [
    'namesakes',
    'Student ID,Name,1st,2nd\n1,Li,a,b\n2,Li,b,',
    { 'Li (1)': 'a=2 b=1', 'Li (2)': 'b=2' },
  ],
  ['an anonymous form', `Timestamp,1st,2nd\n${AT},a,b`, { 'line-2': 'a=2 b=1' }],
  [
    'EasyChair',
    'member #,member name,submission #,bid\n1,ana,12,yes\n1,ana,13,maybe\n2,bo,12,conflict\n2,bo,13,no',
    { ana: '12=2 13=1', bo: '' },
  ],
  [
    'HotCRP',
    'paper,title,first,last,email,preference,topic_score,conflict\n1,"A, b",Ana,Li,a@x.org,20,3,\n1,"A, b",Bo,Wu,b@x.org,9,1,conflict\n2,C,Ana,Li,a@x.org,-5,0,\n2,C,Bo,Wu,b@x.org,3,0,\n3,D,Bo,Wu,b@x.org,,0,',
    { 'Ana Li': '1=20', 'Bo Wu': '2=3' },
  ],
  [
    'CMT',
    'Paper ID,Reviewer Email,Bid\n1,a@x.org,5 - Eager\n2,a@x.org,In A Pinch\n3,a@x.org,2 - Not Willing',
    { 'a@x.org': '1=3 2=1' },
  ],
  ['words under numbered papers', 'reviewer,1,2,3\nana,Yes,maybe,COI', { ana: '1=2 2=1' }],
  [
    'a form’s own words',
    `Timestamp,Name,Q [a],Q [b]\n${AT},ana,Love it,Meh`,
    { ana: 'a=2 b=1' },
    { words: ['love it', 'meh', 'no'] },
  ],
  [
    'a grid of ratings',
    `Timestamp,Name,Rank (3 = best) [a],Rank (3 = best) [b]\n${AT},ana,1,3`,
    { ana: 'a=1 b=3' },
  ],
  [
    'values by project',
    'Project,Supervisor,Capacity,Ana,Max,Total\nkilns,Dr A,2,5,7,12',
    { Ana: 'kilns=5', Max: 'kilns=7' },
  ],
  [
    'values by project, as stated',
    'project,ana,bo\nkilns,5,7',
    { ana: 'kilns=5', bo: 'kilns=7' },
    { rows: 'goods' },
  ],
  ['kept totals', 'who,a,Total\nSum,5,7', { Sum: 'a=5 Total=7' }, { keep: ['Total', 'Sum'] }],
  [
    'a skipped column and row',
    'who,a,shoe\nana,5,38\ntest,1,1',
    { ana: 'a=5' },
    { skip: ['shoe', 'test'] },
  ],
  ['rows with no names', 'a,b\n5,3', { 'line-2': 'a=5 b=3' }, { bidderColumn: 'none' }],
  ['lists filled up with 0', 'who,1st,2nd,3rd\nana,7,0,0\nbo,7,9,0', { ana: '7=2', bo: '7=2 9=1' }],
  ['a good called 0', 'who,1st,2nd\nana,0,7\nbo,7,0', { ana: '0=2 7=1', bo: '7=2 0=1' }],
  ['a list with a tie', 'who,ranking\nana,a > b = c', { ana: 'a=2 b=1 c=1' }],
  ['averaged ranks', 'who;a;b;c\nana;1,5;1,5;3E+00', { ana: 'a=2 b=2 c=1' }, { cells: 'ranks' }],
  [
    'a title as wide as the header',
    'Export,spring,draft\nname,1st,2nd\nana,a,b',
    { ana: 'a=2 b=1' },
  ],
  ['a matrix with no header', 'ana,5,3', { ana: '1=5 2=3' }, { headerRow: 0 }],
  ['IDs that are the priority too', 'id,1st,2nd\n7,a,b', { 7: 'a=2 b=1' }, { priority: 'id' }],
  ['a size beside ranks', 'who,shoe,a,b\nana,38,1st,2nd', { ana: 'a=2 b=1' }],
  ['a date beside values', 'who,when,a,b\nana,08.02.2026,5,3', { ana: 'a=5 b=3' }],
  ['a stated header', 'x,y\nFirma,7,8\nana,5,3', { ana: '7=5 8=3' }, { headerRow: 2 }],
  [
    'a long table with no header',
    'ana,kilns,5\nbo,kilns,7',
    { ana: 'kilns=5', bo: 'kilns=7' },
    { layout: 'long', headerRow: 0 },
  ],
])('reads %s', async (_what, text, bids, options) => {
  expect(await bidsOf(text, options)).toEqual(bids);
});

test.each([
  ['who,Mon 9:30,Room:1,Room:2\nn,4,5,3', 'Mon 9:30=4 Room:1=5 Room:2=3'],
  ['who,Room - A,Room - B\nn,7,1', 'Room - A=7 Room - B=1'],
  ['who,Project 1,Project 2\nn,7,1', 'Project 1=7 Project 2=1'],
  ['who,1st floor,2nd floor\nn,7,1', '1st floor=7 2nd floor=1'],
  ['who,Project 1 points,Project 2 points\nn,2,1', 'Project 1 points=2 Project 2 points=1'],
  ['who,0,1,2\nn,2,7,3', '0=2 1=7 2=3'],
  ['who,time,phone,paper,seats\nn,2,7,3,4', 'time=2 phone=7 paper=3 seats=4'],
  ['bidder,goods,value\nn,a,1\nn,b,2', 'a=1 b=2'],
])('%j stays a table of values', async (text, bids) => {
  const { scenario } = await read(text);
  expect(bidsIn(scenario)).toEqual({ n: bids });
  expect(scenario).toMatchObject({ declarations: 'bids' });
  expect(new Set(scenario.supply)).toEqual(new Set([1]));
});

test('in a long table, a good may be called "seats", and a bidder "Total"', async () => {
  expect(await bidsOf('bidder,goods,value\n7,seats,5\nTotal,101,3')).toEqual({
    7: 'seats=5',
    Total: '101=3',
  });
});

test('words are not inspected, and are not a ranking', async () => {
  const { scenario } = await read('reviewer,paper,bid\nana,1,yes');
  expect(scenario).toMatchObject({
    declarations: 'bids',
    scores: [2, 1, 0],
    verifier: { mode: 'none' },
  });
});

test('repeated choices are dropped with one warning, and the lists close up', async () => {
  const { scenario, warnings } = await read('name,1st,2nd,3rd\nana,a,a,b\nbo,b,b,b');
  expect(bidsIn(scenario)).toEqual({ ana: 'a=2 b=1', bo: 'b=2' });
  expect(warnings).toEqual([expect.stringMatching(/^market:2: "ana" chose "a" again.*2 more/)]);
});

test('a form sent twice is refused, also under another spelling, until the last is kept', async () => {
  const form = `Timestamp,Email,Name,1st,2nd\n${AT},a@x.org,Ana,a,b\n${AT},A@x.org,ana li,b,`;
  expect(await refusal(form)).toMatch(/^market:3: .*twice.*line 2.*--keep-last/);
  const { scenario, notes } = await read(form, { keepLast: true });
  expect(bidsIn(scenario)).toEqual({ 'ana li': 'b=1' });
  expect(notes[1]).toContain('line 2 ("Ana")');
  const bids = 'reviewer,paper,bid\nana,1,yes\nana,2,yes\nana,1,no\nana,2,maybe';
  expect(await refusal(bids)).toMatch(/^market:4: .*--keep-last/);
  expect(await bidsOf(bids, { keepLast: true })).toEqual({ ana: '2=1' });
});

test.each([
  ['student,project,preference\nana,a,1\nana,b,2', /--cells ranks.*--cells values/],
  ['student,project,preference\nana,a,5\nana,b,2', /--cells ranks/],
  ['student,project,score\nana,a,1\nana,b,2', /--cells ranks/],
  ['name,Roll,a,b\nana,2041,5,3\nbo,2042,2,4', /"Roll" may be about the bidders.*--skip "Roll"/],
  ['name,Which workshops?\nana,"a, b"\nbo,b', /ticked boxes.*--cells ticks/],
  [
    'student,course,points\nana,a,5\nana,b,9\nana,a+b,20',
    /"a\+b" may be one good or a set.*--good-names split/,
  ],
])('names the flag that settles %j', async (text, message) => {
  expect(await refusal(text)).toMatch(message);
});

test.each<[string, RegExp, LoadOptions?]>([
  [
    'Kid,Club,Stars\nana,chess,5',
    /"Club" \(text\), "Stars" \(numbers\).*"1st choice".*student,project,rank/,
  ],
  ['Dear reader\nthis is not a table\nand it is long', /not a scenario/],
  ['student,project\nana,a\nana,b', /no "value".*--layout long/],
  ['s1,3,1\ns2,1,2', /no header.*--layout lines/],
  ['who,a,b,c\nana,yes,no,yes\nbo,no,no,soon\ncy,no,no,soon', /:3: "soon" is not one of/],
  ['who,P1,P2,P3\nana,love,meh,meh\nbo,meh,love,love', /known layout.*--words/],
  ['who,1,2\nana,1,#N/A', /:2: "#N\/A" in column 3 is an error/],
  ['who,a,b\nana,5,€3', /:2: "€3" under "b" is not a number/],
  ['who,1st,2nd\nana,a,#REF!', /:2: "#REF!" in column 3 is an error/],
  ['who,1st,2nd\n,a,b\nbo,a,b', /:2: the bidder’s name is missing/],
  ['who,a,b\nana,1st,2nd\nbo,1st,soon', /:3: "soon" under "b" is not a rank/],
  ['reviewer,paper,bid\nana,1,yes\nana,2,yes\nana,3,perhaps', /:4: "perhaps".*--words/],
  ['who,a\nCapacity,2\nSeats,3\nana,1', /:3: capacities are given twice/],
  [
    'name,1st,2nd\nana,a,b',
    /--priority: unknown column "gpa"; there are "name", /,
    { priority: 'gpa' },
  ],
  ['name,grade,1st,2nd\nana,1,a,b', /did you mean "grade"/, { priority: 'garde' }],
  ['who,a\nana,1', /--skip: unknown column or row "zz"/, { skip: ['zz'] }],
  ['who,a\nana,1', /not a workbook/, { sheet: '1' }],
  ['# NUMBER ALTERNATIVES: 2\n1: 1', /--priority .*only.* a table/, { priority: 'rank' }],
])('refuses %j', async (text, message, options) => {
  expect(await refusal(text, options)).toMatch(message);
});
