import { readFileSync } from 'node:fs';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { bidsIn, bidsOf, fixturePath, read, refusal } from '../support.js';
import { workbook, type Cell } from './support.js';

const withCell = (cell: Cell) => workbook({ Bids: [['who', 'a', 'b'], [], ['ana', 5, cell]] });

const BOOK = workbook({
  '.old choices': [
    ['who', 'a'],
    ['hidden', 1],
  ],
  Empty: [],
  Projects: [
    ['project', 'capacity'],
    ['a', 2],
  ],
  'Student preferences': [
    ['who', 'a'],
    ['ana', 4],
  ],
  Late: [
    ['who', 'a', 'b'],
    ['bo', 3],
  ],
});

test('takes the sheet with a likely name, and names the others', async () => {
  const { scenario, notes } = await read(BOOK);
  expect(bidsIn(scenario)).toEqual({ ana: 'a=4' });
  expect(notes[0]).toContain('sheet "Student preferences" (not "Projects" and "Late")');
});

test('takes a sheet by its name or its number', async () => {
  expect(await bidsOf(BOOK, { sheet: 'late' })).toEqual({ bo: 'a=3' });
  expect(await bidsOf(BOOK, { sheet: '4' })).toEqual({ bo: 'a=3' });
  expect(await refusal(BOOK, { sheet: 'Lat' })).toContain('did you mean "Late"');
  expect(await refusal(BOOK, { sheet: 'Empty' })).toContain('the sheet "Empty" is empty');
});

test('a fault names its sheet', async () => {
  const book = workbook({
    Notes: [['Dear reader']],
    Bids2: [
      ['who', 'a'],
      ['ana', 1],
    ],
  });
  expect(await refusal(book, { sheet: '1' })).toContain(
    'in sheet "Notes" (not "Bids2"), which --sheet',
  );
});

test('a sheet that is a chart is passed over', async () => {
  const parts = unzipSync(
    workbook({
      Chart: [],
      Sheet1: [
        ['who', 'a'],
        ['ana', 1],
      ],
    }),
  );
  const links = 'xl/_rels/workbook.xml.rels';
  parts[links] = strToU8(strFromU8(parts[links]!).replace('/worksheet"', '/chartsheet"'));
  expect(await bidsOf(Buffer.from(zipSync(parts)))).toEqual({ ana: 'a=1' });
});

test('a number is read as the spreadsheet shows it', async () => {
  expect(await bidsOf(withCell(0.1 + 0.2))).toEqual({ ana: 'a=5 b=0.3' });
  expect(await bidsOf(withCell(1.255), { decimal: 'comma' })).toEqual({ ana: 'a=5 b=1.255' });
  expect(await bidsOf(withCell('<c r="@"><f>2+2</f><v>4</v></c>'))).toEqual({ ana: 'a=5 b=4' });
});

test.each([
  ['an error', '<c r="@" t="e"><f>1/0</f><v>#DIV/0!</v></c>', '"#DIV/0!"'],
  ['a formula with no result', '<c r="@"><f>2+2</f><v></v></c>', '"#UNCALCULATED!"'],
])('%s is refused at its row, and is not an empty cell', async (_what, cell, text) => {
  expect(await refusal(withCell(cell))).toContain(`market:3: ${text} in column 3`);
});

const saved = (name: string) => readFileSync(fixturePath(`tables/${name}.xlsx`));

test.each<[string, number, string, string?]>([
  ['00000', 417, '00417'],
  ['0.00', 1.1, '1.10'],
  ['"P-"000', 7, 'P-007'],
  ['0', 2.4, '2.4'],
  ['#,##0.00 "€"', 1250.5, '1250.5'],
  ['0%', 0.855, '85.5%'],
  ['m/d/yy', 46082, '2026-03-01'],
  ['m/d/yy', 44620, '2026-03-01', 'date1904="1"'],
  ['m/d/yy', 46082.5, '2026-03-01 12:00:00'],
  ['ddd d mmm', 46082, 'Sun 1 Mar'],
  ['h:mm', 0.375, '9:00'],
])('under the format %s, %d is %s', async (format, number, text, properties) => {
  const rows = [
    ['who', 'a'],
    [`<c r="@" s="1"><v>${number}</v></c>`, 5],
  ];
  const book = workbook({ Bids: rows }, { formats: ['General', format], properties });
  expect(await bidsOf(book)).toEqual({ [text]: 'a=5' });
});

test('names keep their zeros, and cells need no addresses', async () => {
  expect(await bidsOf(saved('zero-ids'))).toEqual({
    '00417': '1.10=2 1.20=1',
    '00052': '1.10=2 1.30=1',
  });
  expect(await bidsOf(saved('no-addresses'))).toEqual({
    Ana: 'kilns=9 looms=1',
    Bo: 'kilns=2 looms=3',
  });
});

