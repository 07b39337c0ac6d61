// What a layout left unread must not be able to change the result.
import type { Scenario } from '../../market/scenario/scenario.js';
import { quoted, unknownName } from '../../market/validation/errors.js';
import { isBlank } from './answers.js';
import type { BidBook } from './bid-book.js';
import { refuseMinimum } from './capacity.js';
import { splitList } from './cells.js';
import { cellOf, labelOf, type Column } from './columns.js';
import type { Reading } from './layouts/layout.js';
import type { Names } from './names.js';
import type { Sheet } from './sheet.js';
import { checkBidderNames, checkGoodNames } from './slips.js';
import type { Row } from './table.js';
import {
  CHOICE,
  GOOD,
  GROUP,
  LOAD,
  MINIMUM,
  containing,
  plainWords,
  positionOf,
} from './vocabulary.js';

const FALLBACK = containing(
  'neither|other(wise)?|also|further|option|else|failing|instead|fall ?back|back ?up|plan b|^if (not?|none|all|both|full)',
);
const WITHDRAWN = /^(withdrawn|withdrew|cancell?ed|dropped( out)?)$/i;
const ACTIVE = /^(is )?(active|enrolled|attending|participating)$/;

/**
 * Whether an unread column names goods, or is headed like a further choice or a second list.
 * `earlier` is the first column of choices, if that stands to its left.
 */
function mayHoldChoices(
  { words, kind, role, sample }: Column,
  goods: Names,
  earlier?: Column,
): boolean {
  if (sample.length === 0 || (role && (role !== 'detail' || kind !== 'text'))) return false;
  const naming = sample.filter((cell) => goods.countIn([cell, ...splitList(cell)]) > 0);
  if (kind === 'text' && naming.length * 4 >= sample.length) return true;
  const isNumbered = CHOICE.test(words)
    ? words.split(' ').some(positionOf)
    : /\p{L}{2} 1$/u.test(words);
  const isTwin =
    CHOICE.test(words) && words.replace(/^\w+/, '') === earlier?.words.replace(/^\w+/, '');
  return kind === earlier?.kind && (!words || isNumbered || isTwin || FALLBACK.test(words));
}

/** A column of loads that `--wants` does not name must agree with it. */
function checkLoad({ source, options }: Sheet, column: Column, { entries }: Reading): void {
  const [label, { wants = 1 }] = [labelOf(column), options];
  const [least, most] = typeof wants === 'object' ? wants : [0, wants];
  for (const { row } of entries) {
    const cell = cellOf(row, column);
    if (!MINIMUM.test(column.words)) {
      if (isBlank(cell) || Number(cell) === most) continue;
      source.fail(
        `${label} is ${quoted(cell)} here, but every bidder may win ${most}; give --wants ${label} for each her own, ` +
          `--skip ${label} to do without it, or --keep ${label} if it is a good. The capacities of goods go in --supply`,
        row.line,
      );
    } else if (Number(cell) !== least) {
      const remedy = `give --wants ${quoted(`${column.header}..${most}`)} if it is her least load, or --skip ${label}`;
      refuseMinimum(cell, source, row.line, remedy);
    }
  }
}

/** Somebody who has withdrawn may still have her row. */
function checkWithdrawals({ source }: Sheet, column: Column, { entries }: Reading): void {
  const { words } = column;
  const sign = WITHDRAWN.test(words)
    ? /^(y|yes|true|x|1)$/i
    : ACTIVE.test(words)
      ? /^(n|no|false|0)$/i
      : WITHDRAWN;
  const gone = entries.find(({ row }) => sign.test(cellOf(row, column)));
  if (!gone) return;
  const advice = `pick the rows that count with --where, or give --skip ${labelOf(column)} to read all`;
  source.fail(`${labelOf(column)} says that this bidder has withdrawn; ${advice}`, gone.row.line);
}

/** Under an empty row, a sheet may go on with a second table, such as that of the capacities. */
export function checkSecondTable({ source, body }: Sheet): void {
  const headsNames = ({ cells }: Row): boolean =>
    [GOOD, GROUP].some((word) => word.test(plainWords(cells.find(Boolean)!)));
  const header = body.find(
    (row, at) =>
      at > 0 && row.line > body[at - 1]!.line + 1 && row.cells.length > 1 && headsNames(row),
  );
  if (header)
    source.fail(
      'a second table seems to start here; move it to a sheet or file of its own',
      header.line,
    );
}

/** Refuses a flag, a column or a row that the reading did not account for, and likely slips in names. */
export function accountFor(
  sheet: Sheet,
  reading: Reading,
  book: BidBook,
  scenario: Scenario,
): void {
  const { source, header, unmet, capacityRows } = sheet;
  for (const name of unmet) {
    const known = [...header.cells.filter(Boolean), ...scenario.bidders.map((each) => each.name)];
    source.fail(`--skip: ${unknownName('column or row', name, known)}`);
  }
  const used = new Set(reading.used);
  const [first] = reading.choices ?? [];
  for (const column of sheet.columns) {
    if (used.has(column) || sheet.settled.has(column)) continue;
    checkWithdrawals(sheet, column, reading);
    if (LOAD.test(column.words) && column.kind === 'numbers') checkLoad(sheet, column, reading);
    else if (
      mayHoldChoices(column, book.goods, first && column.at > first.at ? first : undefined)
    ) {
      const name = column.header ? labelOf(column) : column.at + 1;
      sheet.fail(
        `${labelOf(column)} seems to name goods too; give --skip ${name} to leave it out` +
          (first
            ? `, or --keep ${name} if it is the next choice. Of two lists, skip one at a time`
            : ''),
      );
    }
  }
  for (const { line } of capacityRows)
    source.fail(
      'this row gives capacities, but the columns are not goods; move them to a file for --supply',
      line,
    );
  checkBidderNames(sheet, reading, scenario);
  if (reading.choices) checkGoodNames(sheet, book, scenario);
}
