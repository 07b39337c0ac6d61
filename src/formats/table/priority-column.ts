// Priorities from a column of the market's own table: a rank, a grade, or the time of an answer.
import { quoted } from '../../market/input/errors.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { checkLimit } from '../limits.js';
import { SpreadsheetNumbers } from '../numbers.js';
import { Tally } from '../source.js';
import { isNoAnswer, isNotAvailable, ordinalIn } from './answers.js';
import { cellOf, labelOf } from './columns.js';
import type { Reading } from './layouts/layout.js';
import { placesOf } from './rankings.js';
import type { Sheet } from './sheet.js';
import { isNumeric } from './table.js';

/** Only with the year first, since 02/03/2026 may be in February or in March. */
function timeIn(cell: string): number | undefined {
  const parts =
    /^(\d{4})[-/](\d\d?)[-/](\d\d?)(?:[ T](\d\d?):(\d\d)(?::(\d\d))?\s?([ap]m)?)?/i.exec(cell);
  if (!parts) return undefined;
  const [year, month, day, hour, minute, second] = parts
    .slice(1, 7)
    .map((part) => Number(part ?? 0));
  const half = parts[7]?.toLowerCase();
  return Date.UTC(
    year!,
    month! - 1,
    day,
    half ? (hour! % 12) + (half === 'pm' ? 12 : 0) : hour,
    minute,
    second,
  );
}

/** By good, then bidder. In a long table, a bidder's priority may differ from good to good. */
export function prioritiesInColumn(
  sheet: Sheet,
  { entries }: Reading,
  { bidders, goodNames }: Scenario,
): number[][] {
  const { source, table, options } = sheet;
  const { column, highFirst } = sheet.priority!;
  if (entries.length === 0)
    source.fail('--priority needs a row for each bidder; give --priorities a file instead');
  const numbers = new SpreadsheetNumbers(column.sample, source, table.delimiter, options.decimal);
  const keyIn = (cell: string, line: number): number => {
    if (isNoAnswer(cell) || isNotAvailable(cell)) return Infinity;
    const expected = 'a number, or a date that starts with its year';
    const key = isNumeric(cell)
      ? numbers.readSigned(cell, line)
      : (timeIn(cell) ??
        ordinalIn(cell) ??
        source.fail(
          `the priority ${quoted(cell)} under ${labelOf(column)} is not ${expected}`,
          line,
        ));
    return highFirst ? -key : key;
  };
  const indexOf = new Map(bidders.map(({ name }, bidder) => [name, bidder]));
  const keyed = entries.map(({ name, row, goods = [] }) => ({
    bidder: indexOf.get(name)!,
    goods,
    key: keyIn(cellOf(row, column), row.line),
  }));
  const shared = bidders.map(() => Infinity);
  for (const { bidder, key } of keyed) shared[bidder] = Math.min(shared[bidder]!, key);
  const missing = new Tally(source);
  shared.forEach((key, bidder) => {
    if (key === Infinity)
      missing.add(`${quoted(bidders[bidder]!.name)} has no ${labelOf(column)}, so she comes last`);
  });
  missing.warn();
  if (keyed.every(({ bidder, key }) => key === shared[bidder] || key === Infinity)) {
    const order = placesOf(shared);
    return goodNames.map(() => order);
  }
  checkLimit(
    'bidders times different priority orders',
    goodNames.length * bidders.length,
    source.at(),
  );
  const byGood = goodNames.map(() => bidders.map(() => Infinity));
  for (const { bidder, goods, key } of keyed) for (const good of goods) byGood[good]![bidder] = key;
  return byGood.map(placesOf);
}
