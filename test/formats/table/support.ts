import { strToU8, zipSync } from 'fflate';

/** A string that starts with `<c` is a cell's XML, with `@` for its address. */
export type Cell = string | number | undefined;

const escaped = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

function cellXml(cell: Cell, address: string) {
  if (cell === undefined || cell === '') return '';
  if (typeof cell === 'number') return `<c r="${address}"><v>${cell}</v></c>`;
  if (cell.startsWith('<c')) return cell.replace('@', address);
  return `<c r="${address}" t="inlineStr"><is><t>${escaped(cell)}</t></is></c>`;
}

function rowsXml(rows: Cell[][]) {
  const cells = (row: Cell[], line: number) =>
    row.map((cell, at) => cellXml(cell, String.fromCharCode(65 + at) + line)).join('');
  return rows.map((row, at) => `<row r="${at + 1}">${cells(row, at + 1)}</row>`).join('');
}

interface Extras {
  /** XML before and after each sheet's rows. */
  before?: string;
  after?: string;
  /** The number format of each style, from 0. */
  formats?: string[];
  properties?: string;
}

/** The least that makes an .xlsx file. A sheet whose name starts with a dot is hidden. */
export function workbook(sheets: Record<string, Cell[][] | string>, extras: Extras = {}): Buffer {
  const { before = '', after = '', formats = [], properties = '' } = extras;
  const names = Object.keys(sheets);
  const type = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet';
  const each = (xml: (name: string, n: number) => string) =>
    names.map((name, at) => xml(name, at + 1)).join('');
  const state = (name: string) => (name.startsWith('.') ? ' state="hidden"' : '');
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="r"><workbookPr ${properties}/><sheets>${each((name, n) => `<sheet name="${name}" sheetId="${n}"${state(name)} r:id="r${n}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, n) => `<Relationship Id="r${n}" Type="${type}" Target="worksheets/sheet${n}.xml"/>`)}</Relationships>`,
    'xl/styles.xml': `<styleSheet><numFmts>${formats.map((code, at) => `<numFmt numFmtId="${200 + at}" formatCode='${code}'/>`).join('')}</numFmts><cellXfs>${formats.map((_, at) => `<xf numFmtId="${200 + at}"/>`).join('')}</cellXfs></styleSheet>`,
    ...Object.fromEntries(
      Object.values(sheets).map((rows, at) => [
        `xl/worksheets/sheet${at + 1}.xml`,
        `<worksheet>${before}<sheetData>${typeof rows === 'string' ? rows : rowsXml(rows)}</sheetData>${after}</worksheet>`,
      ]),
    ),
  };
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]))),
  );
}
