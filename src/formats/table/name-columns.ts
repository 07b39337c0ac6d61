// Which columns say who a row is from.
import { cellOf, isForm, type Column } from './columns.js';
import { plainColumns } from './header.js';
import { NO_COLUMN } from './options.js';
import type { Role } from './roles.js';
import type { Sheet } from './sheet.js';

const isAnonymous = (cell: string): boolean => /^(anonymous\d*)?$/i.test(cell);

function withRole(columns: readonly Column[], role: Role): Column[] {
  return columns.filter((each) => each.role === role && !each.sample.every(isAnonymous));
}

/** The columns that name the bidders, out of those that hold no answers. None, if they have no names. */
export function nameColumns(sheet: Sheet, free: readonly Column[] = sheet.columns): Column[] {
  if (sheet.options.bidderColumn === NO_COLUMN) return [];
  const stated = sheet.stated('bidder');
  if (stated) return [stated];
  const [plainAt] = plainColumns(sheet.header.cells);
  const plain = free.find(({ at, kind }) => at === plainAt && kind !== 'empty');
  const one = (role: Role): Column | undefined => withRole(free, role)[0];
  const [leftmost] = sheet.columns;
  const isLeading = leftmost === free[0] && leftmost?.role !== 'time';
  const leading = isLeading ? leftmost : undefined;
  const isDistinct =
    leading && !leading.role && new Set(leading.sample).size === leading.sample.length;
  const candidates = [
    [one('first name') ?? one('name'), one('last name')],
    [plain?.role === 'ID' ? one('name') : plain],
    [one('name')],
    [plain],
    [isDistinct ? leading : undefined],
    ...(['ID', 'e-mail', 'first name', 'last name', 'row number'] as const).map((role) => [
      one(role),
    ]),
    [leading],
  ];
  return candidates.find((columns) => columns.every((each) => each !== undefined)) ?? [];
}

/** What tells namesakes apart, and shows a form that was sent twice under two spellings. */
export function identityColumn(sheet: Sheet, free: readonly Column[]): Column | undefined {
  if (sheet.options.bidderColumn !== undefined) return undefined;
  // A form numbers its responses, and "No." its rows, not the people who sent them.
  const numbers = isForm(sheet.allColumns) ? [] : withRole(free, 'row number');
  return [
    ...withRole(free, 'ID'),
    ...withRole(free, 'e-mail'),
    ...numbers.filter(({ header }) => /^id$/i.test(header)),
  ].find((column) =>
    sheet.body.every((row) => row.cells.length === 1 || !isAnonymous(cellOf(row, column))),
  );
}
