import { describe, expect, test } from 'vitest';
import { bidsIn, bidsOf, fixture, read, refusal } from '../support.js';

const TABLES = {
  'long.csv': {
    Zoë: 'leeds+york=9.5 hull=4',
    south: 'york=1250',
    'east side': 'leeds+hull=12.25 leeds=1',
  },
  'wide.csv': {
    Zoë: 'leeds=9.5 Köln=4',
    south: 'york=1250',
    'east side': 'leeds=1 york=12.25 Köln=3',
  },
};

const german = (text: string) => text.replaceAll(',', ';').replaceAll('.', ',');
const unlabelled = (text: string) => text.replace(/^who/, 'Firma');

const SAVINGS: Record<string, (text: string) => string | Buffer> = {
  'as it is': (text) => text,
  'with a byte-order mark': (text) => `\ufeff${text}`,
  'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'with CR': (text) => text.replaceAll('\n', '\r'),
  'in UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'in big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'with decomposed accents': (text) => text.normalize('NFD'),
  'with semicolons and decimal commas': german,
  'with a sep= line': (text) => `sep=;\n${german(text)}`,
  'with tabs': (text) => text.replaceAll(',', '\t'),
  'with a header in capitals': (text) =>
    text.replace(/^(bidder.*|who)/, (row) => row.toUpperCase()),
  'with the bidders last': (text) => text.replace(/^([^,\n]*),(.*)$/gm, '$2,$1'),
  'under a title': (text) => `Bids 2024\n\n${text}`,
  'under a padded title': (text) => `Spring bids,,,\n,,,\n${unlabelled(text)}`,
  'under a title with a comma': (text) => `Bids, spring\n${unlabelled(text)}`,
  'under a title with a number': (text) => `Year,2024\n${text}`,
  'with semicolons under titles with commas': (text) =>
    `Bids, spring\nLeeds, York\nDraft, do not share\n${german(unlabelled(text))}`,
  'with an empty first column': (text) => text.replace(/^(?=.)/gm, ','),
  'with empty rows': (text) => text.replaceAll('\n', '\n\n,,\n'),
  'with stray spaces': (text) => text.replace(/[,+]/g, ' $& '),
  'with every cell in quotes': (text) => text.replace(/[^,\n]+/g, '"$&"'),
  'with no final newline': (text) => text.trimEnd(),
};

describe.each(Object.entries(TABLES))('%s', (name, expected) => {
  test.each(Object.entries(SAVINGS))('saved %s', async (_how, save) => {
    expect(await bidsOf(save(fixture(name)))).toEqual(expected);
  });
});

test.each(['a+b', 'a|b', '"a,b"', 'a;b', 'b + a'])('%s is a set of two goods', async (cell) => {
  const { scenario } = await read(`bidder,goods,value\nn,${cell},1`);
  expect(scenario.goodNames.toSorted()).toEqual(['a', 'b']);
  expect(scenario.bidders[0]!.types).toEqual([[{ goods: [0, 1], value: 1 }]]);
});

test('names may be numbers, or in any script', async () => {
  expect(await bidsOf('bidder,007,1.0\n01,2,3')).toEqual({ '01': '007=2 1.0=3' });
  expect(await bidsOf(',1,2\n北,2,\nЮг,,3')).toEqual({ 北: '1=2', Юг: '2=3' });
  expect(await bidsOf('Firma,a\nagent,2\nname,3')).toEqual({ agent: 'a=2', name: 'a=3' });
});

test.each([
  ['windows-1252', Buffer.from('bidder,\x80\nn,1', 'latin1'), '€=1'],
  ['windows-1250', Buffer.from('bidder,\xa3\xf3d\x9f\nn,1', 'latin1'), 'Łódź=1'],
  ['utf-16le', Buffer.from('bidder,a\nn,1', 'utf16le'), 'a=1'],
])('%s is refused until it is named', async (encoding, bytes, bids) => {
  expect(await refusal(bytes)).toMatch(/^market:1: this is not UTF-8.*--encoding/);
  expect(await bidsOf(bytes, { encoding })).toEqual({ n: bids });
  expect(await bidsOf('bidder,é\nn,1', { encoding })).toEqual({ n: 'é=1' });
});

test('says what it took for a title, a total or a footnote', async () => {
  const { warnings, notes } = await read('Bids\nwho,a,Sum\nn,1,1\nTotal,1,1\nSource: a survey');
  expect(warnings).toEqual([]);
  expect(notes[1]).toBe(
    'market: skipped column "Sum"; lines 4 ("Total") and 5 ("Source: a survey"); a title above the table, down to line 1',
  );
});

describe('1,250', () => {
  const table = 'bidder;goods;value\nn;a;3\ns;a;1,250\n';

  test('is ambiguous, until --decimal settles it', async () => {
    expect(await refusal(table)).toMatch(/^market:3: "1,250" is ambiguous.*1250 or 1.25/);
    expect(await refusal(table.replace(',', '.'))).toMatch(/^market:3: "1.250" is ambiguous/);
    expect((await bidsOf(table, { decimal: 'point' })).s).toBe('a=1250');
    expect((await bidsOf(table, { decimal: 'comma' })).s).toBe('a=1.25');
  });

  test('follows other decimal commas', async () => {
    const { scenario } = await read(`${table}e;a;1.250,5`);
    expect(bidsIn(scenario)).toMatchObject({ s: 'a=1.25', e: 'a=1250.5' });
  });
});

test.each([
  ['bidder,goods,value\nn,a,', /:2: the value is missing/],
  ['bidder,goods,value\nn,,4', /:2: the goods are missing/],
  ['bidder,goods,value\n,a,4', /:2: the bidder’s name is missing/],
  ['bidder,goods,value\n\nn,a,n/a', /:3: .*not "n\/a"/],
  ['bidder,goods,value\nn,a,-1', /:2: .*not "-1"/],
  ['bidder,goods,value\nn,a,0x10', /:2: .*not "0x10"/],
  ['bidder,goods,value\nn,a,1,250', /:2: this row has 4 cells/],
  ['bidder,goods,value\nn,a+b,1\nn,b+a,2', /:3: .*twice; see line 2/],
  ['bidder,goods,value\nn,a+a,1', /:2: a good is given twice/],
  ['bidder,goods,value\n"n,a,1\ns,b,2\n', /:2: a quote is never closed/],
  ['bidder,goods,vlaue\nn,1,2', /:1: .*has no "value"/],
  ['bidder,goods,value,value\nn,a,1,2', /:1: .*given twice/],
  ['bidder,goods,value\n', /no bids/],
  ['north,5,3\nsouth,4,2', /:1: .*no header/],
  ['north,a,5\nsouth,b,3', /:1: .*no header/],
  ['Firma,a,b\nn,1,2\ns,n/a,n/a,late\ne,3,4', /:3: this row has 4 cells/],
  ['who,a,b\nn,1,#N/A', /:2: "#N\/A" in column 3 is an error/],
  ['who,a,A\nn,5,2', /:1: the good "A" is given twice/],
  ['who,a\nn,1\nn,2', /:3: the bidder "n" is given twice/],
  ['Dear reader', /not a scenario, a CATS or PrefLib file, or a table/],
  ['PK\x03\x04\0\0', /this workbook is damaged/],
  [Buffer.from('d0cf11e0a1b11ae1', 'hex'), /old .xls workbook.*save it as .xlsx or CSV/],
  [' \n', /empty/],
])('refuses %j', async (text, message) => {
  expect(await refusal(text)).toMatch(message);
});
