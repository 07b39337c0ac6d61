// Each table here is read as a clean one would be, or refused with the flag that settles it.
import { describe, expect, test } from 'vitest';
import type { LoadOptions } from '../../../src/index.js';
import { bluffbox } from '../../support/cli.js';
import { bidsOf, read, refusal } from '../support.js';

type Bids = Record<string, string>;

function reads(cases: [string, string, Bids, LoadOptions?][]) {
  test.each(cases)('reads %s', async (_what, text, bids, options) => {
    expect(await bidsOf(text, options)).toEqual(bids);
  });
}

/** The refusal, then the options that settle it and what they give. */
function asks(cases: [string, string, RegExp, LoadOptions?, Bids?][]) {
  test.each(cases)('asks about %s', async (_what, text, message, options, bids) => {
    expect(await refusal(text)).toMatch(message);
    if (options) expect(await bidsOf(text, options)).toEqual(bids);
  });
}

const AT = '2026/02/08 10:03:11';
const TWO = 'name,1st,2nd\nana,kilns,looms\nbo,looms,kilns';
const BOTH = { ana: 'kilns=2 looms=1', bo: 'looms=2 kilns=1' };

describe('which way numbers run', () => {
  reads([
    ['points', 'who,a,b,c\nana,9,5,1\nbo,4,5,2', { ana: 'a=9 b=5 c=1', bo: 'a=4 b=5 c=2' }],
    ['ones and zeros', 'who,a,b\nana,1,0\nbo,1,1', { ana: 'a=1 b=0', bo: 'a=1 b=1' }],
    ['percentages', 'who,a,b\nana,75%,25 %', { ana: 'a=0.75 b=0.25' }],
    ['a legend above', 'Topics (1 = best)\n\nwho,a,b\nana,2,1', { ana: 'b=2 a=1' }],
    ['a legend below', 'who,a,b\nana,2,1\n\nKey: 2 is the best', { ana: 'a=2 b=1' }],
    ['a short header', ' a b\nana 7 3\nbo 4 5', { ana: 'a=7 b=3', bo: 'a=4 b=5' }],
  ]);
  asks([
    ['a count', 'who,a,b\nana,2,1', /--cells/, { cells: 'ranks' }, { ana: 'b=2 a=1' }],
    ['a title that is no legend', 'Year 2 top picks\n\nwho,a,b\nana,2,1', /--cells/],
    ['ties', 'who,a,b,c,d\nana,1,2,2,4\nbo,3,3,4,2', /--cells/],
    ['tiers', 'who,a,b,c,d\nana,1,1,3,3\nbo,2,2,2,3', /--cells/],
    ['99 for last', 'who,a,b,c\nana,1,2,99\nbo,99,1,2', /--cells/],
    ['ranks after a good was struck off', 'who,a,b,c\nana,4,1,2\nbo,3,,\ncy,2,2,1', /--cells/],
    [
      'a 0 beside empty cells',
      'who,a,b\nana,1st,0\nbo,1st,\ncy,,1st',
      /--zero/,
      { zero: 'best' },
      { ana: 'b=2 a=1', bo: 'a=2', cy: 'b=2' },
    ],
    ['averaged ranks', 'who;a;b;c\nana;1,5;1,5;3\nbo;1;2;3', /--cells/],
    ['a count beside an age', 'who,shoe,a,b\nana,38,2,1\nbo,41,1,2', /--cells/],
    ['columns that count', ',ana,bo\na,1,3\nb,2,4\nc,3,1\nd,4,2', /--cells/],
    ['a grid', `Timestamp,Name,Topics [a],Topics [b]\n${AT},ana,1,2`, /--cells/],
    ['points called ranks', `Timestamp,Name,Rank [a],Rank [b]\n${AT},ana,70,30`, /--cells/],
    ['a word for a value', 'bidder,goods,value\nx,a,ten', /"ten"/],
    ['one 0 each', 'who,a,b,c\nana,1st,0,2nd', /--zero/, { zero: 'best' }, { ana: 'b=3 a=2 c=1' }],
    [
      'a last 0',
      'who,1st,2nd\nana,7,0\nbo,7,9',
      /--keep 0/,
      { zero: 'unranked' },
      { ana: '7=2', bo: '7=2 9=1' },
    ],
  ]);
  test('a score of 0 drops no choice', async () => {
    expect(await refusal(TWO, { scores: [1, 0] })).toContain('--scores makes choice 2 worth 0');
  });
});

