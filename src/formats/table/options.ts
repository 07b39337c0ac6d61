import type { DecimalMark } from '../numbers.js';

export const LAYOUT_NAMES = [
  'moodle',
  'lines',
  'choices',
  'grid',
  'long',
  'list',
  'matrix',
] as const;
export const CELL_MEANINGS = ['ranks', 'values', 'ticks'] as const;
export const ZERO_MEANINGS = ['best', 'unranked'] as const;
export const DATE_ORDERS = ['day-first', 'month-first'] as const;
export const HIDDEN_DATA = ['read', 'skip'] as const;
export const ERROR_CELLS = ['refuse', 'empty'] as const;
export const ROW_MEANINGS = ['bidders', 'goods'] as const;
export const GOOD_NAMES = ['whole', 'split'] as const;
export const DELIMITERS = { tab: '\t', semicolon: ';', comma: ',', bar: '|', space: ' ' } as const;

/** For `bidderColumn`, in a table whose rows have no names. */
export const NO_COLUMN = 'none';

export type Load = number | string;
export type LayoutName = (typeof LAYOUT_NAMES)[number];

/** Each option settles what would be guessed. A column is given by its header, or by its number from 1. */
export interface TableOptions {
  /** A workbook's sheet, by name or by number from 1. */
  readonly sheet?: string;
  readonly delimiter?: keyof typeof DELIMITERS;
  /** Settles numbers such as 1,250. */
  readonly decimal?: DecimalMark;
  /** The header's line, or 0 if there is none. */
  readonly headerRow?: number;
  readonly layout?: LayoutName;
  /** With ranks 1 is best, and with values the highest is. Ticks are a list in no order. */
  readonly cells?: (typeof CELL_MEANINGS)[number];
  /** What a rank of 0 is. */
  readonly zero?: (typeof ZERO_MEANINGS)[number];
  /** Settles dates such as 02/03/2026. */
  readonly dates?: (typeof DATE_ORDERS)[number];
  /** What to do with a workbook's hidden rows and columns. */
  readonly hidden?: (typeof HIDDEN_DATA)[number];
  /** What to do with cells such as #N/A. */
  readonly errors?: (typeof ERROR_CELLS)[number];
  /** Only the rows with `COLUMN=VALUE` are read. Several values of one column are alternatives. */
  readonly where?: readonly string[];
  /** The answers that cells may hold, best first. */
  readonly words?: readonly string[];
  /** What the rows of a matrix are. */
  readonly rows?: (typeof ROW_MEANINGS)[number];
  readonly bidderColumn?: string;
  readonly goodColumn?: string;
  readonly valueColumn?: string;
  /** Whether a cell such as `a+b` or `a, b` names one good or several. */
  readonly goodNames?: (typeof GOOD_NAMES)[number];
  /** Columns and rows to leave out. */
  readonly skip?: readonly string[];
  /** Columns and rows to read as goods or bidders, whatever they are called. */
  readonly keep?: readonly string[];
  /** Of a form that was sent twice, keeps the later one. */
  readonly keepLast?: boolean;
  /** The columns that order the bidders, each perhaps with `:high` or `:low`. A later one breaks ties. */
  readonly priority?: string | readonly string[];
  /** The capacities of the goods: a path if a file lists them. */
  readonly supply?: number | string;
  /** How many goods each bidder may win, or the least and the most. Text names a column. */
  readonly wants?: Load | readonly [Load, Load];
  /** The column that says which reserves a bidder may use. */
  readonly tags?: string;
  /** The value of each position, category or word. */
  readonly scores?: readonly number[];
}

/** What is added to a market once it is read. A file is given by its path, or as `book.xlsx#Sheet`. */
export interface SideOptions extends TableOptions {
  /** Of the files that are not UTF-8. */
  readonly encoding?: string;
  /** The column that gives the capacities, in the file of `supply`. */
  readonly supplyColumn?: string;
  /** Capacities that several goods share. */
  readonly groups?: string;
  /** Whom each good would rather have. `FILE:high` or `FILE:low` says which numbers come first. */
  readonly priorities?: string;
  /** Goods of which nobody may hold two. */
  readonly clashes?: string;
  /** Everybody who needs a place, whether or not she answered. */
  readonly roster?: string;
  readonly barred?: string;
  readonly fixed?: string;
  readonly reserves?: string;
  /** For every good that is offered. */
  readonly minimum?: number;
  readonly mayClose?: boolean;
  readonly fill?: boolean;
}
