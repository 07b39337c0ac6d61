// `--groups FILE`: a row for each supervisor or room, with the places that its goods share.
import type { Group } from '../../../market/model/terms.js';
import type { Scenario } from '../../../market/scenario/scenario.js';
import { counted, listed, quoted, unknownName } from '../../../market/validation/errors.js';
import { refuseErrors } from '../answers.js';
import { capacityIn } from '../capacity.js';
import { nameIn } from '../cells.js';
import { cellOf, labelOf } from '../columns.js';
import { Names, goodsIn } from '../names.js';
import { noteReading, skippedColumns } from '../summary.js';
import type { Table, TableSigns } from '../table.js';
import { GOOD, GROUP } from '../vocabulary.js';
import {
  capacityColumn,
  capacityTable,
  isCapacityHeader,
  minimumColumn,
  minimumIn,
} from './capacity-table.js';
import { orderOf } from './priority-book.js';
import type { Supplies } from './supply.js';

export const GROUP_SIGNS: TableSigns = {
  isHeader: isCapacityHeader,
  sheetNames: [/^(?!.*pref).*(supervisor|lecturer|staff|group|teacher)/i],
};

/**
 * A group's goods come from a column of this file, or from the supervisors that the supply file
 * named. With no header, any names after the capacity are its goods, or else its order of bidders.
 */
export function readGroups(
  table: Table,
  market: Scenario,
  supervisors: Supplies['supervisors'],
  where?: readonly string[],
): Group[] {
  const { source } = table;
  const [owners, goods] = [new Names([...supervisors.keys()]), new Names(market.goodNames)];
  const bidders = new Names(market.bidders.map(({ name }) => name));
  const found = capacityTable(table, owners, where);
  const { hasHeader, columns, body } = found;
  const capacity = capacityColumn(table, found, 'rename the one that is not');
  const least = minimumColumn(table, found.minimums);
  const others = columns.filter((column) => column !== capacity);
  const names =
    (hasHeader
      ? (owners.columnIn(others) ?? others.find(({ words }) => GROUP.test(words)))
      : undefined) ?? others[0];
  if (!capacity || !names || body.length === 0)
    return source.fail(
      'expected rows of "group,capacity", or a column called capacity, places or max',
    );
  const rest = others.filter((column) => column !== names);
  const members = hasHeader
    ? rest.find(
        ({ words, kind }) => GOOD.test(words) && (kind === 'text' || supervisors.size === 0),
      )
    : undefined;
  refuseErrors(table, body, hasHeader ? [names, capacity, members ?? names] : undefined);

  const groups = new Map<string, Group & { goods: number[] }>();
  const groupOf = new Map<number, string>();
  for (const row of body) {
    const written = nameIn(cellOf(row, names));
    if (!written) source.fail('the group’s name is missing', row.line);
    const name = owners.spelling(written);
    const places = capacityIn(cellOf(row, capacity), source, row.line);
    const min = minimumIn(table, row, least) || supervisors.get(name)?.min;
    const earlier = groups.get(name);
    if (earlier && (!members || earlier.capacity !== places || earlier.min !== min))
      source.fail(`the group ${quoted(name)} is given twice`, row.line);
    const trailing = hasHeader ? [] : row.cells.slice(capacity.at + 1).filter(Boolean);
    const isOrder = supervisors.size > 0 && bidders.countIn(trailing) > 0;
    const cells = members ? [cellOf(row, members)] : isOrder ? [] : trailing;
    const own = goodsIn(cells, goods, source, row.line);
    const group = earlier ?? {
      name,
      goods: [],
      capacity: places,
      ...(min && { min }),
      ...(isOrder && { priorities: orderOf(trailing, bidders, source, row.line) }),
    };
    groups.set(name, group);
    for (const good of [...own, ...(supervisors.get(name)?.goods ?? [])]) {
      const owner = groupOf.get(good);
      if (owner === undefined) group.goods.push(good);
      else if (owner !== name)
        source.fail(
          `${quoted(goods.all[good]!)} is in the group ${quoted(owner)} too, and groups may not overlap`,
          row.line,
        );
      groupOf.set(good, name);
    }
  }
  const idle = [...groups.values()]
    .filter((group) => group.goods.length === 0)
    .map(({ name }) => name);
  for (const [name, { capacity: stated }] of supervisors) {
    if (groups.has(name) || stated !== undefined) continue;
    const unknown = unknownName('supervisor', name, idle.length > 0 ? idle : [...groups.keys()]);
    source.fail(`every supervisor in the file of --supply needs a row here: ${unknown}`);
  }
  const unmet = idle.find((name) => groups.get(name)!.min);
  if (unmet) source.fail(`the group ${quoted(unmet)} has a minimum, but no good belongs to it`);
  if (groupOf.size === 0) {
    const advice = 'add a "goods" column here, or a "supervisor" column to the file of --supply';
    source.fail(`no good belongs to these groups; ${advice}`, body[0]!.line);
  }
  const filled = [...groups.values()].filter((group) => group.goods.length > 0);
  const skipped = hasHeader ? rest.filter((column) => column !== members) : [];
  noteReading(
    table,
    `the capacities of ${counted(filled.length, 'group')}, from ${labelOf(names)} and ${labelOf(capacity)}`,
    least && `minimums from ${labelOf(least)}`,
    filled.some((group) => group.priorities) &&
      'the names after a capacity are its priority, best first',
    idle.length > 0 && `no goods belong to ${listed(idle, 3)}`,
    skippedColumns(skipped),
  );
  return filled.map((group) => ({ ...group, goods: group.goods.toSorted((a, b) => a - b) }));
}
