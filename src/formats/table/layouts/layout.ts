import { quoted } from '../../../market/input/errors.js';
import { isNoAnswer, isNotAvailable, isSpreadsheetError } from '../answers.js';
import type { BidBook } from '../bid-book.js';
import { nameIn } from '../cells.js';
import type { Column } from '../columns.js';
import type { Entry } from '../roster.js';
import type { Scale } from '../scale.js';
import type { Sheet } from '../sheet.js';
import type { Row } from '../table.js';

/** How a layout understood a table. */
export interface Reading {
  /** Such as "a column for each choice". */
  readonly layout: string;
  /** Where the bidders' names came from. */
  readonly bidders: string;
  readonly scale: Pick<Scale, 'meaning' | 'description' | 'scores' | 'warn'>;
  /** The rest count as skipped. */
  readonly used: readonly Column[];
  /** The rows that belong to a bidder, and in a long table the goods that each is about. */
  readonly entries: readonly (Entry & { readonly goods?: readonly number[] })[];
  /** Where supplies came from, if the table gave any. */
  readonly capacities?: string;
}

export interface Layout {
  /** For a user whose table fits no layout. */
  readonly accepts: string;
  /** For a layout with no header: the last line above its rows, or 0. */
  readonly titleEnd?: (rows: readonly Row[]) => number;
  /** Whether the table is of this layout, given that it is of no earlier one. */
  fits(sheet: Sheet): boolean;
  /** Also called for a table that does not fit, if the user names the layout. */
  read(sheet: Sheet, book: BidBook): Reading;
}

export const IN_ORDER = { meaning: 'ranks', description: 'names of goods, best first' } as const;

/** Enters the bidders of a table that has a column for each, and returns their names. */
export function enrolHeaders(
  { source, header }: Sheet,
  book: BidBook,
  columns: readonly Column[],
): string[] {
  return columns.map((column) => {
    const name =
      nameIn(column.header) ||
      source.fail(
        `column ${column.at + 1} has no bidder’s name; --skip ${column.at + 1} leaves it out`,
        header.line,
      );
    if (!book.enrol(name, header.line))
      source.fail(`the bidder ${quoted(name)} is given twice`, header.line);
    return name;
  });
}

/** Enters a bidder's choices, best first. They are all of different rank, unless `ranks` says so. */
export function enterChoices(
  { source }: Sheet,
  book: BidBook,
  { name, row: { line } }: Entry,
  cells: readonly string[],
  ranks?: readonly number[],
): void {
  book.enrol(name, line);
  cells.forEach((cell, at) => {
    if (isSpreadsheetError(cell))
      source.fail(`${quoted(cell)} is an error, not a good’s name`, line);
    if (!isNoAnswer(cell) && !isNotAvailable(cell))
      book.choose(name, nameIn(cell), (ranks?.[at] ?? at) + 1, line);
  });
}
