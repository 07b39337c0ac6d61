import { stringify } from 'csv-stringify/sync';
import { joinUnits } from './units.js';

// A spreadsheet runs a cell that starts like this, unless an apostrophe comes first.
const FORMULA = /^'*[=+\-@\t\r]/;

export type CsvCell = string | number | boolean | undefined;

export function toCsv(rows: readonly (readonly CsvCell[])[]): string {
  return stringify(rows as CsvCell[][], {
    quoted_match: /[;\t]/,
    cast: { string: (text) => (FORMULA.test(text) ? `'${text}` : text), boolean: String },
  });
}

/** Undoes `toCsv`'s apostrophe. */
export function nameIn(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}

/** A backslash keeps a separator inside a good's name. */
export function joinGoods(names: readonly string[], units?: readonly number[]): string {
  return names
    .map((name, at) => joinUnits(name.replace(/[+|,;\\]/g, '\\$&'), units?.[at]))
    .join('+');
}

export function splitGoods(cell: string): string[] {
  const names = [''];
  for (const [piece] of nameIn(cell).matchAll(/\\[+|,;\\]|[+|,;\\]|[^+|,;\\]+/g)) {
    if (/^[+|,;]$/.test(piece)) names.push('');
    else names[names.length - 1] += piece.length === 2 && piece[0] === '\\' ? piece[1]! : piece;
  }
  return names.map((name) => name.trim());
}

/** The most telling first: beside a semicolon, a comma is part of a name. */
const LIST_SEPARATORS = ['\n', ';', '|', '>', ','];

export function separatorIn(cells: readonly string[]): string | undefined {
  return LIST_SEPARATORS.find((mark) => cells.some((cell) => cell.includes(mark)));
}

/** The names in `a; b;`, in `['a', 'b']`, or in the lines `1. a` and `2. b`. */
export function splitList(cell: string, separator = separatorIn([cell])): string[] {
  const inner = /^\[[^[\]]*\]$/.test(cell) ? cell.slice(1, -1) : cell;
  const names = (separator ? inner.split(separator) : [inner])
    .map((name) => name.trim().replace(/^(["'])(.*)\1$/, '$2'))
    .filter(Boolean);
  const isNumbered = names.every((name, at) => new RegExp(`^${at + 1}[.)]\\s`).test(name));
  return isNumbered ? names.map((name) => name.replace(/^\S+\s+/, '')) : names;
}