describe('names', () => {
  reads([
    ['letter case', 'name,1st,2nd\nana,kilns,looms\nbo,LOOMS,Kilns', BOTH],
    [
      'kinds of space',
      'name,1st\nana,a b\nbo,a\u00a0 b\ncy,a b\u200b',
      { ana: 'a b=1', bo: 'a b=1', cy: 'a b=1' },
    ],
    ['wide letters', 'name,1st,2nd\nana,p1,\nbo,Ｐ１,', { ana: 'p1=1', bo: 'p1=1' }],
    ['a bidder’s rows', 'student,project,rank\nana,kilns,1\nAna ,looms,2', { ana: BOTH.ana }],
    [
      'labels',
      'name,1st,2nd\nana,Lab A,\nbo,Lab A,\ncy,Lab B,',
      { ana: 'Lab A=1', bo: 'Lab A=1', cy: 'Lab B=1' },
    ],
  ]);
  asks([
    [
      'a bidder in two spellings',
      `${TWO}\nANA,looms,`,
      /--keep-last/,
      { keepLast: true },
      { bo: BOTH.bo, ANA: 'looms=2' },
    ],
    [
      'a slip',
      `${TWO}\ncy,klins,`,
      /:4: "klins".*"kilns"/,
      { keep: ['klins'] },
      { ...BOTH, cy: 'klins=2' },
    ],
    [
      'a quantity',
      'name,1st,2nd\nana,a*2,b',
      /"a\*2" is a quantity/,
      { goodNames: 'whole' },
      { ana: 'a*2=2 b=1' },
    ],
    [
      'two addresses',
      'name,email,1st,2nd\nLi,a@x.org,a,\nLi,b@x.org,b,',
      /two e-mail/,
      { skip: ['email'], keepLast: true },
      { Li: 'b=1' },
    ],
    ['a full stop', 'name,1st,2nd\nana,café,\nbo,Cafe.,', /:3: "Cafe." may be a slip for "café"/],
    ['rows with no names', 'a,b\n9,5\n4,7', /--bidder-column none/],
    [
      'an accent',
      'name,1st,2nd\nZoë,a,\nZoe,b,',
      /:3: .*one bidder/,
      { keep: ['Zoe'] },
      { Zoë: 'a=1', Zoe: 'b=1' },
    ],
    ['a counted namesake', 'No.,name,1st,2nd\n1,Li,a,\n2,Li,b,', /given twice/],
  ]);
});

