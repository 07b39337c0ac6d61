// Priorities from columns of the market's own table: a rank, a grade, or the time of an answer.
import type { Scenario } from '../../market/scenario/scenario.js';
import { quoted } from '../../market/validation/errors.js';
import { WarningTally } from '../source.js';
import { cellOf, labelOf } from './columns.js';
import type { Reading } from './layouts/layout.js';
import { keysOf } from './priority-keys.js';
import { placesOf } from './rankings.js';
import type { PriorityColumn, Sheet } from './sheet.js';

type Orders = (readonly number[])[];

/** By good, then bidder. In a long table, a bidder's priority may differ from good to good. */
function ordersIn(
  { source, table, options }: Sheet,
  { column, highFirst }: PriorityColumn,
  { entries }: Reading,
  { bidders, goodNames }: Scenario,
): Orders {
  const cells = entries.map(({ row }) => ({ cell: cellOf(row, column), line: row.line }));
  const keys = keysOf(cells, highFirst, table, options);
  const shared = bidders.map(() => Infinity);
  entries.forEach(({ bidder }, at) => (shared[bidder] = Math.min(shared[bidder]!, keys[at]!)));
  const missing = new WarningTally(source);
  shared.forEach((key, bidder) => {
    if (key === Infinity)
      missing.add(`${quoted(bidders[bidder]!.name)} has no ${labelOf(column)}, so she comes last`);
  });
  missing.warn();
  if (entries.every(({ bidder }, at) => keys[at] === shared[bidder] || keys[at] === Infinity)) {
    const order = placesOf(shared);
    return goodNames.map(() => order);
  }
  source.checkLimit('bidders times different priority orders', goodNames.length * bidders.length);
  const byGood = goodNames.map(() => bidders.map(() => Infinity));
  entries.forEach(({ bidder, goods = [] }, at) => {
    for (const good of goods) byGood[good]![bidder] = keys[at]!;
  });
  return byGood.map(placesOf);
}

function withTiesBroken(orders: Orders, later: Orders): Orders {
  const joined = (good: number): number[] =>
    placesOf(orders[good]!.map((place, bidder, all) => place * all.length + later[good]![bidder]!));
  const isShared = [orders, later].every((each) => each.every((order) => order === each[0]));
  const shared = isShared ? joined(0) : undefined;
  return orders.map((_, good) => shared ?? joined(good));
}

/** Each column breaks the ties of those before it. */
export function prioritiesInColumns(sheet: Sheet, reading: Reading, scenario: Scenario): Orders {
  if (reading.entries.length === 0)
    sheet.source.fail('--priority needs a row for each bidder; give --priorities a file instead');
  return sheet.priorities
    .map((each) => ordersIn(sheet, each, reading, scenario))
    .reduce(withTiesBroken);
}
