// Finds the delimiter and the rows of a table that was saved as text.
import { parse } from 'csv-parse/sync';
import type { Source } from '../source.js';
import { splitList } from './cells.js';
import { DELIMITERS, type TableOptions } from './options.js';
import { filledCells, hasNumber, rowOf, type Row, type Table, type TableSigns } from './table.js';

// A tie goes to the earlier one, because a comma may be a decimal mark.
const CANDIDATES = ['\t', ';', ',', '|'];
const SAMPLE_CHARACTERS = 50_000;
const SAMPLE_ROWS = 60;
const MOST_SHARED = 20_000;

/** As in `ana: kilns, looms`. */
const NAME_AND_COLON = /^([^,;|\t:"]+):(?:\s+|$)/;

/** A million cells name a few thousand goods, so one copy of each name is kept. */
function sharingStrings(): (cell: string) => string {
  const seen = new Map<string, string>();
  return (cell) => {
    const known = seen.get(cell);
    if (known === undefined && seen.size < MOST_SHARED) seen.set(cell, cell);
    return known ?? cell;
  };
}

/** Gives the rows above a quote that is never closed, and tells `onOpenQuote` its line. */
function quotedRows(text: string, delimiter: string, onOpenQuote: (line: number) => void): Row[] {
  let isCut = false;
  const records = parse(text, {
    delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    skip_records_with_error: true,
    on_skip: () => void (isCut = true),
    // Trimming would swallow tabs, and with them a row's empty cells.
    ltrim: delimiter !== '\t',
  });
  let line = 0;
  const rows = records.flatMap((record) => {
    const cells = record.map((cell) =>
      cell[0] === '"' ? cell.replace(/^"(.*)"\s+$/s, '$1') : cell,
    );
    const broken = cells.filter((cell) => cell.includes('\n'));
    // Such a quote was closed only by the start of another, some rows further down.
    if (broken.some((cell) => /^"[^"]*\n[^"]*"[^\s"]/.test(cell))) onOpenQuote(line + 1);
    line += broken.join('').split('\n').length;
    return rowOf(cells, line) ?? [];
  });
  if (isCut) onOpenQuote(line + 1);
  return rows;
}

/** With a limit it reads a sample, in which a fault only shows that the delimiter is wrong. */
function parseRows(source: Source, delimiter: string, limit?: number): Row[] {
  const text = limit ? source.text.slice(0, SAMPLE_CHARACTERS) : source.text;
  const shared = sharingStrings();
  // With no quotes there is nothing to parse, and splitting is much faster.
  const rows = text.includes('"')
    ? quotedRows(text, delimiter, (line) => limit ?? source.fail('a quote is never closed', line))
    : text.split('\n').flatMap((row, at) => rowOf(row.split(delimiter).map(shared), at + 1) ?? []);
  return rows.slice(Number(/^sep=.?$/i.test(rows[0]?.cells.join('') ?? '')), limit);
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

/** In a plain list of names, no space or comma separates anything. */
function plainList(source: Source, { names }: TableSigns): Row[] | undefined {
  if (!names) return undefined;
  const lines = [...source.lines()];
  // Where only some rows end in a comma, it stands before an empty cell.
  const split = lines.filter(({ text }) => /[,;]/.test(text));
  if (new Set(split.map(({ text }) => /[,;]$/.test(text))).size > 1) return undefined;
  const rows = lines.flatMap(
    ({ text, line }) => rowOf([text.replace(/[,;]$/, '').replace(/^"([^"]*)"$/, '$1')], line) ?? [],
  );
  const known = names.countIn(rows.map(({ cells }) => cells[0]!));
  return known * 2 > Math.min(rows.length, names.all.length) ? rows : undefined;
}

export function readDelimited(
  source: Source,
  signs: TableSigns,
  stated?: TableOptions['delimiter'],
): Table {
  source.checkCount('rows in a file', /^./gm);
  const list = plainList(source, signs);
  if (list) return { source, rows: list };
  const delimiter = stated ? DELIMITERS[stated] : delimiterOf(source, signs.isHeader);
  if (delimiter === ' ') return { source, delimiter, rows: rowsOfWords(source) };
  source.checkCount('cells in a table', new RegExp(`[${delimiter}]`, 'g'));
  return { source, delimiter, rows: parseRows(source, delimiter) };
}
