// Finds the delimiter and the rows of a table that was saved as text.
import { CsvError, parse } from 'csv-parse/sync';
import type { Source } from '../source.js';
import { splitList } from './cells.js';
import { DELIMITERS, type TableOptions } from './options.js';
import { filledCells, hasNumber, rowOf, type Row, type Table } from './table.js';

// A tie goes to the earlier one, because a comma may be a decimal mark.
const CANDIDATES = ['\t', ';', ',', '|'];
const SAMPLE_CHARACTERS = 50_000;
const SAMPLE_ROWS = 60;

/** As in `ana: kilns, looms`. */
const NAME_AND_COLON = /^([^,;|\t:"]+):(?:\s+|$)/;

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
        const row = rowOf(record, lines);
        if (row && (rows.length > 0 || !/^sep=.?$/i.test(row.cells.join('')))) rows.push(row);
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

/** Any run of spaces separates, quotes keep a name whole, and `# ` starts a comment. */
function rowsOfWords(source: Source): Row[] {
  source.checkCount('cells in a table', /[^\s,;>|]+/g);
  const hasLists = /^[^\n,;>|:]+:\s[^\n]*[,;>|=]/m.test(source.text);
  const rows: Row[] = [];
  for (const { text, line } of source.lines()) {
    if (/^#(\s|$)/.test(text)) continue;
    const [start = '', name] = NAME_AND_COLON.exec(text) ?? [];
    const rest = text.slice(start.length);
    const words =
      name && hasLists
        ? splitList(rest)
        : [...rest.matchAll(/"([^"]*)"|\S+/g)].map(([word, inner]) => inner ?? word);
    const row = rowOf(name ? [name, ...words] : words, line);
    if (row) rows.push(row);
  }
  return rows;
}

const isSplit = ({ cells }: Row): boolean => cells.length > 1;

/** How much like a table the rows look: a header counts most, then numbers, then any split. */
function tableScore(rows: readonly Row[], isHeader: (row: Row) => boolean): number {
  const evidence = [
    Math.max(0, ...rows.filter(isHeader).map(filledCells)),
    rows.filter(hasNumber).length,
    rows.filter(isSplit).length,
  ];
  return evidence.reduce((score, count) => score * (SAMPLE_ROWS + 1) + count);
}

function delimiterOf(source: Source, isHeader: (row: Row) => boolean): string {
  const samples = CANDIDATES.map((each) => parseRows(source, each, SAMPLE_ROWS));
  const scores = samples.map((rows) => tableScore(rows, isHeader));
  const best = scores.indexOf(Math.max(...scores));
  const rows = samples[best]!.filter(({ cells }) => !cells[0]!.startsWith('# '));
  if (samples[best]!.some(isHeader)) return CANDIDATES[best]!;
  const hasColons = rows.every(({ cells }) => NAME_AND_COLON.test(cells[0]!));
  // One line with a comma, above lines of words, is their title.
  const isUnsplit = !rows.slice(rows.length > 1 ? 1 : 0).some(isSplit);
  const hasWords = rows.slice(1).some(({ cells }) => cells[0]!.includes(' '));
  return hasColons || (isUnsplit && (hasWords || !rows.some(isSplit))) ? ' ' : CANDIDATES[best]!;
}

export function readDelimited(
  source: Source,
  isHeader: (row: Row) => boolean,
  stated?: TableOptions['delimiter'],
): Table {
  source.checkCount('rows in a file', /^./gm);
  const delimiter = stated ? DELIMITERS[stated] : delimiterOf(source, isHeader);
  if (delimiter === ' ') return { source, delimiter, rows: rowsOfWords(source) };
  source.checkCount('cells in a table', new RegExp(`[${delimiter}]`, 'g'));
  return { source, delimiter, rows: parseRows(source, delimiter) };
}
