// `--priorities FILE`: whom each good, or each group, would rather have.
import type { Scenario } from '../../../market/scenario/scenario.js';
import { quoted } from '../../../market/validation/errors.js';
import { WarningTally } from '../../source.js';
import { refuseErrors } from '../answers.js';
import { isHeader } from '../header.js';
import { Names } from '../names.js';
import type { TableOptions } from '../options.js';
import { noteReading } from '../summary.js';
import type { Row, Table, TableSigns } from '../table.js';
import { TOTAL, plainWords } from '../vocabulary.js';
import { PriorityBook } from './priority-book.js';
import { PRIORITY_LAYOUTS } from './priority-layouts.js';
import type { Supplies } from './supply.js';

export const PRIORITY_SIGNS: TableSigns = {
  isHeader,
  sheetNames: [/priorit/i, /(supervisor|lecturer|school|staff).?(pref|rank)/i],
};

/** Drops the titles above the table, and a total at its foot. */
function withoutTitles(rows: readonly Row[], known: readonly Names[]): readonly Row[] {
  const namesAny = ({ cells }: Row): boolean => known.some((names) => names.countIn(cells) > 0);
  const above = rows.slice(0, Math.max(0, rows.findIndex(namesAny)));
  const start = rows.some(({ cells }) => cells.length > 1)
    ? Math.max(
        above.findLastIndex(isHeader),
        rows.findIndex((row) => row.cells.length > 1 || namesAny(row)),
      )
    : 0;
  const isTotal = (row?: Row): boolean =>
    row !== undefined && TOTAL.test(plainWords(row.cells[0]!)) && !namesAny(row);
  return rows.slice(start, isTotal(rows.at(-1)) ? -1 : undefined);
}

/** A supervisor's order is that of her group, or of each of her goods if they share no capacity. */
export function withPriorities(
  whole: Table,
  market: Scenario,
  supervisors: Supplies['supervisors'],
  options: TableOptions,
  highFirst?: boolean,
): Scenario {
  const { source } = whole;
  const { goodNames, bidders, groups = [] } = market;
  const owners = new Names([
    ...new Set([...goodNames, ...groups.map(({ name }) => name), ...supervisors.keys()]),
  ]);
  const known = new Names(bidders.map(({ name }) => name));
  const table = { ...whole, rows: withoutTitles(whole.rows, [owners, known]) };
  if (table.rows.length === 0) source.fail('the file is empty');
  refuseErrors(table, table.rows);
  const book = new PriorityBook(table, owners, known, options);
  let layout: string | undefined;
  for (const read of PRIORITY_LAYOUTS) layout ??= read(table, book, highFirst);
  const orders = book.orders();
  if (orders.size === 0) source.fail('the file gives no priorities');
  noteReading(table, `priorities: ${layout}`, 'bidders who are left out tie for last');

  const ofGoods = new Set(goodNames);
  const orderOfGroup = (name: string): readonly number[] | undefined =>
    ofGoods.has(name) ? undefined : orders.get(name);
  const inherited = new Map<number, readonly number[] | undefined>();
  for (const [name, { goods }] of supervisors)
    for (const good of goods) inherited.set(good, orderOfGroup(name));
  for (const { name, goods, priorities } of groups)
    for (const good of goods) inherited.set(good, orderOfGroup(name) ?? priorities);
  const allTie = bidders.map(() => 0);
  const demand = goodNames.map(() => 0);
  for (const { types } of bidders)
    for (const bid of types[0]!) for (const good of bid.goods) demand[good]!++;
  const missing = new WarningTally(source);
  const priorities = goodNames.map((name, good) => {
    const order =
      orders.get(name) ?? inherited.get(good) ?? orders.get(undefined) ?? market.priorities?.[good];
    if (!order && demand[good]! > market.supply[good]!) {
      const advice = 'give it a row, which is empty if all bidders tie';
      source.fail(
        `${quoted(name)} has no priorities, and too few places for all who want it; ${advice}`,
      );
    }
    if (!order) missing.add(`${quoted(name)} has no priorities, so all bidders tie for it`);
    return order ?? allTie;
  });
  missing.warn();
  const ordered = market.groups?.map((group) => {
    const order = orderOfGroup(group.name);
    return order ? { ...group, priorities: order } : group;
  });
  return { ...market, priorities, ...(ordered && { groups: ordered }) };
}
