// Finds the delimiter and the rows of a table as a spreadsheet saved it.
import { CsvError, parse } from 'csv-parse/sync';
import { quoted } from '../../market/input/errors.js';
import type { Source } from '../source.js';

export interface Row {
  /** Trimmed, without the empty cells at the end. */
  readonly cells: readonly string[];
  readonly line: number;
}

export interface Table {
  readonly delimiter: string;
  /** Without empty ones. */
  readonly rows: readonly Row[];
}

// A tie goes to the earlier one, because a comma may be a decimal mark.
const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLE_CHARACTERS = 50_000;
const SAMPLE_ROWS = 60;

function firstLineAfter(last: number, source: Source): number {
  for (const { line } of source.lines()) if (line > last) return line;
  return last;
}

/** With a limit it reads a sample, in which a fault only shows that the delimiter is wrong. */
function parseRows(source: Source, delimiter: string, limit?: number): Row[] {
  const rows: Row[] = [];
  let lastLine = 0;
  try {
    parse(limit ? source.text.slice(0, SAMPLE_CHARACTERS) : source.text, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      skip_records_with_error: limit !== undefined,
      // Trimming would swallow tabs, and with them a row's empty cells.
      trim: delimiter !== '\t',
      on_record(record: string[], { lines }) {
        const cells = record.map((cell) => cell.trim());
        while (cells.at(-1) === '') cells.pop();
        const isHint = rows.length === 0 && /^sep=.?$/i.test(cells.join(''));
        if (cells.length > 0 && !isHint) rows.push({ cells, line: lines });
        lastLine = lines;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const isOpen = error.code === 'CSV_QUOTE_NOT_CLOSED';
    const reason = isOpen ? 'a quote is never closed' : 'there is text after a closing quote';
    if (!limit) source.fail(reason, firstLineAfter(lastLine, source));
  }
  return rows.slice(0, limit);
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

/** How much like a table the rows look: a header counts most, then numbers, then any split. */
function tableScore(rows: readonly Row[], isHeader: (row: Row) => boolean): number {
  const evidence = [
    Math.max(0, ...rows.filter(isHeader).map(filledCells)),
    rows.filter(hasNumber).length,
    rows.filter(({ cells }) => cells.length > 1).length,
  ];
  return evidence.reduce((score, count) => score * (SAMPLE_ROWS + 1) + count);
}

export function readTable(source: Source, isHeader: (row: Row) => boolean): Table {
  source.checkCount('rows in a file', /^./gm);
  const scores = DELIMITERS.map((each) =>
    tableScore(parseRows(source, each, SAMPLE_ROWS), isHeader),
  );
  const delimiter = DELIMITERS[scores.indexOf(Math.max(...scores))]!;
  source.checkCount('cells in a table', new RegExp(`[${delimiter}]`, 'g'));
  return { delimiter, rows: parseRows(source, delimiter) };
}

/** A cell too many is most often half of a number such as 1,250. */
export function checkWidths(
  rows: readonly Row[],
  width: number,
  { delimiter }: Table,
  source: Source,
): void {
  const overfull = rows.find(({ cells }) => cells.length > width);
  if (!overfull) return;
  const counts = `${overfull.cells.length} cells, but the table has ${width} columns`;
  source.fail(
    `this row has ${counts}; quote any cell with ${quoted(delimiter)} in it`,
    overfull.line,
  );
}