describe('rows and columns', () => {
  reads([
    ['a footnote', `${TWO}\n\nNote: late entries, if any, go last`, BOTH],
    ['a sentence', `${TWO}\nPlease send this back before the term ends`, BOTH],
    [
      'comments',
      '# spring\nname,1st,2nd\nana,kilns,looms\n# cy,kilns,looms\n// late\nbo,looms,kilns',
      BOTH,
    ],
    [
      'a long name',
      `${TWO}\n\nMaria de la Cruz y Lopez,kilns,`,
      { ...BOTH, 'Maria de la Cruz y Lopez': 'kilns=2' },
    ],
    [
      'team-mates',
      'name,teammate 1,teammate 2,kilns,looms\nana,bo,,1st,2nd\nbo,zed,ana,2nd,1st',
      BOTH,
    ],
    ['partners', 'name,Partner 1,Partner 2,kilns,looms\nana,bo,,1st,2nd\nbo,,ana,2nd,1st', BOTH],
    [
      'houses',
      'name,1st choice,2nd choice\nana,bo,ana\nbo,ana,',
      { ana: 'bo=2 ana=1', bo: 'ana=2' },
    ],
    ['a load', 'reviewer,max papers,a,b\nana,2,7,4', { ana: 'a=7 b=4' }, { wants: 2 }],
    [
      'details',
      'name,1st,2nd,Tutor,Dietary preferences\nana,kilns,looms,Li,vegan\nbo,looms,kilns,Wu,halal',
      BOTH,
    ],
    ['a quotation mark', 'name,1st,2nd\nana,"Big" data, "a, b" ', { ana: '"Big" data=2 a, b=1' }],
    [
      'a skipped ID',
      'name,student id,1st,2nd\nana,7,a,b\nbo,8,a,b',
      { ana: 'a=2 b=1' },
      { skip: ['8'] },
    ],
    [
      'two days',
      'name,day,1st,2nd\nana,mon,a,\nbo,tue,b,\ncy,wed,c,',
      { ana: 'a=1', cy: 'c=1' },
      { where: ['day=MON', 'day=wed'] },
    ],
    [
      'the latest response',
      'Timestamp,Name,1st,2nd\n3/14/2026 9:00,ana,a,\n3/2/2026 9:00,ana,b,',
      { ana: 'a=1' },
      { keepLast: true },
    ],
    [
      'the latest bid',
      'Timestamp,reviewer,paper,bid\n2026-03-05 9:00,ana,1,maybe\n2026-03-01 9:00,ana,1,yes',
      { ana: '1=1' },
      { keepLast: true },
    ],
  ]);
  asks([
    ['a last row', `${TWO}\nPrepared by:,J. Smith`, /footnote/, { skip: ['Prepared by:'] }, BOTH],
    ['a row apart', `${TWO}\n\nCount,3`, /footnote/],
    ['a sentence with commas', `${TWO}\nLate entries, if any, go last`, /footnote/],
    ['two goods in a cell', `${TWO}\ncy,kilns or looms,`, /:4: .*no single good/],
    ['any good', `${TWO}\ncy,kilns,any`, /"any" names no single good/],
    [
      'a withdrawal',
      'name,withdrawn,1st,2nd\nana,yes,a,b\nbo,,a,b',
      /:2: .*--where/,
      { where: ['withdrawn='] },
      { bo: 'a=2 b=1' },
    ],
    [
      'hours',
      'TA,hours,a,b\nana,10,7,4',
      /--skip "hours"/,
      { keep: ['hours'] },
      { ana: 'hours=10 a=7 b=4' },
    ],
    ['an evening', 'name,Morning choice,Evening choice\nana,a,b', /"Evening choice"/],
    ['a ranking for each day', 'student,project,rank,day\nana,a,1,mon\nana,c,1,tue', /--where/],
    [
      'a misspelt question',
      `Timestamp,Name,Rank [a],Rnak [b],Rank [c]\n${AT},ana,1,2,3`,
      /"Rnak \[b\]"/,
    ],
    ['a marked row', `${TWO}\n#cy,kilns,`, /comment/, { skip: ['#cy'] }, BOTH],
    [
      'a further choice',
      'name,1st,2nd,If neither\nana,a,b,c',
      /"If neither"/,
      { keep: ['If neither'] },
      { ana: 'a=3 b=2 c=1' },
    ],
    [
      'a column of goods',
      'name,Last year,1st,2nd\nana,looms,kilns,looms',
      /"Last year"/,
      { skip: ['Last year'] },
      { ana: BOTH.ana },
    ],
    [
      'a second period',
      'who,AM_1,AM_2,PM_1,PM_2\nana,a,b,c,d',
      /"PM_1"/,
      { skip: ['AM'] },
      { ana: 'c=2 d=1' },
    ],
    ['a second list', 'who,1st,2nd,1st,2nd\nana,a,b,c,d', /--skip/],
    [
      'two grids',
      `Timestamp,Name,Mon [a],Mon [b],Tue [a],Tue [b]\n${AT},ana,1st,2nd,2nd,1st`,
      /two grids/,
      { skip: ['Mon'] },
      { ana: 'b=2 a=1' },
    ],
    [
      'a row for each day',
      'who,day,1st,2nd\nana,mon,a,\nana,tue,b,',
      /--where "day=mon"/,
      { where: ['day=tue'] },
      { ana: 'b=1' },
    ],
    [
      'days in a long table',
      'student,day,project,rank\nana,mon,a,1\nana,tue,b,1\nbo,tue,a,1',
      /--where/,
    ],
    [
      'a load',
      'reviewer,load,a,b\nana,3,7,4',
      /"load" is "3"/,
      { skip: ['load'] },
      { ana: 'a=7 b=4' },
    ],
    [
      'a row of minimums',
      'who,a,b\nMin,2,0\nMax,3,3\nana,7,4',
      /:2: .*minimum/,
      { skip: ['Min'] },
      { ana: 'a=7 b=4' },
    ],
    ['rows of projects', 'project,x,y\na,7,4', /--rows/, { rows: 'bidders' }, { a: 'x=7 y=4' }],
    [
      'an open quote',
      'name,1st,2nd\nana,"Big data,b\nbo,b,"Big" data',
      /:2: a quote is never closed/,
    ],
  ]);
  test.each<[LoadOptions, RegExp]>([
    [{ skip: ['kilns'] }, /unknown column or row "kilns"/],
    [{ where: ['1st=klins'] }, /did you mean "kilns"/],
  ])('%j would do nothing, and is refused', async (options, message) => {
    expect(await refusal(TWO, options)).toMatch(message);
  });
});

