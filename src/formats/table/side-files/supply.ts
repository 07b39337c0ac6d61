// `--supply FILE`: a row for each good, with its capacity and perhaps its supervisor.
import type { Scenario } from '../../../market/scenario/scenario.js';
import {
  InputError,
  counted,
  listed,
  quoted,
  unknownName,
} from '../../../market/validation/errors.js';
import type { MarketFile } from '../../market.js';
import { andMore } from '../../source.js';
import { isBlank, refuseErrors } from '../answers.js';
import { capacityIn } from '../capacity.js';
import { nameIn } from '../cells.js';
import { cellOf, labelOf, labelsOf, requireColumn, type Column } from '../columns.js';
import { Names } from '../names.js';
import type { SideOptions } from '../options.js';
import { noteReading, skippedColumns } from '../summary.js';
import { checkWidths, type Row, type Table, type TableSigns } from '../table.js';
import { GOOD, GROUP, MENTIONS_GROUP, containing, exactly } from '../vocabulary.js';
import {
  capacityColumn,
  capacityTable,
  isCapacityHeader,
  minimumColumn,
  minimumIn,
  type CapacityTable,
} from './capacity-table.js';
import { STATE, isOpen, refuseUnreadStates, saysYes } from './states.js';

export const SUPPLY_SIGNS: TableSigns = {
  isHeader: isCapacityHeader,
  sheetNames: [/capacit|suppl/i, /project|course|school|topic|good|room/i],
};

export interface Supervisor {
  readonly goods: number[];
  /** If the file of capacities gives it. */
  capacity?: number;
  min?: number;
}

export interface Supplies {
  /** The market's goods, then those that nobody chose. */
  readonly goodNames: readonly string[];
  readonly supply: readonly number[];
  readonly minimums?: readonly number[];
  readonly mayClose?: readonly boolean[];
  readonly supervisors: ReadonlyMap<string, Supervisor>;
}

interface SupplyColumns {
  readonly names: Column;
  /** A plain list has none, and means one place each. */
  readonly capacity?: Column;
  readonly state?: Column;
  readonly supervisor?: Column;
  /** The supervisor's own capacity. */
  readonly shared?: Column;
}

const RESERVED = /\breserve[sd]?\b/;
const NEEDED = containing('required|needed');
const PLACES_IN_PROSE = /\b(\d+|two|three|four|five) (students|people|pupils|places|seats)\b/i;
const MAY_CLOSE = exactly('(may|can) ?(close|be closed|be cancell?ed)');

function supplyColumns(
  table: Table,
  found: CapacityTable,
  known: Names,
  { supplyColumn: stated, groups }: SideOptions,
): SupplyColumns {
  const { source, delimiter } = table;
  const { hasHeader, columns, body, capacities } = found;
  const advice = 'name the right one with --supply-column';
  const capacity = stated
    ? requireColumn(columns, stated, '--supply-column', source)
    : capacityColumn(table, found, advice);
  const others = columns.filter((column) => column !== capacity);
  const headed = (pattern: RegExp): Column | undefined =>
    others.find(({ words }) => pattern.test(words));
  const names =
    (hasHeader && (headed(/^goods?$/) ?? known.columnIn(others) ?? headed(GOOD))) || others[0];
  if (!names || body.length === 0) return source.fail('expected rows of "good,supply"');
  if (!hasHeader) {
    // After a comma, a number may be the second half of 1,000.
    const supervisor =
      !stated && (columns[2]?.kind !== 'numbers' || (delimiter === ' ' && groups))
        ? columns[2]
        : undefined;
    const unread = 'give the capacities’ column with --supply-column';
    if (!stated) checkWidths(body, (supervisor ?? capacity ?? names).at + 1, table, unread);
    return { names, capacity, supervisor };
  }
  const isCount = ({ sample }: Column): boolean => sample.some((cell) => Number(cell) > 1);
  const state = others.find((each) => STATE.test(each.words) && !isCount(each));
  const supervisor = others.find((each) => each !== names && GROUP.test(each.words));
  const second = others.find(
    (each) =>
      /^(second|2nd|co) ?(supervisor|advis)|^supervisor 2$/.test(each.words) &&
      each.kind !== 'empty',
  );
  if (second && groups)
    source.fail(`a good can count towards only one supervisor’s limit; delete ${labelOf(second)}`);
  const shared =
    supervisor && capacities.find((each) => each !== capacity && MENTIONS_GROUP.test(each.words));
  const prose = others.find(({ sample }) => sample.some((cell) => PLACES_IN_PROSE.test(cell)));
  if (!capacity && prose)
    source.fail(
      `${labelOf(prose)} seems to give capacities in words; add a column of numbers, headed places`,
    );
  const numbers = others.filter(
    (each) =>
      each.kind === 'numbers' &&
      ![names, state, supervisor].includes(each) &&
      !/^(ID|row number)$/.test(each.role ?? '') &&
      // "Section" names one, and "sections" counts them.
      !(GOOD.test(each.words) && !/[^s]s$/.test(each.words)),
  );
  if (!capacity && numbers.length > 0)
    source.fail(
      `no column is called capacity, places or max, but ${labelsOf(numbers)} may be; ${advice}`,
    );
  return { names, capacity, state, supervisor, shared };
}

