// What the files of capacities share: a row for each good or group, with its places.
import { isNoAnswer, refuseErrors } from '../answers.js';
import { capacityIn } from '../capacity.js';
import { cellOf, columnsOf, labelOf, labelsOf, type Column } from '../columns.js';
import type { Names } from '../names.js';
import { footnotesIn } from '../remarks.js';
import { conditionIn, rowsWhere } from '../row-filters.js';
import { checkWidths, isNumeric, transposed, widthOf, type Row, type Table } from '../table.js';
import {
  CAPACITY,
  GOOD,
  GROUP,
  LOOSE_CAPACITY,
  MENTIONS_GROUP,
  MINIMUM,
  TOTAL,
  plainWords,
} from '../vocabulary.js';

const namesCapacity = (words: string): boolean =>
  (CAPACITY.test(words) || LOOSE_CAPACITY.test(words)) &&
  !MINIMUM.test(words) &&
  !/\b(word|page|time)s?\b/.test(words);

export function isCapacityHeader({ cells }: Row): boolean {
  return cells.length > 1 && !cells.some(isNumeric) && cells.map(plainWords).some(namesCapacity);
}

export interface CapacityTable {
  readonly hasHeader: boolean;
  /** All but the `minimums`. */
  readonly columns: readonly Column[];
  readonly minimums: readonly Column[];
  readonly body: readonly Row[];
  /** The columns that could give a capacity, the likeliest first. */
  readonly capacities: readonly Column[];
}

/** The rows, turned round if the names run across. */
function rowsDown({ rows }: Table, known: Names): readonly Row[] {
  const counts = rows.map(({ cells }) => known.countIn(cells.filter((cell) => !isNumeric(cell))));
  const across = counts.findIndex(Boolean);
  const isAcross = counts[across]! > 1 && counts.findLastIndex(Boolean) === across;
  const isNamed = (cell: string): boolean => !isNumeric(cell);
  return isAcross &&
    rows[across]!.cells.every(isNamed) &&
    !rows.slice(0, across).some(isHeaderOfNames)
    ? transposed(rows.slice(across))
    : rows;
}

function isHeaderOfNames({ cells }: Row): boolean {
  return cells
    .map(plainWords)
    .some((words) => GOOD.test(words) || GROUP.test(words) || words === 'name');
}

/** The header stands above the first known name or number. -1 if there is none. */
function headerIndex(rows: readonly Row[], known: Names): number {
  const found = rows.findIndex(
    ({ cells }) => known.countIn(cells) > 0 || cells.slice(1).some(isNumeric),
  );
  const above = rows.slice(0, found < 0 ? 1 : found);
  const headsNames = (row: Row): boolean =>
    isHeaderOfNames(row) && row.cells.length >= (rows[found]?.cells.length ?? 0);
  const named = [isCapacityHeader, headsNames]
    .map((test) => above.findLastIndex(test))
    .find((at) => at >= 0);
  const isAsWide =
    found > 0 && above.at(-1)!.cells.length >= Math.max(2, rows[found]!.cells.length);
  return named ?? (isAsWide ? found - 1 : -1);
}

/** A good's own capacity comes before its supervisor's, and a clear word before a loose one. */
const likelihood = ({ words }: Column): number =>
  2 * Number(!MENTIONS_GROUP.test(words)) + Number(CAPACITY.test(words) || /^max/.test(words));

/** Without titles, footnotes and totals. `where` counts for the columns that this table has too. */
export function rowsByName(
  table: Table,
  known: Names,
  where: readonly string[] = [],
): { header?: Row; columns: Column[]; body: Row[] } {
  const rows = rowsDown(table, known);
  const at = headerIndex(rows, known);
  const header = rows[at];
  const first = rows.findIndex(({ cells }) => cells.length > 1 || known.countIn(cells) > 0);
  const start = header ? at + 1 : Math.max(0, first);
  const own = where.filter((each) =>
    header?.cells.map(plainWords).includes(plainWords(conditionIn(each).column)),
  );
  const below = header
    ? rowsWhere(rows.slice(start), header, own, table.source).rows
    : rows.slice(start);
  const isKnown = (name: string): boolean => known.find(name) !== undefined;
  const notes = footnotesIn(below, table, isKnown);
  const isTotal = (name: string): boolean => TOTAL.test(plainWords(name)) && !isKnown(name);
  const body = below.filter((row) => !notes.has(row) && !isTotal(row.cells.find(Boolean)!));
  const width = header?.width ?? widthOf(body);
  checkWidths(body, width, table);
  return { header, columns: columnsOf(header?.cells ?? [], body, width), body };
}

export function capacityTable(
  table: Table,
  known: Names,
  where?: readonly string[],
): CapacityTable {
  const { header, columns: all, body } = rowsByName(table, known, where);
  const minimums = all.filter(
    ({ words }) => MINIMUM.test(words) && !/duration|length|time/.test(words),
  );
  refuseErrors(table, body, minimums);
  const columns = all.filter((column) => !minimums.includes(column));
  const named = columns.filter(({ words }) => namesCapacity(words));
  const counts = named.filter(({ sample }) => sample.some(isNumeric));
  const capacities = header
    ? (counts.length > 0
        ? counts
        : named.filter(({ words, kind }) => CAPACITY.test(words) || kind === 'text')
      ).sort((a, b) => likelihood(b) - likelihood(a))
    : columns.slice(1, 2);
  return { hasHeader: header !== undefined, columns, minimums, body, capacities };
}

/** The likeliest, unless another is as likely and says something else. `advice` names the way out. */
export function capacityColumn(
  { source }: Table,
  { capacities, body }: CapacityTable,
  advice: string,
): Column | undefined {
  const [best, ...others] = capacities;
  if (!best) return undefined;
  const rival = others.find(
    (each) =>
      likelihood(each) === likelihood(best) &&
      body.some((row) => cellOf(row, best) !== cellOf(row, each)),
  );
  if (rival) source.fail(`${labelsOf([best, rival])} could each be the capacity; ${advice}`);
  return best;
}

/** The one of these columns that gives minimums, if any does. */
export function minimumColumn({ source }: Table, columns: readonly Column[]): Column | undefined {
  const filled = columns.filter(({ kind }) => kind !== 'empty');
  if (filled.length > 1)
    source.fail(`${labelsOf(filled)} could each be the minimum; rename the one that is not`);
  const [only] = filled;
  // "Min grade" is a bar of another kind, and no count of heads.
  if (only && /grade|mark|score|gpa|\bage\b|year|level|credit/.test(only.words))
    source.fail(
      `${labelOf(only)} is no number of bidders; delete it, and list who may not have a good in a file for --barred`,
    );
  return only;
}

export function minimumIn({ source }: Table, row: Row, column: Column | undefined): number {
  const cell = column ? cellOf(row, column) : '';
  return isNoAnswer(cell) ? 0 : capacityIn(cell, source, row.line, 'minimum');
}