describe('exports', () => {
  const moodle = (suffixes = [' - Text', ' - Allocation']) =>
    `ID,First name,Last name,${['P 1', 'P 2'].flatMap((good) => [good, ...suffixes.map((each) => good + each)])}`;
  const qualtrics = (...types: string[]) =>
    'Start Date,Response Type,Your name,Rank - a,Rank - b\n' +
    types.map((type, at) => `${AT},${type},p${at},1,2`).join('\n');
  const grid = (question: string, end = '') =>
    `Start Date,Name,${question} - a${end},${question} - b${end}\n${AT},ana,2,1`;
  reads([
    ['Moodle’s points', `${moodle()}\n7,A,B,1,1,No,2,2,Yes`, { 'A B': 'P 1=1 P 2=2' }],
    [
      'Moodle’s ranking',
      `${moodle(['- Text', '- Verteilung'])}\n7,A,B,4,2. Wahl,Nein,5,1. Wahl,Ja`,
      { 'A B': 'P 2=2 P 1=1' },
    ],
    ['goods that share a stem', 'who,a,a - x,a - y\nn,7,5,4', { n: 'a=7 a - x=5 a - y=4' }],
    [
      'Moodle’s groups',
      `${moodle()}\n,,,G1,G1,G1,,,\n7,A,B,3,Maybe,No,,Unrated,No`,
      { 'A B': 'P 1=3' },
    ],
    [
      'HotCRP',
      'paper,title,given_name,family_name,email,preference\n1,T,A,B,a@x.org,1\n2,U,A,B,a@x.org,2',
      { 'A B': '1=1 2=2' },
    ],
    ['Qualtrics', qualtrics('Survey Preview', 'Survey Test', 'IP Address'), { p2: 'a=2 b=1' }],
    [
      'Qualtrics, in German',
      `StartDate,Status,Q1,Q2,Q3\nAnfangsdatum,Antworttyp,Ihr Name,1. Wahl,2. Wahl\n${AT},1,x,a,b\n${AT},0,ana,b,a`,
      { ana: 'b=2 a=1' },
    ],
    ['a question with a dash', grid('Rank them - 2 is your favourite'), { ana: 'a=2 b=1' }],
    ['a question after a dash', grid('Topics 2026 - please rank them'), { ana: 'b=2 a=1' }],
    ['goods with a dash', grid('Rank them - Lab'), { ana: 'Lab - b=2 Lab - a=1' }],
    ['Qualtrics’ ranks in a group', grid('Pick - Ranks - Top', ' - Rank'), { ana: 'b=2 a=1' }],
    [
      'Qualtrics’ order of display',
      `Start Date,Name,Rank - a,Rank - b,Rank - b - Text,Rank - Display Order - a,Rank - Display Order - b\n${AT},ana,2,1,,1,2`,
      { ana: 'b=2 a=1' },
    ],
    [
      'SurveyMonkey’s ranking',
      `Respondent ID,Collector ID,Start Date,Your name,Rank the rooms,\n,,,Open-Ended Response,60,61\n901,5,${AT},ana,2,1`,
      { ana: '61=2 60=1' },
    ],
    [
      'SurveyMonkey’s choices',
      `Your name,1st choice,2nd choice\nOpen-Ended Response,Response,Response\nana,b,a`,
      { ana: 'b=2 a=1' },
    ],
    ['Qualtrics, in numbers', qualtrics('1', '17', '16'), { p2: 'a=2 b=1' }],
    [
      'tick boxes',
      `Timestamp,Name,Which workshops?\n${AT},ana,a;b\n${AT},bo,b;c`,
      { ana: 'a=1 b=1', bo: 'b=1 c=1' },
    ],
    [
      'tick boxes by their question',
      'name,Choices (tick all that apply)\nana,"b, a"\nbo,"a, b"',
      { ana: 'b=1 a=1', bo: 'a=1 b=1' },
    ],
    [
      'a form’s ranking',
      `Timestamp,Name,Topics\n${AT},ana,kilns;looms;\n${AT},bo,looms;kilns;`,
      BOTH,
    ],
  ]);
  asks([
    ['spam', qualtrics('Spam'), /spam/, { skip: ['Response Type'] }, { p0: 'a=2 b=1' }],
    [
      'a list in a form',
      `Timestamp,Name,Your choices\n${AT},ana,a;b\n${AT},bo,b`,
      /--cells ticks/,
      { cells: 'ticks' },
      { ana: 'a=1 b=1', bo: 'b=1' },
    ],
  ]);
});

