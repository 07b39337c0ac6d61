// `--supply FILE`: a row for each good, with its capacity and perhaps its supervisor.
import { inWords, listed, nearestName, quoted, unknownName } from '../../../market/input/errors.js';
import type { Scenario } from '../../../market/scenario/scenario.js';
import { checkLimit } from '../../limits.js';
import { Tally } from '../../source.js';
import { nameIn } from '../cells.js';
import { cellOf, labelOf, type Column } from '../columns.js';
import type { Signs } from '../open.js';
import { counted } from '../summary.js';
import { checkWidths, type Table } from '../table.js';
import { GOOD, GROUP, MENTIONS_GROUP, MINIMUM } from '../vocabulary.js';
import { capacityIn } from './capacity.js';
import { Names, capacityTable, isCapacityHeader } from './side-table.js';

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

const MOST_SLIPS_SOUGHT = 200;

/** A name that is nearly that of a good with no row is a slip, unless their numbers differ. */
function isSlip(name: string, withoutRow: readonly string[]): boolean {
  const digits = (text: string): string => text.replace(/\D/g, '');
  return (
    nearestName(
      name,
      withoutRow.filter((each) => digits(each) === digits(name)),
    ) !== undefined
  );
}

/** A good that is left out keeps its supply. With `mayAdd`, a row may name one that nobody chose. */
export function readSupply(table: Table, market: Scenario, mayAdd: boolean): Supplies {
  const { source } = table;
  const known = new Names(market.goodNames);
  const { hasHeader, columns, body, capacities } = capacityTable(table, known);
  const [capacity] = capacities;
  const others = columns.filter((column) => !capacities.includes(column));
  const texts = others.filter(({ words }) => !MINIMUM.test(words));
  const labelled = texts.find(({ words }) => /^goods?$/.test(words));
  const names =
    (hasHeader
      ? (labelled ?? known.columnIn(texts) ?? texts.find(({ words }) => GOOD.test(words)))
      : undefined) ?? others[0];
  if (!capacity || !names || body.length === 0) {
    const seen = hasHeader ? `, but the columns are ${inWords(columns.map(labelOf))}` : '';
    return source.fail(
      `expected rows of "good,supply", or a column called capacity, places or max${seen}`,
    );
  }
  const third = columns[2]?.kind === 'text' || table.delimiter === ' ' ? columns[2] : undefined;
  const supervisor = hasHeader
    ? others.find((each) => each !== names && GROUP.test(each.words))
    : third;
  if (!hasHeader) checkWidths(body, (supervisor ?? capacity).at + 1, table);
  const shared =
    supervisor && capacities.find((each) => each !== capacity && MENTIONS_GROUP.test(each.words));
  const minimum = others.find(({ words }) => MINIMUM.test(words));

  const withRow = new Set(body.map((row) => known.find(cellOf(row, names))));
  const withoutRow = market.goodNames.filter((_, good) => !withRow.has(good));
  const goodNames = [...market.goodNames];
  const supply = [...market.supply];
  const supervisors = new Map<string, { goods: number[]; capacity?: number }>();
  const seen = new Set<number | string>();
  for (const row of body) {
    const name = nameIn(cellOf(row, names));
    if (!name) source.fail('the good’s name is missing', row.line);
    const found = known.find(name);
    if (seen.has(found ?? name)) source.fail(`the good ${quoted(name)} is given twice`, row.line);
    seen.add(found ?? name);
    const good = found ?? goodNames.push(name) - 1;
    const isStranger = withoutRow.length === market.goodNames.length;
    if (
      found === undefined &&
      (!mayAdd || isStranger || isSlip(name, withoutRow.slice(0, MOST_SLIPS_SOUGHT)))
    ) {
      source.fail(unknownName('good', name, mayAdd ? withoutRow : market.goodNames), row.line);
    }
    supply[good] = capacityIn(cellOf(row, capacity), source, row.line);
    const owner = supervisor && nameIn(cellOf(row, supervisor));
    if (!owner) continue;
    const group = supervisors.get(owner) ?? supervisors.set(owner, { goods: [] }).get(owner)!;
    group.goods.push(good);
    if (!shared || !cellOf(row, shared)) continue;
    const places = capacityIn(cellOf(row, shared), source, row.line);
    if ((group.capacity ??= places) !== places)
      source.fail(`${quoted(owner)} has the capacities ${group.capacity} and ${places}`, row.line);
  }
  checkLimit('goods', goodNames.length, source.at());

  const missing = new Tally(source);
  for (const name of withoutRow) missing.add(`${quoted(name)} has no row, so it keeps its supply`);
  missing.warn();
  if (minimum?.sample.some((cell) => Number(cell) > 0)) {
    source.warn(
      `minimums are not enforced, so a good may get fewer bidders than ${labelOf(minimum)} says`,
    );
  }
  const added = goodNames.slice(market.goodNames.length);
  const closed = goodNames.filter((_, good) => supply[good] === 0);
  const used: (Column | undefined)[] = [names, capacity, supervisor, shared];
  const skipped = columns.filter((column) => !used.includes(column));
  const parts = [
    `read ${table.origin ? `${table.origin} ` : ''}as the capacities of ${counted(body.length, 'good')}, from ${labelOf(names)} and ${labelOf(capacity)}`,
    supervisor && `groups from ${labelOf(supervisor)}`,
    added.length > 0 && `nobody chose ${listed(added, 3)}`,
    closed.length > 0 && `closed: ${listed(closed, 3)}`,
    skipped.length > 0 && `skipped ${inWords(skipped.map(labelOf))}`,
  ];
  source.note(parts.filter(Boolean).join('; '));
  return { goodNames, supply, supervisors };
}
