import { quoted } from '../../../market/validation/errors.js';
import type { BidBook } from '../bid-book.js';
import { nameIn } from '../cells.js';
import type { Column } from '../columns.js';
import { Names, folded } from '../names.js';
import type { Entry } from '../bidder-columns.js';
import type { Scale } from '../scale.js';
import type { Sheet } from '../sheet.js';
import type { Row } from '../table.js';

/** Which cells of her rows hold a bidder's answers. A matrix has a column for each good, in their order. */
export type AnswerCells =
  | { readonly form: 'choices'; readonly columns: readonly Column[]; readonly padding?: string }
  | { readonly form: 'list'; readonly column: Column; readonly separator?: string }
  | { readonly form: 'matrix'; readonly columns: readonly Column[]; readonly scale: Scale }
  | {
      readonly form: 'rows';
      readonly good: Column;
      readonly value?: Column;
      readonly scale: Scale;
      readonly marksConflict: (row: Row) => boolean;
    };

/** How a layout understood a table. */
export interface Reading {
  /** Such as "a column for each choice". */
  readonly layout: string;
  /** Where the bidders' names came from. */
  readonly bidders: string;
  readonly scale: Pick<Scale, 'meaning' | 'description' | 'scores' | 'zero' | 'warn'>;
  /** The rest count as skipped. */
  readonly used: readonly Column[];
  /** The columns whose cells name what a bidder chose, if any do. */
  readonly choices?: readonly Column[];
  /** The rows that belong to a bidder, and in a long table the goods that each is about. */
  readonly entries: readonly (Entry & { readonly goods?: readonly number[] })[];
  /** Where supplies came from, if the table gave any. */
  readonly capacities?: string;
  /** Set if other answers could be written in their place. */
  readonly answers?: AnswerCells;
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

/** Enters the bidders of a table that has a column for each, numbered from 0. */
export function enrolHeaders(sheet: Sheet, book: BidBook, columns: readonly Column[]): void {
  const names = new Names();
  columns.forEach(({ header, at }, bidder) => {
    const name = nameIn(header);
    if (!name) sheet.fail(`column ${at + 1} has no bidder’s name; --skip ${at + 1} leaves it out`);
    if (names.add(name) !== bidder) sheet.fail(`the bidder ${quoted(name)} is given twice`);
    book.enrol(name, sheet.header.line);
  });
}

/** Fewer choices than these may all be different by chance. */
const FEWEST_NAMES = 4;

const wordsIn = (cell: string): number => cell.split(/\s+/).length;

/**
 * Of some columns of choices, those that may be about the bidders instead. Such a column shares no
 * cell with another, and holds numbers beside words, addresses, remarks, or something new in each row.
 */
export function columnsApart(columns: readonly Column[]): Column[] {
  const homes = new Map<string, number>();
  for (const { sample } of columns)
    for (const cell of new Set(sample.map(folded))) homes.set(cell, (homes.get(cell) ?? 0) + 1);
  const hasText = columns.some(({ kind }) => kind === 'text');
  const recurring = [...homes.keys()].filter((cell) => homes.get(cell)! > 1);
  const mostWords = recurring.reduce((most, cell) => Math.max(most, wordsIn(cell)), 0);
  return columns.filter(({ kind, role, sample }) => {
    if (kind === 'empty' || sample.some((cell) => homes.get(folded(cell))! > 1)) return false;
    const distinct = new Set(sample).size;
    const isNew = sample.length >= FEWEST_NAMES && distinct * 2 > sample.length;
    const areRemarks =
      mostWords > 0 && distinct > 1 && sample.every((cell) => wordsIn(cell) > mostWords);
    const areOthersShared = recurring.length * 2 > homes.size - distinct;
    return (
      (kind === 'numbers' && hasText) ||
      (areOthersShared && (isNew || areRemarks || role === 'e-mail'))
    );
  });
}
