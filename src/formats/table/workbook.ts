// One sheet of an .xlsx workbook, as rows of text.
import type { Unzipped } from 'fflate';
import { InputError, listed, messageOf, quoted, unknownName } from '../../market/input/errors.js';
import { tidyText } from '../encoding.js';
import { checkLimit } from '../limits.js';
import type { DecimalMark } from '../numbers.js';
import type { Source } from '../source.js';
import type { TableOptions } from './options.js';
import { rowOf, type Table } from './table.js';

const WORKSHEET = /^xl\/worksheets\/[^/]+\.xml$/;

async function unpack(bytes: Uint8Array, source: Source): Promise<Unzipped> {
  const { unzipSync } = await import('fflate');
  const isNeeded = (name: string): boolean =>
    WORKSHEET.test(name) || /^xl\/(_rels\/)?[^/]+\.xml(\.rels)?$/.test(name);
  let size = 0;
  // The first pass inflates nothing, and the second no part beyond the size that it states.
  unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (isNeeded(name)) size += originalSize;
      return false;
    },
  });
  checkLimit('bytes in an unpacked workbook', size, source.at());
  return unzipSync(bytes, { filter: ({ name }) => isNeeded(name) });
}

/** The library fills the rectangle up to the last row and column, however few cells there are. */
function cellsSpannedBy(xml: string): number {
  let [rows, filledRows, columns] = [0, 0, 0];
  const address = /<(?:\w+:)?(?:row|c)\s(?:[^<>]*?\s)?r=["']([A-Za-z]*)(\d+)["'][^<>]*>/g;
  for (const [tag, letters, row] of xml.matchAll(address)) {
    rows = Math.max(rows, Number(row));
    if (!letters || tag.endsWith('/>')) continue;
    let column = 0;
    for (const letter of letters) column = column * 26 + letter.charCodeAt(0) - 64;
    [filledRows, columns] = [Math.max(filledRows, Number(row)), Math.max(columns, column)];
  }
  return Math.max(rows, filledRows * columns);
}

/** The library reads an error, or a formula that was never worked out, as an empty cell. */
function withFaultsAsText(xml: string): string {
  return xml
    .replace(/(<(?:\w+:)?c\s[^<>]*\bt=["'])e(?=["'])/g, '$1str')
    .replace(
      /<c (r="\w+")(?![^<>]*t="str")[^<>]*><f\b[^<>]*(?:\/>|>[^<]*<\/f>)(?:<v ?\/>|<v><\/v>)?<\/c>/g,
      '<c $1 t="str"><v>#UNCALCULATED!</v></c>',
    );
}

function cellText(value: unknown, decimal?: DecimalMark): string {
  if (value instanceof Date) {
    const seconds = Math.round(value.getTime() / 1000);
    const text = Number.isFinite(seconds) ? new Date(seconds * 1000).toISOString() : '#NUM!';
    // A time of day is a date before the calendar's first day.
    if (text.startsWith('1899-')) return text.slice(11, 16);
    return text.replace(/(T00:00:00)?\.000Z$/, '').replace('T', ' ');
  }
  // A spreadsheet shows 15 digits, so that 0.1 + 0.2 is 0.3 there and in its CSV.
  if (typeof value === 'number')
    return String(Number(value.toPrecision(15))).replace('.', decimal === 'comma' ? ',' : '.');
  return typeof value === 'string' || typeof value === 'boolean' ? tidyText(String(value)) : '';
}

async function sheetsIn(bytes: Uint8Array, source: Source): Promise<Map<string, unknown[][]>> {
  const { strFromU8, strToU8, zipSync } = await import('fflate');
  const { default: readSheets } = await import('read-excel-file/universal');
  const parts = await unpack(bytes, source);
  const index = parts['xl/workbook.xml'];
  if (!index) source.fail('this archive is not an .xlsx workbook; save it as .xlsx or CSV');
  let cells = 0;
  for (const name of Object.keys(parts).filter((each) => WORKSHEET.test(each))) {
    const xml = strFromU8(parts[name]!);
    checkLimit('cells in a workbook', (cells += cellsSpannedBy(xml)), source.at());
    if (!/<\/(\w+:)?worksheet>\s*$/.test(xml.slice(-200))) throw new Error('a sheet is cut short');
    parts[name] = strToU8(withFaultsAsText(xml));
  }
  const tags = strFromU8(index).match(/<(?:\w+:)?sheet\s[^<>]*>/g) ?? [];
  const sheets = await readSheets(new Blob([zipSync(parts, { level: 0 })]));
  const isHidden = (at: number): boolean => /\sstate=["'](very)?hidden/i.test(tags[at] ?? '');
  return new Map(
    // A sheet that is a chart has no data.
    sheets.flatMap(({ sheet, data = [] }, at) => (isHidden(at) ? [] : [[sheet.normalize(), data]])),
  );
}

/** Takes the sheet that is asked for, or else the first with a likely name, or else the first. */
export async function readWorkbook(
  bytes: Uint8Array,
  source: Source,
  likelyNames: readonly RegExp[],
  { sheet: asked, decimal }: TableOptions,
): Promise<Table> {
  const sheets = await sheetsIn(bytes, source).catch((error: unknown) => {
    if (error instanceof InputError) throw error;
    return source.fail(`this workbook is damaged: ${quoted(messageOf(error))}`);
  });
  const names = [...sheets.keys()];
  const filled = names.filter((name) => sheets.get(name)!.length > 0);
  const name =
    asked === undefined
      ? [...likelyNames, /^/].flatMap((likely) => filled.filter((each) => likely.test(each)))[0]
      : (names.find((each) => each.toLowerCase() === asked.toLowerCase()) ??
        names[Number(asked) - 1] ??
        source.fail(unknownName('sheet', asked, names)));
  if (name === undefined) source.fail('the workbook is empty');
  const rows = sheets.get(name)!.flatMap(
    (cells, at) =>
      rowOf(
        cells.map((cell) => cellText(cell, decimal)),
        at + 1,
      ) ?? [],
  );
  if (rows.length === 0) source.fail(`the sheet ${quoted(name)} is empty`);
  const others = filled.filter((each) => each !== name);
  const origin = others.length > 0 ? `sheet ${quoted(name)} (not ${listed(others)})` : undefined;
  return { source, rows, origin };
}
