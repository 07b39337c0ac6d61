// How reading a table grows with its size, as text and as a workbook.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { loadScenario } from '../dist/index.js';
import { Random } from '../dist/market/chance/random.js';
import { cpuSecondsOf, report, short } from './support.js';

const GOODS = 1000;
const CHOICES = 10;

function choiceRows(bidders) {
  const random = new Random('bench', bidders);
  const header = ['name', ...Array.from({ length: CHOICES }, (_, at) => `choice ${at + 1}`)];
  const row = (_, at) => [`s${at}`, ...random.subset(GOODS, CHOICES).map((good) => `p${good}`)];
  return [header, ...Array.from({ length: bidders }, row)];
}

function workbookOf(rows) {
  const cell = (text, at, line) =>
    `<c r="${String.fromCharCode(65 + at)}${line}" t="str"><v>${text}</v></c>`;
  const xml = rows.map(
    (row, at) =>
      `<row r="${at + 1}">${row.map((text, column) => cell(text, column, at + 1)).join('')}</row>`,
  );
  const type = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet';
  return zipSync({
    'xl/workbook.xml': strToU8(
      '<workbook xmlns:r="r"><sheets><sheet name="a" sheetId="1" r:id="a"/></sheets></workbook>',
    ),
    'xl/_rels/workbook.xml.rels': strToU8(
      `<Relationships><Relationship Id="a" Type="${type}" Target="worksheets/a.xml"/></Relationships>`,
    ),
    'xl/worksheets/a.xml': strToU8(`<worksheet><sheetData>${xml.join('')}</sheetData></worksheet>`),
  });
}

const folder = mkdtempSync(join(tmpdir(), 'bluffbox-bench-'));
try {
  for (const [format, write] of [
    ['CSV', (rows) => rows.join('\n')],
    ['a workbook', workbookOf],
  ]) {
    const seconds = [];
    // The first size only warms the code up.
    for (const bidders of [1000, 10_000, 100_000]) {
      const file = join(folder, 'choices');
      writeFileSync(file, write(choiceRows(bidders)));
      seconds.push(await cpuSecondsOf(() => loadScenario(file)));
    }
    const [, small, large] = seconds;
    report(
      `reading 100,000 lists of ${CHOICES} choices against 10,000, in ${format}`,
      large / small,
      {
        atMost: 15,
        unit: 'x',
        detail: `${short(large)} s against ${short(small)} s`,
      },
    );
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
