// A column for each choice, whose cells name goods: `name,1st choice,2nd choice`. Or a row for each.
import { ordinalIn } from '../answers.js';
import type { BidBook } from '../bid-book.js';
import { cellOf, labelOf, type Column } from '../columns.js';
import { rowLists } from '../meaning.js';
import { Roster } from '../roster.js';
import type { Sheet } from '../sheet.js';
import { isNumeric } from '../table.js';
import { CHOICE } from '../vocabulary.js';
import { choicesOf } from './choice-columns.js';
import { IN_ORDER, enrolHeaders, enterChoices, type Layout, type Reading } from './layout.js';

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
  const names = enrolHeaders(sheet, book, columns.slice(1));
  [...lists.values()].forEach((cells, at) =>
    enterChoices(sheet, book, { name: names[at]!, row: header }, cells),
  );
  return {
    layout: 'a row for each choice',
    bidders: 'from the header',
    scale: IN_ORDER,
    used: columns,
    entries: [],
  };
}

/** A program may fill short lists up with 0 or -1, which then ends some list more than once. */
function paddingOf(sheet: Sheet, columns: readonly Column[]): string | undefined {
  const lists = rowLists(sheet, columns).map((cells) => cells.filter(Boolean));
  return ['0', '-1'].find(
    (mark) =>
      lists.some((cells) => cells.at(-2) === mark) &&
      lists.every((cells) => cells.every((cell, at) => cell === mark || cells[at - 1] !== mark)),
  );
}

export const choices: Layout = {
  accepts: 'a column for each choice ("1st choice", "Pref 2")',

  fits: (sheet) => choicesOf(sheet).length > 0 || hasChoicesInRows(sheet),

  read(sheet, book) {
    if (hasChoicesInRows(sheet)) return readChoicesInRows(sheet, book);
    const found = choicesOf(sheet);
    const columns = found.map(({ column }) => column);
    if (columns.length === 0)
      sheet.source.fail('no column is left for the choices', sheet.header.line);
    const roster = new Roster(sheet, columns);
    const entries = roster.oneRowEach();
    const positions = new Map(found.map(({ column, position }) => [column.at, position]));
    // A data frame writes 7 as 7.0 in a column that has blanks.
    const areWhole = columns.every(({ sample }) =>
      sample.every((cell) => /^\d+(\.0)?$/.test(cell)),
    );
    const padding = paddingOf(sheet, columns);
    if (padding) sheet.source.warn(`${padding} ends the short lists, so it was read as no choice`);
    for (const entry of entries) {
      const { cells } = entry.row;
      const chosen = [...cells.keys()]
        .filter((at) => positions.has(at) && cells[at] !== padding)
        .sort((a, b) => positions.get(a)! - positions.get(b)!);
      const names = chosen.map((at) => (areWhole ? cells[at]!.replace(/\.0$/, '') : cells[at]!));
      enterChoices(
        sheet,
        book,
        entry,
        names,
        chosen.map((at) => positions.get(at)!),
      );
    }
    return {
      layout: `a column for each choice (${labelOf(columns[0]!)} to ${labelOf(columns.at(-1)!)})`,
      bidders: roster.description,
      scale: IN_ORDER,
      used: [...roster.columns, ...columns],
      entries,
    };
  },
};
