// A column for each choice, whose cells name goods: `name,1st choice,2nd choice`. Or a row for each.
import { quoted } from '../../../market/validation/errors.js';
import { ordinalIn } from '../answers.js';
import type { BidBook } from '../bid-book.js';
import { cellOf, labelOf, type Column } from '../columns.js';
import { rowLists } from '../meaning.js';
import { BidderColumns } from '../bidder-columns.js';
import type { Sheet } from '../sheet.js';
import { isNumeric } from '../table.js';
import { BACKUP, CHOICE } from '../vocabulary.js';
import { choicesOf } from './choice-columns.js';
import { IN_ORDER, columnsApart, enrolHeaders, type Layout, type Reading } from './layout.js';

/** The first column counts 1st, 2nd, 3rd, and every other is a bidder's. */
function hasChoicesInRows({ columns: [side, ...rest], body }: Sheet): boolean {
  if (!side || body.length < 2 || rest.some(({ role }) => role)) return false;
  const positionIn = (cell: string): number | undefined =>
    CHOICE.test(side.words) && isNumeric(cell) ? Number(cell) : ordinalIn(cell);
  const isNamed =
    CHOICE.test(side.words) || side.sample.every((cell) => CHOICE.test(cell.toLowerCase()));
  return isNamed && body.every((row, at) => positionIn(cellOf(row, side)) === at + 1);
}

function readChoicesInRows(sheet: Sheet, book: BidBook): Reading {
  const { columns, body, header } = sheet;
  const lists = new Map(columns.slice(1).map(({ at }): [number, string[]] => [at, []]));
  for (const { cells } of body) cells.forEach((cell, at) => lists.get(at)?.push(cell));
  enrolHeaders(sheet, book, columns.slice(1));
  [...lists.values()].forEach((cells, bidder) => book.choose({ bidder, row: header }, cells));
  return {
    layout: 'a row for each choice',
    bidders: 'from the header',
    scale: IN_ORDER,
    used: columns,
    choices: [],
    entries: [],
  };
}

/** A program may fill short lists up with 0, -1 or -99. Among numbers, a single 0 may also be a good. */
function paddingOf(sheet: Sheet, columns: readonly Column[]): string | undefined {
  const lists = rowLists(sheet, columns).map((cells) => cells.filter(Boolean));
  const mark = ['0', '-1', '-99'].find(
    (each) =>
      !sheet.isKept(each) &&
      lists.some((cells) => cells.at(-1) === each) &&
      lists.every((cells) => cells.every((cell, at) => cell === each || cells[at - 1] !== each)),
  );
  if (mark === '0' && lists.every((cells) => cells.at(-2) !== mark && cells.every(isNumeric))) {
    const advice = 'give --keep 0 if it is a good, or else --zero unranked';
    if (sheet.options.zero !== 'unranked')
      sheet.source.fail(`${quoted(mark)} ends some lists, and may mean no choice; ${advice}`);
  }
  return mark;
}

/** A form with a branch for each programme has two first choices, but nobody fills both. */
function checkBranches({ source, body }: Sheet, found: ReturnType<typeof choicesOf>): void {
  found.forEach(({ column, position }, at) => {
    const twin = found[at - 1]?.position === position ? found[at - 1]!.column : undefined;
    const both = twin && body.find((row) => cellOf(row, column) && cellOf(row, twin));
    if (!both) return;
    source.fail(
      `columns ${twin.at + 1} and ${column.at + 1} both give choice ${position}; of two lists, leave one out with --skip`,
      both.line,
    );
  });
}

/** Where no header says which choice a column is, it may hold remarks. A list of the goods would show them. */
function checkRemarks(sheet: Sheet, columns: readonly Column[]): void {
  if (typeof sheet.options.supply === 'string') return;
  for (const { header, words, at } of columnsApart(columns)) {
    const name = header || String(at + 1);
    if ((!header || BACKUP.test(words)) && !sheet.isKept(name))
      sheet.askAbout(
        name,
        'is a column that shares no answer with the choices, so it may hold remarks',
      );
  }
}

export const choices: Layout = {
  accepts: 'a column for each choice ("1st choice", "Pref 2")',

  fits: (sheet) => choicesOf(sheet).length > 0 || hasChoicesInRows(sheet),

  read(sheet, book) {
    if (hasChoicesInRows(sheet)) return readChoicesInRows(sheet, book);
    const found = choicesOf(sheet);
    const columns = found.map(({ column }) => column);
    if (columns.length === 0) sheet.fail('no column is left for the choices');
    const bidders = new BidderColumns(sheet, columns);
    checkBranches(sheet, found);
    checkRemarks(sheet, columns);
    const entries = bidders.oneRowEach(book);
    const positions = found.map(({ position }) => position);
    // A data frame writes 7 as 7.0 in a column that has blanks.
    const areWhole = columns.every(({ sample }) =>
      sample.every((cell) => /^\d+(\.0)?$/.test(cell)),
    );
    const padding = paddingOf(sheet, columns);
    for (const entry of entries) {
      const names = columns.map((column) => {
        const cell = cellOf(entry.row, column);
        return cell === padding ? '' : areWhole ? cell.replace(/\.0$/, '') : cell;
      });
      book.choose(entry, names, positions);
    }
    const hasBranches = new Set(positions).size < positions.length;
    return {
      answers: hasBranches ? undefined : { form: 'choices', columns, padding },
      layout: `a column for each choice${hasBranches ? ' of each branch' : ''} (${labelOf(columns[0]!)} to ${labelOf(columns.at(-1)!)}${padding ? `, where ${padding} is no choice` : ''})`,
      choices: columns,
      bidders: bidders.description,
      scale: IN_ORDER,
      used: [...bidders.columns, ...columns],
      entries,
    };
  },
};