describe('--priority', () => {
  const table = (header: string, cells: string[]) =>
    `name\t${header}\t1st\t2nd\n${cells.map((cell, at) => `p${at}\t${cell}\ta\tb`).join('\n')}`;

  test.each<[string, string[], LoadOptions?]>([
    ['points', ['1,001.5', '2,001.5', '1,002.5']],
    ['Final mark', ['40', '90', '55']],
    ['attendance', ['9.5%', '100 %', '85%']],
    ['grade rank', ['3', '1', '2']],
    ['Distance (km)', ['10,5', '0,5', '2']],
    [
      'sent',
      ['2026/10/25 2:10:00 AM GMT+1', '2026/10/25 2:20:00 AM GMT+2', '2026/10/25 2:50:00 AM GMT+2'],
    ],
    ['sent', ['2026-03-01T09:00:00-05:00', '2026-03-01T12:00:00.5Z', '2026-03-01T18:00+05:30']],
    [
      'sent',
      ['2026/11/01 1:10:00 AM EST', '2026/11/01 12:20:00 AM EDT', '2026/11/01 1:50:00 AM EDT'],
    ],
    ['sent', ['01/04/2026', '02/03/2026', '13/03/2026']],
    ['sent', ['4/1/26 9:00', '3/2/26 9:00', '3/13/26 9:00']],
    ['sent', ['01.04.2026 09:00', '02.03.2026 09:00', '03.03.2026']],
    ['sent', ['Wednesday, 1 April 2026, 9:05 AM', 'March 2nd, 2026', '3-Mar-26']],
    ['sent', ['1:05 PM', '9:30', '12:10 pm']],
    ['sent', ['01/04/2026', '02/03/2026', '03/03/2026'], { dates: 'day-first' }],
  ])('orders by %s: %j', async (priority, cells, options) => {
    const { scenario } = await read(table(priority, cells), { priority, ...options });
    expect(scenario.priorities![0]).toEqual([2, 0, 1]);
  });

  test.each<[string, string[], RegExp]>([
    ['band', ['1', '2'], /band:high or --priority band:low/],
    ['sent', ['01/04/2026', '02/03/2026'], /--dates day-first/],
    ['sent', ['13/04/2026', '04/13/2026'], /the other way round/],
    ['sent', ['2026-03-01 09:00Z', '2026-03-01 09:30'], /cannot be compared/],
    ['grade', ['85%', '90'], /only one is a percentage/],
    ['grade', ['85', '#N/A'], /is an error/],
    ['grade', ['85', 'absent'], /"absent" is not a number/],
  ])('refuses %s: %j', async (priority, cells, message) => {
    expect(await refusal(table(priority, cells), { priority })).toMatch(message);
  });

  test('a later column breaks ties', async () => {
    const text = table('band\tdistance', ['2\t0.5', '1\t4', '1\t3', '1\t3']);
    const { scenario } = await read(text, { priority: ['band:low', 'distance'] });
    expect(scenario.priorities![0]).toEqual([2, 1, 0, 0]);
  });
});

test('a flag that is given twice adds up, or is refused', () => {
  const run = (flags: string) =>
    bluffbox(['allocate', '-', ...flags.split(' ')], { input: `${TWO}\ncy,kilns,` });
  expect(run('--skip ana --skip bo --json').json().awards).toMatchObject([{ bidder: 'cy' }]);
  expect(run('--supply 1 --supply 2')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--supply.*given twice/),
  });
});

