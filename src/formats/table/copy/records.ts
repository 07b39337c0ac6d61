// A delimited file exactly as it was saved, so that a copy can differ in a few cells and no other byte.
import { tidyText } from '../../encoding.js';
import { nameIn } from '../cells.js';

/** One row. Its fields keep their quotes and spaces. */
export interface SavedRow {
  readonly fields: readonly string[];
  readonly lineEnd: string;
}

const LINE_END = /\r{1,2}\n|\r|\n/g;

/** By the line on which each ends, as a table's rows are numbered. */
export function savedRows(text: string, delimiter: string): Map<number, SavedRow> {
  const field = new RegExp(
    `( *"[^"]*(?:""[^"]*)*"[^${delimiter}\\r\\n]*|[^${delimiter}\\r\\n]*)([${delimiter}]|${LINE_END.source}|$)`,
    'gy',
  );
  const rows = new Map<number, SavedRow>();
  let [fields, line] = [[] as string[], 1];
  for (const [, saved, end] of text.matchAll(field)) {
    fields.push(saved!);
    if (saved!.includes('"')) line += saved!.match(LINE_END)?.length ?? 0;
    if (end === delimiter) continue;
    if (end || fields.join('')) rows.set(line++, { fields, lineEnd: end! });
    if (!end) break;
    fields = [];
  }
  return rows;
}

/** What the reader takes a field for. */
export function cellIn(field: string): string {
  const text = tidyText(field).trim();
  return /^".*"$/s.test(text) ? text.slice(1, -1).replaceAll('""', '"').trim() : text;
}

export function fieldOf(cell: string, delimiter: string): string {
  return cell.includes(delimiter) || /["\r\n]/.test(cell)
    ? `"${cell.replaceAll('"', '""')}"`
    : cell;
}

/** A name that a spreadsheet would run gets an apostrophe, which the reader takes off again. */
export function asText(name: string): string {
  return nameIn(`'${name}`) === name ? `'${name}` : name;
}
