// Rows that are somebody's remark, and no part of the table.
import { quoted } from '../../market/validation/errors.js';
import { isSpreadsheetError } from './answers.js';
import { folded } from './names.js';
import { filledCells, isNumeric, type Row, type Table } from './table.js';

const COMMENT = /^(#+|\/\/)\s*[^\s\d#]|^```/;
/** A line drawn under a header. */
const RULE = /^(:?[-=]{3,}:?)?$/;
const LABEL =
  /^([*†]+\s|(notes?|n\.?b\.?|p\.?s\.?|source|key|legend|remarks?|comments?)(\s?:|\s[-–]\s|\.?\s\p{L}+\s\p{L}))/iu;
/** A comment, an example, a sum, or what Canvas adds to a class. */
const NO_PERSON =
  /^(#\p{L}|(e\.g\.|example|total)[\s:]|(example|test student|student, test|points possible)$)/iu;
const HEADING = /^(class|group|section|year) \S+$/i;
const MOST_FOOTNOTES = 10;

const startOf = ({ cells }: Row): string => cells.find(Boolean)!;
const wordsIn = (text: string): number => text.split(/\s+/).length;

/** The first of a few names that may be no person's. Where most look so, that is how people are named. */
export function doubtfulPerson<T extends { name: string; row: Row }>(
  named: readonly T[],
): T | undefined {
  const isOdd = ({ name, row }: T): boolean =>
    NO_PERSON.test(name) || (HEADING.test(name) && filledCells(row) === 1);
  const odd = named.filter(isOdd);
  return odd.length * 2 <= named.length ? odd[0] : undefined;
}

/** Where other cells follow, `#a7` may be a name. */
export function withoutComments(table: Table, isHeader: (row: Row) => boolean): Table {
  const isComment = ({ cells }: Row): boolean =>
    COMMENT.test(cells[0]!)
      ? !isSpreadsheetError(cells[0]!) && (cells.length === 1 || !/^#[^\s#]/.test(cells[0]!))
      : cells.every((cell) => RULE.test(cell));
  const comments = new Set(table.rows.filter((row) => isComment(row) && !isHeader(row)));
  if (comments.size === 0) return table;
  return {
    ...table,
    rows: table.rows.filter((row) => !comments.has(row)),
    comments: [...comments],
  };
}

/**
 * A footnote reads as a sentence, and shares no answer with another row. One that only may be a
 * footnote is refused, unless `isSettled` says that a flag names it.
 */
export function footnotesIn(
  rows: readonly Row[],
  { source }: Table,
  isSettled: (name: string) => boolean,
): Set<Row> {
  const isForeign = (row: Row): boolean => {
    const start = row.cells.findIndex(Boolean);
    const answers = new Set(row.cells.slice(start + 1).map(folded));
    answers.delete('');
    const shares = (cell: string, at: number): boolean =>
      answers.has(folded(cell)) ||
      (at > start && isNumeric(row.cells[at] ?? '') && isNumeric(cell));
    return answers.size === 0 || !rows.some((other) => other !== row && other.cells.some(shares));
  };
  const labelled = rows.filter((row) => LABEL.test(startOf(row))).slice(-MOST_FOOTNOTES);
  const notes = new Set(labelled.filter((row) => !isSettled(startOf(row)) && isForeign(row)));
  const isBelowGap = (at: number): boolean => at > 1 && rows[at]!.line > rows[at - 1]!.line + 1;
  const last = Math.max(1, rows.length - MOST_FOOTNOTES);
  let start = rows.length;
  while (start > last && (notes.has(rows[start - 1]!) || isForeign(rows[start - 1]!))) start--;
  for (let at = start, isApart = false; at < rows.length; at++) {
    const row = rows[at]!;
    const first = startOf(row);
    isApart ||= isBelowGap(at) && !isBelowGap(at - 1);
    const isSentence = wordsIn(first) >= 6 || /\p{L}:(\s|$)/u.test(first);
    // As in "Late entries, if any, go last", under rows of single words.
    const isWordy =
      row.cells.every((cell) => wordsIn(cell) > 1) &&
      !rows[0]!.cells.slice(1).some((cell) => wordsIn(cell) > 1);
    const isOdd = filledCells(row) > 1 ? isApart || isWordy : isApart && wordsIn(first) > 2;
    if (notes.has(row) || isSettled(first) || !(isSentence || isOdd)) continue;
    if (filledCells(row) > 1) {
      source.fail(
        `${quoted(first)} may be a footnote, since no other row is like it; delete it, or name it with --skip or --keep`,
        row.line,
      );
    }
    notes.add(row);
  }
  return notes;
}
