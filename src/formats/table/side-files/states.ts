// Columns of a side file that say whether a row counts, such as "active" or "status".
import { quoted } from '../../../market/validation/errors.js';
import { cellOf, labelOf, type Column } from '../columns.js';
import { folded } from '../names.js';
import type { Row, Table } from '../table.js';
import { containing, exactly } from '../vocabulary.js';

const OPEN = 'active|enabled|open|offered|running|available|approved|confirmed';
const CLOSED = 'inactive|disabled|closed|cancell?ed|withdrawn|unavailable|not (offered|running)';
const [YES, NO] = [/^(1|y|yes|true|x|✓|ja|oui)$/, /^(0|n|no|false|nein|non)$/];
const [SAYS_OPEN, SAYS_CLOSED] = [exactly(`(is )?(${OPEN})`), exactly(`(is )?(${CLOSED})`)];
export const STATE = exactly(`(is )?(${OPEN}|${CLOSED})|status|state`);
const ASKS_IF = containing(OPEN, 'enrolled|eligible|allowed|barred|conflict|fixed');
const SAYS_GONE = exactly(CLOSED, 'withdrew|dropped( out)?|rejected|declined');
const SAYS_STAFF = /teacher|instructor|tutor|assistant|manager|observer|^ta$/;

export function isOpen({ source }: Table, row: Row, state: Column): boolean {
  const cell = folded(cellOf(row, state));
  if (SAYS_OPEN.test(cell) || SAYS_CLOSED.test(cell)) return SAYS_OPEN.test(cell);
  const [isYes, isNo] = [YES.test(cell), NO.test(cell)];
  if (SAYS_OPEN.test(state.words) && (isYes || isNo)) return isYes;
  if (SAYS_CLOSED.test(state.words) && (isYes || isNo || !cell)) return !isYes;
  return source.fail(
    `${quoted(cell)} under ${labelOf(state)} does not say if the good is offered; write open or closed`,
    row.line,
  );
}

export function saysYes({ source }: Table, row: Row, column: Column): boolean {
  const cell = folded(cellOf(row, column));
  if (!cell || NO.test(cell) || YES.test(cell)) return YES.test(cell);
  return source.fail(`${quoted(cell)} under ${labelOf(column)} is neither yes nor no`, row.line);
}

/** What, in this column, would say that a row does not count. */
function signsAgainst({ words, kind, sample }: Column): RegExp[] {
  // Under "enrolled", 0 may be a count of heads.
  if (kind === 'numbers' && Math.max(...sample.map(Number)) !== 1) return [];
  if (/^roles?$/.test(words)) return [SAYS_GONE, SAYS_STAFF];
  if (containing(CLOSED).test(words)) return [SAYS_GONE, YES];
  if (!ASKS_IF.test(words)) return [SAYS_GONE];
  return sample.some((cell) => YES.test(folded(cell))) ? [SAYS_GONE, NO, /^$/] : [SAYS_GONE, NO];
}

/** A column that is not read must not take a row back. `remedy` says how else to do that. */
export function refuseUnreadStates(
  { source }: Table,
  unread: readonly Column[],
  rows: readonly Row[],
  remedy = 'delete the row',
): void {
  for (const column of unread) {
    const signs = signsAgainst(column);
    const takesBack = (cell: string): boolean => signs.some((sign) => sign.test(cell));
    const row = rows.find((each) => takesBack(folded(cellOf(each, column))));
    if (!row) continue;
    source.fail(
      `${quoted(cellOf(row, column))} under ${labelOf(column)} may say that this row does not count; ${remedy} if so, or else delete the column`,
      row.line,
    );
  }
}