describe('what a question says of its numbers', () => {
  const grid = (question: string) =>
    `Timestamp,Name,"${question} [a]","${question} [b]"\n${AT},ana,1,2`;
  const [A_FIRST, B_FIRST] = [{ ana: 'a=2 b=1' }, { ana: 'a=1 b=2' }];
  reads(
    [
      'Rank your 2 favourite topics',
      'Rank the 2 best',
      'Rank them (best = 1, worst = 2)',
      'Rank from most to least preferred',
      'Score them (1 best)',
    ].map((question) => [question, grid(question), A_FIRST]),
  );
  reads(
    [
      'Rank from least (1) to most (2) preferred',
      'Rank them (best = 2, worst = 1)',
      'Rank them; higher is better',
      'Rank by interest (1 low, 2 high)',
    ].map((question) => [question, grid(question), B_FIRST]),
  );
  asks(
    ['Rank from worst to best', 'Rank (2 = love it)', 'Rank, giving 2 to the one you want'].map(
      (question) => [question, grid(question), /--cells/, { cells: 'values' }, B_FIRST],
    ),
  );
  asks([
    ['a list from the worst', 'who,Rank from worst to best\nana,a;b', /may run from worst/],
    ['a long table with a legend', 'student,project,rank (5 = love it)\nana,a,5', /--cells/],
  ]);

  const byColumn = (header: string): [string, LoadOptions] => [
    `name,${header},1st,2nd\nana,1,a,b\nbo,2,a,b`,
    { priority: header },
  ];
  test.each([
    ['Grade (1 = best)', [0, 1]],
    ['Grade (max=100)', [1, 0]],
    ['Year 1 first term mark', [1, 0]],
    ['Rank of 2 best exams', [0, 1]],
  ])('%s orders the bidders', async (header, order) => {
    expect((await read(...byColumn(header))).scenario.priorities![0]).toEqual(order);
  });
  test.each(['Penalty points', 'Percentile rank', 'Time on waiting list'])(
    '%s needs a direction',
    async (header) => expect(await refusal(...byColumn(header))).toContain(':high'),
  );
});

describe('what may be no bidder and no good', () => {
  const POINTS = { ana: 'a=50 b=30', bo: 'a=10 b=60' };
  reads([
    [
      'a rule under the header',
      '|name|1st|2nd|\n|---|:---|---|\n|ana|kilns|looms|\n|bo|looms|kilns|',
      BOTH,
    ],
    ['-99 for no choice', 'name,1st,2nd\nana,a,-99\nbo,b,a', { ana: 'a=2', bo: 'b=2 a=1' }],
    ['goods that are pictures', 'who,🍎,🍌\nana,✓,✓', { ana: '🍎=2 🍌=2' }],
    [
      'a surname beside "Vorname"',
      'Name;Vorname;1. Wahl;2. Wahl\nLi;Ana;a;b\nLi;Bo;b;',
      { 'Ana Li': 'a=2 b=1', 'Bo Li': 'b=2' },
    ],
  ]);
  asks([
    ['an example', `${TWO}\ne.g. Jo,kilns,looms`, /no bidder/, { skip: ['e.g. Jo'] }, BOTH],
    ['a heading', `${TWO}\nClass 7B,,`, /no bidder/, { skip: ['Class 7B'] }, BOTH],
    ['a second table', `${TWO}\n\nProject,Places\nkilns,2\nlooms,1`, /:5: a second table/],
    [
      'a sum at the side',
      'who,a,b,Check\nana,50,30,80\nbo,10,60,70',
      /sum of the other columns/,
      { skip: ['Check'] },
      POINTS,
    ],
    [
      'a sum at the foot',
      'who,a,b\nana,50,30\nbo,10,60\nSuma,60,90',
      /sum of the other rows/,
      { skip: ['Suma'] },
      POINTS,
    ],
    [
      'a question among goods',
      'who,Are you new?,a,b\nana,yes,yes,maybe',
      /about the bidders/,
      { skip: ['2'] },
      { ana: 'a=2 b=1' },
    ],
    [
      'an inactive bidder',
      'name,active,1st,2nd\nana,yes,a,b\nbo,no,a,b',
      /withdrawn/,
      { where: ['active=yes'] },
      { ana: 'a=2 b=1' },
    ],
    [
      'loads on lines',
      'ana,2,kilns,looms\nbo,1,looms,kilns',
      /--layout lines/,
      { layout: 'lines', skip: ['2'] },
      BOTH,
    ],
    ['a placeholder', `${TWO}\ncy,kilns,-- Select --`, /names no single good/],
    ['a remark in a choice', `${TWO}\ncy,kilns (if possible),looms`, /slip for "kilns"/],
    ['an ampersand', 'name,1st,2nd\nana,Art & Design,b\nbo,Art and Design,b', /slip for/],
    ['a space in a code', 'name,1st,2nd\nana,P01,b\nbo,P 01,b', /slip for "P01"/],
    [
      'a good of Moodle’s on its own',
      'Name,a,a - Text,a - Allocation,b\nana,1,Accept,No,1',
      /lost its other two/,
    ],
  ]);
  test.each([
    ['loads', 'ana,2,kilns\nbo,1,looms', 2],
    ['places in a queue', 'ana,kilns,looms,2\nbo,looms,kilns,1', 4],
    ['addresses', 'ana,a@x.org,kilns,looms\nbo,b@x.org,looms,kilns', 2],
    ['first names', 'Li,Ana,a,b\nWu,Bo,b,a\nOz,Cy,a,c\nEk,Di,c,b', 2],
  ])('%s on lines are no goods', async (_what, text, column) => {
    expect(await refusal(text, { layout: 'lines' })).toContain(`give --skip ${column},`);
  });
  test('lines may all start with a good that nobody puts lower', async () => {
    const bids = await bidsOf('ana,k,a,b\nbo,k,b,a\ncy,k,a,b\ndi,k,b,a');
    expect(bids.di).toBe('k=3 b=2 a=1');
  });
  asks([
    ['a list of goods that are chosen alone too', 'id,Choices\nx,B1_B2\ny,B1\nz,B2', /put ";"/],
    ['a list in two orders', 'id,Choices\nx,B1_B2\ny,B2_B1', /"B2_B1" names no single good/],
  ]);
  test('a matrix with no header may have no names either', async () => {
    const [text, options] = ['3,1,2\n2,3,1', { headerRow: 0, cells: 'ranks' }] as const;
    expect(await refusal(text, options)).toContain('column 1 may be a good');
    expect(await refusal(text, { ...options, bidderColumn: 'none', rows: 'goods' })).toContain(
      '--rows goods needs a column',
    );
  });
  test('a heading with a key beside it is no header', async () => {
    const text = 'Code,ana,bo,cy,di,\nCore,,,,,Key\nkilns,7,0,9,8,\nlooms,0,9,0,0,';
    expect((await bidsOf(text, { rows: 'goods', skip: ['Core', '6'] })).bo).toBe('kilns=0 looms=9');
  });
});

