import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { bidsIn, bidsOf, read, refusal } from '../support.js';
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
