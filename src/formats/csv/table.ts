// Finds the delimiter and the header of a table as a spreadsheet saved it.
import { CsvError, parse } from 'csv-parse/sync';
import { checkLimit } from '../limits.js';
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

const DELIMITERS = ['\t', ';', ','];
const SAMPLE_ROWS = 60;

function parseRows(source: Source, delimiter: string, limit?: number): Row[] {
  const rows: Row[] = [];
  parse(limit ? source.text.slice(0, 1_000_000) : source.text, {
    delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    skip_empty_lines: true,
    skip_records_with_error: limit !== undefined,
    // Trimming would swallow tabs, and with them a row's empty cells.
    trim: delimiter !== '\t',
    to_line: limit ? 20 * limit : -1,
    on_record(record: string[], { lines }) {
      const cells = record.map((cell) => cell.trim());
      while (cells.at(-1) === '') cells.pop();
      const isHint = rows.length === 0 && /^sep=.?$/i.test(cells.join(''));
      if (cells.length > 0 && !isHint) rows.push({ cells, line: lines });
      checkLimit('bids', rows.length - 1, source.at(lines));
      return null;
    },
  });
  return rows.slice(0, limit);
}

export function filledCells({ cells }: Row): number {
  return cells.filter(Boolean).length;
}

/** How much like a table the rows look. A wrong delimiter splits some rows, but not the header. */
function tableScore(rows: readonly Row[], isHeader: (row: Row) => boolean): number {
  if (rows.some(isHeader)) return Infinity;
  const width = Math.max(0, ...rows.map(({ cells }) => cells.length));
  const split = rows.filter(({ cells }) => cells.length > 1).length;
  const headed = rows.slice(0, -1).some(({ cells }) => cells.length === width);
  return width > 1 ? split + (headed ? 0.5 : 0) : 0;
}

export function readTable(source: Source, isHeader: (row: Row) => boolean): Table {
  try {
    const scores = DELIMITERS.map((each) =>
      tableScore(parseRows(source, each, SAMPLE_ROWS), isHeader),
    );
    const delimiter = DELIMITERS[scores.indexOf(Math.max(...scores))]!;
    return { delimiter, rows: parseRows(source, delimiter) };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const open = error.code === 'CSV_QUOTE_NOT_CLOSED';
    const line = open
      ? source.placeOfOffset(source.text.lastIndexOf('"')).line
      : Number(error.lines);
    return source.fail(
      open ? 'a quote is never closed' : 'there is text after a closing quote',
      line,
    );
  }
}
