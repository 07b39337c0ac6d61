// Rows of text, whether they came from a delimited file or from a workbook.
import { range } from '../../market/model/bids.js';
import { quoted } from '../../market/validation/errors.js';
import type { Source } from '../source.js';
import type { Names } from './names.js';

export interface Row {
  /** Trimmed, without the empty cells at the end. */
  readonly cells: readonly string[];
  readonly line: number;
  /** With the empty cells at the end. */
  readonly width?: number;
}

export interface CellAtLine {
  readonly cell: string;
  readonly line: number;
}

export interface Table {
  readonly source: Source;
  /** Without empty ones. */
  readonly rows: readonly Row[];
  /** Undefined for a workbook. */
  readonly delimiter?: string;
  /** Says which sheet of a workbook this is, if there was a choice. */
  readonly origin?: string;
  /** Lines such as `# note`, which are left out of `rows`. */
  readonly comments?: readonly Row[];
}

/** What helps to find one kind of table in a file. */
export interface TableSigns {
  readonly isHeader: (row: Row) => boolean;
  /** What its sheet may be called, the likeliest first. */
  readonly sheetNames: readonly RegExp[];
  /** What a plain list would hold, one on each line. */
  readonly names?: Names;
}

/** Trims `cells` in place. Undefined if every one is empty. */
export function rowOf(cells: string[], line: number): Row | undefined {
  const width = cells.length;
  for (let at = 0; at < width; at++) cells[at] = cells[at]!.trim();
  while (cells.at(-1) === '') cells.pop();
  return cells.length > 0 ? { cells, line, width } : undefined;
}

export function filledCells({ cells }: Row): number {
  return cells.filter(Boolean).length;
}

export function isNumeric(cell: string): boolean {
  return /^[+-]?[.,]?\d[\d\s.,'’]*(e[+-]?\d+)?$/i.test(cell);
}

/** Apart from its first cell, which may be a numeric name. */
export function hasNumber({ cells }: Row): boolean {
  return cells.slice(1).some(isNumeric);
}

export function widthOf(rows: readonly Row[]): number {
  return rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
}

/** Rows become columns. */
export function transposed(rows: readonly Row[]): Row[] {
  const column = (at: number): string[] => rows.map(({ cells }) => cells[at] ?? '');
  return range(widthOf(rows)).flatMap((at) => rowOf(column(at), rows[0]!.line) ?? []);
}

/** A cell too many is most often half of a number such as 1,250. */
export function checkWidths(
  rows: readonly Row[],
  width: number,
  { source, delimiter }: Table,
  otherwise?: string,
): void {
  const overfull = rows.find(({ cells }) => cells.length > width);
  if (!overfull) return;
  const counts = `${overfull.cells.length} cells, but the table has ${width} columns`;
  const advice = delimiter
    ? `quote any cell with ${quoted(delimiter)} in it`
    : 'give each column a header';
  source.fail(
    `this row has ${counts}; ${advice}${otherwise ? `, or ${otherwise}` : ''}`,
    overfull.line,
  );
}