describe('free text among the choices', () => {
  const rows = 'ana,kilns,looms,mornings only\nbo,looms,kilns,\ncy,kilns,looms,not Mondays';
  const clean = { ...BOTH, cy: 'kilns=2 looms=1' };
  const form = 'name,topics,Any other preferences?\nana,kilns;looms,mornings\nbo,looms;kilns,';
  asks([
    ['remarks at the end of lines', rows, /--skip 4/, { skip: ['4'] }, clean],
    ['remarks with no header', `name,choices,,\n${rows}`, /--skip "4"/, { skip: ['4'] }, clean],
    ['remarks for a backup', `name,1st,2nd,Backup\n${rows}`, /remarks/, { skip: ['4'] }, clean],
    [
      'remarks that are goods after all',
      `name,choices,,\n${rows}`,
      /--keep "4"/,
      { keep: ['4'] },
      {
        ana: 'kilns=3 looms=2 mornings only=1',
        bo: 'looms=3 kilns=2',
        cy: 'kilns=3 looms=2 not Mondays=1',
      },
    ],
    ['an open question', form, /--good-column/, { skip: ['3'], cells: 'ranks' }, BOTH],
    ['a vague time', `${TWO}\ncy,kilns,anytime Fri`, /"anytime Fri" names no single good/],
  ]);
  test.each([
    `name,1st,2nd,3rd\n${rows}`,
    'ana,kilns,looms,stained glass\nbo,looms,kilns',
    'name,1st,2nd,Backup\nana,kilns,looms,maps\nbo,looms,kilns,inks',
    `${TWO}\ncy,kilns,Anytime algorithms`,
    'name,course,preference\nana,BSc,kilns\nbo,BSc,looms',
    'name,course,preference\nana,BSc,kilns\nbo,BSc,kilns\ncy,MSc,',
  ])('reads rare goods in %j', async (text) => {
    expect((await read(text)).scenario.goodNames).toContain('kilns');
  });
});

