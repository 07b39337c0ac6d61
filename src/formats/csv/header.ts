// Which row of a table is its header, and what its columns mean.
import { hasNumber, type Row } from './table.js';

const COLUMNS = {
  bidder: /^(bidder|agent|voter|student|reviewer|participant)s?([ _-]?(name|id))?$|^(name|who)$/i,
  goods: /^(good|bundle|set|item|lot|package)s?$/i,
  value: /^(values?|valuation|price|bid|amount|utility|worth|score)$/i,
};
export const ROLES = ['bidder', 'goods', 'value'] as const;

const MOST_TITLE_ROWS = 50;

/** The column of each role, or -1. Its own name comes before any synonym. */
export function columnsOf({ cells }: Row): number[] {
  return ROLES.map((role) => {
    const exact = cells.findIndex((cell) => cell.toLowerCase() === role);
    return exact >= 0 ? exact : cells.findIndex((cell) => COLUMNS[role].test(cell));
  });
}

function roleCount(row: Row): number {
  return columnsOf(row).filter((column) => column >= 0).length;
}

/** Two roles are enough, so that a misspelt header is refused and not read as a wide table. */
export function isLongHeader(row: Row): boolean {
  return roleCount(row) >= 2;
}

export function namesItsBidders(row: Row): boolean {
  return row.cells.length > 1 && columnsOf(row)[0]! >= 0;
}

/** A row is only ever a title if the header below it is wider, so no bidder can be skipped. */
function wideHeaderIndex(rows: readonly Row[]): number {
  let best = rows.findIndex(({ cells }) => cells.length > 1);
  let hasValues = false;
  for (const [at, row] of rows.entries()) {
    const header = rows[best];
    if (!header || at <= best) continue;
    const isLikelier =
      namesItsBidders(row) || !(namesItsBidders(header) || hasValues || hasNumber(row));
    if (isLikelier && row.cells.length > header.cells.length) [best, hasValues] = [at, false];
    else hasValues ||= hasNumber(row);
  }
  return best;
}

/** -1 if there is none. */
export function headerIndex(rows: readonly Row[]): number {
  const start = rows.slice(0, MOST_TITLE_ROWS);
  const complete = start.findIndex((row) => roleCount(row) === ROLES.length);
  if (complete >= 0) return complete;
  const partial = start.findIndex(isLongHeader);
  return partial >= 0 ? partial : wideHeaderIndex(start);
}