test('a merged cell holds for its whole range, and a merged title stays a title', async () => {
  const merging = (...ranges: string[]) => ({
    after: ranges.map((ref) => `<mergeCell ref="${ref}"/>`).join(''),
  });
  const long = [['Spring'], ['student', 'project', 'rank'], ['ana', 'a', 1], ['', 'b', 2]];
  expect(await bidsOf(workbook({ long }, merging('A1:C1', 'A3:A4')))).toEqual({ ana: 'a=2 b=1' });
  const wide = [
    ['Student', 'Choices'],
    ['', 1, 2],
    ['ana', 'a', 'b'],
  ];
  expect(await bidsOf(workbook({ wide }, merging('A1:A2', 'B1:C1')))).toEqual({ ana: 'a=2 b=1' });
  const supply = fixturePath('tables/merged-supervisor.xlsx');
  const { notes } = await read('name,1st,2nd\nana,kilns,looms', { supply });
  expect(notes.join()).toContain('"Dr Potter" and "Dr Marsh" limit nothing');
});

test('hidden rows and columns are refused until a flag says if they count', async () => {
  const rows = saved('hidden-row');
  expect(await refusal(rows)).toMatch(/^market:2: .*--hidden read.*--hidden skip/);
  expect(Object.keys(await bidsOf(rows, { hidden: 'read' }))).toHaveLength(3);
  expect(Object.keys(await bidsOf(rows, { hidden: 'skip' }))).toHaveLength(2);
  const before = '<cols><col min="2" max="2" hidden="1"/></cols>';
  const columns = workbook(
    {
      Bids: [
        ['who', 'a', 'b'],
        ['ana', 7, 5],
      ],
    },
    { before },
  );
  expect(await refusal(columns)).toContain('column 2 of the sheet "Bids" is hidden');
  expect(await bidsOf(columns, { hidden: 'skip' })).toEqual({ ana: 'b=5' });
});

test('two likely sheets are refused, and errors may be read as empty', async () => {
  expect(await refusal(saved('two-years'))).toContain('--sheet');
  const error = withCell('<c r="@" t="e"><v>#N/A</v></c>');
  expect(await bidsOf(error, { errors: 'empty' })).toEqual({ ana: 'a=5' });
});

test('two cells that span too many are refused', async () => {
  const far =
    '<row r="1"><c r="XFD1"><v>1</v></c></row><row r="1048576"><c r="A1048576"><v>1</v></c></row>';
  expect(await refusal(workbook({ Bids: far }))).toContain('too many cells in a workbook');
});

test('a workbook is refused by the size that it would unpack to', async () => {
  // The stated size must be one that the packed bytes could have.
  const bytes = withCell(Array.from({ length: 25_000 }, (_, at) => Math.sin(at)).join());
  bytes.writeUInt32LE(2 ** 27, bytes.lastIndexOf('PK\x01\x02') + 24);
  expect(await refusal(bytes)).toContain('too many bytes in an unpacked workbook');
});

test('a workbook that is cut short, or another archive, is refused', async () => {
  expect(await refusal(withCell(1).subarray(0, 300))).toContain('this workbook is damaged');
  const understated = withCell(1);
  understated.writeUInt32LE(200, understated.lastIndexOf('PK\x01\x02') + 24);
  expect(await refusal(understated)).toContain('this workbook is damaged');
  const other = Buffer.from(zipSync({ 'content.xml': strToU8('<a/>') }));
  expect(await refusal(other)).toContain('not an .xlsx workbook');
});

test('a row that is struck through counts only on request', async () => {
  const struck = (text: string) => `<c r="@" s="1" t="inlineStr"><is><t>${text}</t></is></c>`;
  const parts = unzipSync(
    workbook({
      Bids: [
        ['who', 'a'],
        ['ana', 5],
        [struck('bo'), struck('7')],
      ],
    }),
  );
  parts['xl/styles.xml'] = strToU8(
    '<styleSheet><fonts><font><strike val="0"/></font><font><strike/></font></fonts>' +
      '<cellXfs><xf fontId="0"/><xf fontId="1"/></cellXfs></styleSheet>',
  );
  const book = Buffer.from(zipSync(parts));
  expect(await refusal(book)).toMatch(/:3: .* is struck through; give --hidden/);
  expect(await bidsOf(book, { hidden: 'skip' })).toEqual({ ana: 'a=5' });
  expect(await bidsOf(book, { hidden: 'read' })).toEqual({ ana: 'a=5', bo: 'a=7' });
});