describe('a load under a header that is not known', () => {
  const VALUES = { cells: 'values' } as const;
  const rows = ['ana,3,1,2,2', 'bo,1,2,3,1', 'cy,2,3,1,2', 'di,3,2,1,1', 'ed,1,3,2,3'];
  const table = (header: string, body = rows) => [`name,a,b,c,${header}`, ...body].join('\n');
  const goodsIn = async (text: string, options?: LoadOptions) =>
    (await read(text, { ...VALUES, ...options })).scenario.goodNames;

  test.each(['cap', 'limit', 'n_max', 'Max/wk', 'capacity (papers)', 'How many'])(
    'asks about %s',
    async (header) => {
      expect(await refusal(table(header, rows.slice(0, 2)), VALUES)).toMatch(/may be a load/);
    },
  );

  test('asks about a column beside points that always add up alike', async () => {
    expect(await refusal(table('k'), VALUES)).toMatch(/"k" may be a load, which --wants/);
    expect(await goodsIn(table('k'), { wants: 'k' })).toEqual(['a', 'b', 'c']);
    expect(await goodsIn(table('k'), { keep: ['k'] })).toEqual(['a', 'b', 'c', 'k']);
  });

  test('asks about capacities beside the bidders', async () => {
    const text = 'project,ana,Max,cap\nkilns,9,5,2\nlooms,4,7,1';
    expect(await refusal(text, { rows: 'goods' })).toMatch(/"cap" may give capacities/);
    expect(Object.keys(await bidsOf(text, { rows: 'goods', skip: ['cap'] }))).toEqual([
      'ana',
      'Max',
    ]);
  });

  test.each(['k', 'n', 'Load balancing', 'Max Weber'])('reads the good %s', async (header) => {
    expect(await goodsIn(table(header, [...rows, 'flo,3,3,2,1']))).toContain(header);
  });
});

describe('a question that all the goods’ headers share', () => {
  const goodsUnder = async (header: string) => {
    const headers = ['kilns', 'looms'].map((good) => header.replace('@', good));
    return (await read(`name,${headers.join()}\nana,9,5\nbo,4,7`)).scenario.goodNames;
  };

  test.each([
    'Rate the topics [@]',
    'Rate the topics - @',
    'Rate the topics (1-9): @',
    'Please score each topic (@)',
    'How keen are you? @',
    'Which would suit? - @',
    'score_@',
    'Rate the topics (1-9) (@)',
  ])('is no part of the names in %j', async (header) => {
    expect(await goodsUnder(header)).toEqual(['kilns', 'looms']);
  });

  test.each(['Room - @', 'Lab [@]', 'Rate limiting: @', 'What is art? - @', 'Rate (1-9) @'])(
    'is not seen in %j',
    async (header) => {
      expect(await goodsUnder(header)).toContain(header.replace('@', 'kilns'));
    },
  );
});

describe('a list of two numbers, or a decimal comma', () => {
  test.each([
    ['name,hours,preferences,shoe\nana,7,"1,2",38\nbo,9,"2,3",41', 'preferences'],
    ['name;hours;slots ok\nana;7;1,2\nbo;9;2,3', 'slots ok'],
    ['name;hours;Which slots suit you?\nana;7;1,2\nbo;9;2,3', 'Which slots suit you?'],
  ])('asks about %j', async (text, goodColumn) => {
    const skip = ['hours'];
    expect(await refusal(text, { skip })).toMatch(
      /"1,2" under .* --decimal comma or --good-column/,
    );
    expect(await bidsOf(text, { skip, goodColumn, cells: 'ranks' })).toEqual({
      ana: '1=2 2=1',
      bo: '2=2 3=1',
    });
    expect((await bidsOf(text, { skip, decimal: 'comma' })).ana).toContain(`${goodColumn}=1.2`);
  });

  reads([
    [
      'decimals under a title',
      'name;Social choice;maps\nana;1,2;30',
      { ana: 'Social choice=1.2 maps=30' },
    ],
    [
      'decimals under a request to rate several things',
      'name;Rate the topics: kilns;Rate the topics: maps\nana;1,2;7,5',
      { ana: 'kilns=1.2 maps=7.5' },
    ],
    ['decimals in several columns', 'name;rooms;maps\nana;1,2;7,5', { ana: 'rooms=1.2 maps=7.5' }],
  ]);
});