/** Where supervisors have limits, an empty cell would lift one. It is often the rest of a merged cell. */
function supervisorsIn(
  table: Table,
  rows: ReadonlyMap<number, Row>,
  { supervisor, shared }: SupplyColumns,
  least: Column | undefined,
  areLimited: boolean,
): Supplies['supervisors'] {
  const { source } = table;
  const [names, groups] = [new Names(), new Map<string, Supervisor>()];
  if (!supervisor || supervisor.kind === 'empty') return groups;
  for (const [good, row] of [...rows].sort(([a], [b]) => a - b)) {
    const cell = nameIn(cellOf(row, supervisor));
    if (!cell && areLimited)
      source.fail(`${labelOf(supervisor)} is empty here; fill it in, or write "none"`, row.line);
    if (isBlank(cell)) continue;
    const name = names.spelling(cell);
    const group = groups.get(name) ?? groups.set(name, { goods: [] }).get(name)!;
    group.goods.push(good);
    const min = minimumIn(table, row, least);
    if (min > 0 && (group.min ??= min) !== min)
      source.fail(`${quoted(name)} has the minimums ${group.min} and ${min}`, row.line);
    if (!shared || !cellOf(row, shared)) continue;
    const places = capacityIn(cellOf(row, shared), source, row.line);
    if ((group.capacity ??= places) !== places)
      source.fail(`${quoted(name)} has the capacities ${group.capacity} and ${places}`, row.line);
  }
  return groups;
}

/** A column that states a term must not be dropped. Fixed places and reserves have files of their own. */
function refuseUnreadTerms(
  { source }: Table,
  unread: readonly Column[],
  { bidders }: Scenario,
  { fixed, reserves }: SideOptions,
): void {
  const refuse = (column: Column, what: string, flag: string): never =>
    source.fail(
      `${labelOf(column)} seems to ${what}; give them in a file for ${flag}, or delete the column`,
    );
  let names: Names | undefined;
  for (const column of unread) {
    const { words, kind, sample } = column;
    if (!reserves && RESERVED.test(words) && sample.some((cell) => Number(cell) > 0))
      refuse(column, 'reserve places', '--reserves');
    if (NEEDED.test(words) && kind === 'numbers')
      source.fail(`${labelOf(column)} may give minimums; head it min if so, or else delete it`);
    if (fixed || kind !== 'text') continue;
    names ??= new Names(bidders.map(({ name }) => name));
    if (names.countIn(sample) * 2 > sample.length)
      refuse(column, 'name bidders', '--fixed or --priorities');
  }
}

/** The file lists all the goods. Beside a table, it may also name some that nobody chose. */
export function readSupply(
  table: Table,
  market: Scenario,
  original: MarketFile,
  options: SideOptions,
): Supplies {
  const { source } = table;
  const goods = new Names(market.goodNames);
  const found = capacityTable(table, goods, options.where);
  const columns = supplyColumns(table, found, goods, options);
  const { names, capacity, state, supervisor, shared } = columns;
  const ofGroups = found.minimums.filter(
    ({ words }) => supervisor && MENTIONS_GROUP.test(words) && !/size/.test(words),
  );
  const ofGoods = found.minimums.filter((column) => !ofGroups.includes(column));
  const least = minimumColumn(table, ofGoods);
  const leastShared = minimumColumn(table, ofGroups);
  const closable = found.columns.find(({ words }) => MAY_CLOSE.test(words));
  const used = [names, capacity, state, supervisor, shared, closable].filter(
    (column) => column !== undefined,
  );
  refuseErrors(table, found.body, used);
  const rows = new Map<number, Row>();
  const supply: number[] = [];
  for (const row of found.body) {
    const name = nameIn(cellOf(row, names)) || source.fail('the good’s name is missing', row.line);
    const good = original.isTable ? goods.add(name) : goods.require('good', name, source, row.line);
    source.checkLimit('goods', good + 1, row.line);
    if (rows.has(good)) source.fail(`the good ${quoted(name)} is given twice`, row.line);
    rows.set(good, row);
    if (state && !isOpen(table, row, state)) supply[good] = 0;
    else supply[good] = capacity ? capacityIn(cellOf(row, capacity), source, row.line) : 1;
  }
  const added = goods.all.slice(market.goodNames.length);
  const missing = [...market.goodNames.keys()].filter((good) => !rows.has(good));
  if (missing.length > 0) {
    const listedNames = [...added, ...market.goodNames.filter((_, good) => rows.has(good))];
    const unknown = unknownName('good', goods.all[missing[0]!]!, listedNames);
    const reason = `every good needs a row in ${source.file}: ${unknown}${andMore(missing.length)}`;
    throw new InputError(reason, original.placeOf(['goods', missing[0]!]));
  }
  const closed = goods.all.filter((_, good) => supply[good] === 0);
  const skipped = found.columns.filter((each) => !used.includes(each));
  const offered = [...rows].flatMap(([good, row]) => (supply[good] ? row : []));
  const unread = skipped.filter((column) => !found.capacities.includes(column));
  refuseUnreadStates(table, unread, offered, 'give the good a capacity of 0');
  refuseUnreadTerms(table, unread, market, options);
  noteReading(
    table,
    capacity
      ? `the capacities of ${counted(rows.size, 'good')}, from ${labelOf(names)} and ${labelOf(capacity)}`
      : `a list of ${counted(rows.size, 'good')}, with one place each`,
    least && `minimums from ${labelOf(least)}`,
    supervisor && `groups from ${labelOf(supervisor)}`,
    added.length > 0 && `nobody chose ${listed(added, 3)}`,
    closed.length > 0 && `closed: ${listed(closed, 3)}`,
    skippedColumns(skipped),
  );
  const areLimited = Boolean(options.groups ?? shared ?? leastShared);
  const supervisors = supervisorsIn(table, rows, columns, leastShared, areLimited);
  return {
    goodNames: goods.all,
    supply,
    supervisors,
    // A good that is not offered needs nobody.
    ...(least && {
      minimums: supply.map((units, good) =>
        units > 0 ? minimumIn(table, rows.get(good)!, least) : 0,
      ),
    }),
    ...(closable && {
      mayClose: supply.map((_, good) => saysYes(table, rows.get(good)!, closable)),
    }),
  };
}
