// Lines of words with no header: a bidder, then her choices, best first.
import { quoted } from '../../../market/validation/errors.js';
import { isBidWord, kindOf } from '../answers.js';
import { hasHeaderWord, isHeader } from '../header.js';
import { SAMPLE_ROWS } from '../meaning.js';
import { folded } from '../names.js';
import { BidderColumns } from '../bidder-columns.js';
import type { Row } from '../table.js';
import { IN_ORDER, columnsApart, type Layout } from './layout.js';

const MOST_TITLE_ROWS = 5;

const choicesIn = ({ cells }: Row): string[] => cells.filter(Boolean).slice(1);
const PROSE = /[.!?]$|[,;=(){}<>]|^(the|is|are|of|and|to|this|it|not|you)$/;
const isProse = ({ cells }: Row): boolean => cells.some((cell) => PROSE.test(cell));

/** `p1` and `p13` are of one kind. */
const shapeOf = (cell: string): string => folded(cell).replace(/\d+/g, '0');

/** Whether a later row names one of this row's goods. The words of a title or header do not recur. */
function recurs(rows: readonly Row[], at: number, keyOf = folded): boolean {
  const own = new Set(rows[at] ? choicesIn(rows[at]).map(keyOf) : []);
  return rows
    .slice(at + 1, SAMPLE_ROWS)
    .some((row) => choicesIn(row).some((cell) => own.has(keyOf(cell))));
}

/** The last line of a title, or 0. A title has a blank line under it, and no word of the lines below. */
function titleEnd(rows: readonly Row[]): number {
  let end = 0;
  for (let at = 0; at < Math.min(MOST_TITLE_ROWS, rows.length - 2) && !recurs(rows, at); at++) {
    const lineOf = (below: number): number => rows[at + below]!.line;
    if (lineOf(1) > lineOf(0) + 1 && lineOf(2) === lineOf(1) + 1) end = lineOf(0);
  }
  return end;
}

export const lines: Layout = {
  accepts: 'lines of a name and her choices, with no header',
  titleEnd,

  fits({ table, options }) {
    if (options.headerRow || table.rows.slice(0, MOST_TITLE_ROWS).some(isHeader)) return false;
    const start = titleEnd(table.rows);
    const rows = table.rows
      .slice(0, SAMPLE_ROWS)
      .filter((row) => row.line > start && row.cells.length > 1);
    const isSpaced = table.delimiter === ' ';
    if (rows.length < 2 || (isSpaced && rows.some(isProse))) return false;
    const all = rows.flatMap(choicesIn);
    const kinds = new Set(all.map((cell) => kindOf(cell, options.words)));
    const isRagged = rows.some(({ cells }) => cells.length !== rows[0]!.cells.length);
    // Rows of numbers that are all of one length may as well be a matrix.
    if (all.every((cell) => /^\d+$/.test(cell)))
      return isSpaced && isRagged && !hasHeaderWord(rows[0]!);
    if (kinds.has('numbers') || kinds.has('ordinals') || !kinds.has('text') || all.some(isBidWord))
      return false;
    if (options.headerRow === 0 || recurs(rows, 0)) return true;
    const isWiderBelow = rows.some(({ cells }) => cells.length > rows[0]!.cells.length);
    const areGoods = new Set(all).size < all.length || all.every((cell) => /\d/.test(cell));
    return (
      (isSpaced || isWiderBelow) && areGoods && !hasHeaderWord(rows[0]!) && !rows.some(isProse)
    );
  },

  read(sheet, book) {
    const { body, options, source } = sheet;
    const names =
      sheet.stated('bidder') ?? sheet.columns[0] ?? source.fail('the table has no bids');
    const columns = sheet.columns.filter((column) => column !== names);
    const [aside] = columnsApart(columns)
      .map(({ at }) => String(at + 1))
      .filter((number) => !sheet.isKept(number));
    if (aside)
      source.fail(
        `column ${aside} may be about the bidders, such as their loads or names; give --skip ${aside}, or --keep ${aside} ` +
          'if it holds choices. For --wants to name it, add a header',
        body[0]!.line,
      );
    const wanted = new Set(columns.map(({ at }) => at));
    const entries = new BidderColumns(sheet, columns, [names]).oneRowEach(book);
    const isChoice = (_: string, at: number): boolean => wanted.has(at);
    for (const entry of entries) book.choose(entry, entry.row.cells.filter(isChoice));
    const [first] = body;
    if (first && !options.layout && options.headerRow === undefined && !recurs(body, 0, shapeOf)) {
      source.fail(
        `nobody shares a choice with ${quoted(first.cells[0]!)}; give --layout lines if she is a bidder, ` +
          `and also --header-row ${first.line} if this line is a title or a header`,
        first.line,
      );
    }
    return {
      layout: 'lines with no header',
      bidders: 'from the start of each line',
      scale: IN_ORDER,
      used: sheet.columns,
      choices: [],
      entries,
      answers: { form: 'choices', columns },
    };
  },
};
