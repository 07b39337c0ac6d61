// `--supply FILE`: a row for each good, with its capacity and perhaps its supervisor.
import { inWords, listed, nearestName, quoted, unknownName } from '../../../market/input/errors.js';
import type { Scenario } from '../../../market/scenario/scenario.js';
import { checkLimit } from '../../limits.js';
import { andMore } from '../../source.js';
import { isNoAnswer } from '../answers.js';
import { nameIn } from '../cells.js';
import { cellOf, labelOf, type Column } from '../columns.js';
import type { Signs } from '../open.js';
import { counted, noteReading } from '../summary.js';
import { checkWidths, type Row, type Table } from '../table.js';
import { GOOD, GROUP, MENTIONS_GROUP, MINIMUM } from '../vocabulary.js';
import { capacityIn } from './capacity.js';
import { Names, capacityTable, isCapacityHeader, type CapacityTable } from './side-table.js';

export const SUPPLY_SIGNS: Signs = {
  isHeader: isCapacityHeader,
  sheetNames: [/capacit|suppl/i, /project|course|school|topic|good|room/i],
};

export interface Supplies {
  /** The market's goods, then those that nobody chose. */
  readonly goodNames: readonly string[];
  readonly supply: readonly number[];
  /** The goods of each supervisor, and her capacity if this file gives it. */
  readonly supervisors: ReadonlyMap<string, { readonly goods: number[]; capacity?: number }>;
}

interface SupplyColumns {
  readonly names: Column;
  readonly capacity: Column;
  readonly minimum?: Column;
  readonly supervisor?: Column;
  /** The supervisor's own capacity. */
  readonly shared?: Column;
}

const MOST_SLIPS_SOUGHT = 200;

function supplyColumns(
  table: Table,
  { hasHeader, columns, body, capacities }: CapacityTable,
  known: Names,
): SupplyColumns {
  const [capacity] = capacities;
  const minimum = columns.find(({ words }) => MINIMUM.test(words));
  const others = columns.filter((column) => !capacities.includes(column) && column !== minimum);
  const headed = (pattern: RegExp): Column | undefined =>
    others.find(({ words }) => pattern.test(words));
  const names =
    (hasHeader && (headed(/^goods?$/) ?? known.columnIn(others) ?? headed(GOOD))) || others[0];
  if (!capacity || !names || body.length === 0) {
    const seen = hasHeader ? `, but the columns are ${inWords(columns.map(labelOf))}` : '';
    return table.source.fail(
      `expected rows of "good,supply", or a column called capacity, places or max${seen}`,
    );
  }
  if (hasHeader) {
    const supervisor = others.find((each) => each !== names && GROUP.test(each.words));
    const shared =
      supervisor && capacities.slice(1).find(({ words }) => MENTIONS_GROUP.test(words));
    return { names, capacity, minimum, supervisor, shared };
  }
  // After a comma, a number may be the second half of 1,000.
  const supervisor =
    columns[2]?.kind !== 'numbers' || table.delimiter === ' ' ? columns[2] : undefined;
  checkWidths(body, (supervisor ?? capacity).at + 1, table);
  return { names, capacity, supervisor };
}

/** The name that this one is nearly, if any. Project 11 is no slip for Project 12. */
function slipFor(name: string, others: readonly string[]): string | undefined {
  const digits = (text: string): string => text.replace(/\D/g, '');
  const near = others.slice(0, MOST_SLIPS_SOUGHT).filter((each) => digits(each) === digits(name));
  return nearestName(name, near);
}

function supervisorsIn(
  { source }: Table,
  rows: ReadonlyMap<number, Row>,
  { supervisor, shared }: SupplyColumns,
): Supplies['supervisors'] {
  const groups = new Map<string, { goods: number[]; capacity?: number }>();
  for (const [good, row] of [...rows].sort(([a], [b]) => a - b)) {
    const name = supervisor && nameIn(cellOf(row, supervisor));
    if (!name || isNoAnswer(name)) continue;
    const group = groups.get(name) ?? groups.set(name, { goods: [] }).get(name)!;
    group.goods.push(good);
    if (!shared || !cellOf(row, shared)) continue;
    const places = capacityIn(cellOf(row, shared), source, row.line);
    if ((group.capacity ??= places) !== places) {
      source.fail(`${quoted(name)} has the capacities ${group.capacity} and ${places}`, row.line);
    }
  }
  return groups;
}

/** A good that is left out keeps its supply. With `mayAdd`, a row may name one that nobody chose. */
export function readSupply(table: Table, market: Scenario, mayAdd: boolean): Supplies {
  const { source } = table;
  const known = new Names(market.goodNames);
  const found = capacityTable(table, known);
  const columns = supplyColumns(table, found, known);
  const { names, capacity, minimum, supervisor, shared } = columns;
  const withRow = new Set(found.body.map((row) => known.find(cellOf(row, names))));
  const withoutRow = market.goodNames.filter((_, good) => !withRow.has(good));
  const takesNewGoods = mayAdd && withoutRow.length < market.goodNames.length;
  const added = new Map<string, number>();
  const rows = new Map<number, Row>();
  const supply = [...market.supply];
  for (const row of found.body) {
    const name = nameIn(cellOf(row, names)) || source.fail('the good’s name is missing', row.line);
    let good = known.find(name) ?? added.get(name);
    if (good === undefined) {
      if (!takesNewGoods || slipFor(name, withoutRow)) {
        source.fail(unknownName('good', name, mayAdd ? withoutRow : known.all), row.line);
      }
      added.set(name, (good = supply.length));
      checkLimit('goods', good + 1, source.at(row.line));
    }
    if (rows.has(good)) source.fail(`the good ${quoted(name)} is given twice`, row.line);
    rows.set(good, row);
    supply[good] = capacityIn(cellOf(row, capacity), source, row.line);
  }
  const goodNames = [...market.goodNames, ...added.keys()];

  const [missing] = withoutRow;
  if (missing !== undefined) {
    const meant = slipFor(
      missing,
      goodNames.filter((_, good) => rows.has(good)),
    );
    const hint = meant === undefined ? '' : `; is it a slip for ${quoted(meant)}?`;
    source.warn(
      `${quoted(missing)} has no row, so it keeps its supply${andMore(withoutRow.length)}${hint}`,
    );
  }
  if (minimum?.sample.some((cell) => Number(cell) > 0)) {
    source.warn(
      `minimums are not enforced, so a good may get fewer bidders than ${labelOf(minimum)} says`,
    );
  }
  const closed = goodNames.filter((_, good) => supply[good] === 0);
  const skipped = found.columns.filter(
    (each) => ![names, capacity, supervisor, shared].includes(each),
  );
  noteReading(
    table,
    `the capacities of ${counted(rows.size, 'good')}, from ${labelOf(names)} and ${labelOf(capacity)}`,
    supervisor && `groups from ${labelOf(supervisor)}`,
    added.size > 0 && `nobody chose ${listed([...added.keys()], 3)}`,
    closed.length > 0 && `closed: ${listed(closed, 3)}`,
    skipped.length > 0 && `skipped ${inWords(skipped.map(labelOf))}`,
  );
  return { goodNames, supply, supervisors: supervisorsIn(table, rows, columns) };
}
