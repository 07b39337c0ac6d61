import { stringify } from 'csv-stringify/sync';

// A spreadsheet runs a cell that starts like this, unless an apostrophe comes first.
const FORMULA = /^'*[=+\-@\t\r]/;

export type Cell = string | number | boolean | undefined;

export function toCsv(rows: readonly (readonly Cell[])[]): string {
  return stringify(rows as Cell[][], {
    quoted_match: /[;\t]/,
    cast: { string: (text) => (FORMULA.test(text) ? `'${text}` : text), boolean: String },
  });
}

/** Undoes `toCsv`'s apostrophe. */
export function nameIn(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}

/** A backslash keeps a separator inside a good's name. */
export function joinGoods(names: readonly string[]): string {
  return names.map((name) => name.replace(/[+|,;\\]/g, '\\$&')).join('+');
}

export function splitGoods(cell: string): string[] {
  const names = [''];
  for (const [piece] of nameIn(cell).matchAll(/\\[+|,;\\]|[+|,;\\]|[^+|,;\\]+/g)) {
    if (/^[+|,;]$/.test(piece)) names.push('');
    else names[names.length - 1] += piece.length === 2 && piece[0] === '\\' ? piece[1]! : piece;
  }
  return names.map((name) => name.trim());
}
