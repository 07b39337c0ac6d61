// A matrix with the goods down the side, and the bidders along the top.
import type { BidBook } from '../bid-book.js';
import { capacityIn, minimumsOfGoods, refuseMinimum } from '../capacity.js';
import { nameIn } from '../cells.js';
import { cellOf, labelOf, type Column } from '../columns.js';
import { columnLists, lookLikeRanks, rowLists } from '../meaning.js';
import { scaleOf, type Meaning } from '../scale.js';
import type { Sheet } from '../sheet.js';
import type { Row } from '../table.js';
import { CAPACITY, GOOD, GROUP, MAYBE_LIMIT, MINIMUM } from '../vocabulary.js';
import { enterBids } from './cross-table.js';
import { enrolHeaders, type Reading } from './layout.js';

/** The column that names the goods, if the rows are goods. `corner` is the one that names the rows. */
export function goodsDownTheSide(
  sheet: Sheet,
  corner: Column,
  answers: readonly Column[],
  meaning: Meaning,
): Column | undefined {
  const { rows } = sheet.options;
  const titles = sheet.columns.find(({ words, kind }) => GOOD.test(words) && kind === 'text');
  const side = corner.role === 'row number' ? (titles ?? corner) : corner;
  if (rows) return rows === 'goods' ? side : undefined;
  if (corner.role && corner.role !== 'row number') return undefined;
  const saysGoods = GOOD.test(side.words);
  if (meaning === 'values') {
    // Projects may well bid values for seats, so only a capacity turns such a table round.
    const hasCapacity = answers.some(
      ({ words }) => /^(capacity|max)/.test(words) && CAPACITY.test(words),
    );
    if (saysGoods && !hasCapacity) {
      const advice = 'give --rows goods, or --rows bidders if they are the ones who bid';
      sheet.fail(`each row is a ${labelOf(side)}; ${advice}`);
    }
    return saysGoods ? side : undefined;
  }
  const across = lookLikeRanks(rowLists(sheet, answers));
  const down = lookLikeRanks(columnLists(answers));
  return (across === down ? saysGoods : down) ? side : undefined;
}

/** Sets apart the columns that describe a good. Alone, "Min" and "Max" are somebody's names. */
function sortColumns(
  sheet: Sheet,
  answers: readonly Column[],
): { bidders: Column[]; capacity?: Column } {
  const open = answers.filter(({ header }) => !sheet.isKept(header));
  const hasBounds = open.filter(({ words }) => /^(min|max)$/.test(words)).length === 2;
  const capacity = open.find(({ words }) => CAPACITY.test(words) || (hasBounds && words === 'max'));
  const limit = open.find((each) => each !== capacity && MAYBE_LIMIT.test(each.words));
  if (limit) sheet.askAbout(limit.header, 'may give capacities, which are read under "capacity"');
  const isMinimum = (words: string): boolean =>
    MINIMUM.test(words) && (hasBounds || words !== 'min');
  const details = open.filter(({ words }) => GROUP.test(words) || isMinimum(words));
  for (const column of details.filter(({ words }) => isMinimum(words))) {
    for (const row of sheet.body)
      refuseMinimum(cellOf(row, column), sheet.source, row.line, minimumsOfGoods(labelOf(column)));
  }
  return {
    bidders: answers.filter((each) => each !== capacity && !details.includes(each)),
    capacity,
  };
}

export function readMatrixByGood(
  sheet: Sheet,
  book: BidBook,
  side: Column,
  answers: readonly Column[],
  meaning: Meaning,
): Reading {
  const { source } = sheet;
  const { bidders: columns, capacity } = sortColumns(sheet, answers);
  enrolHeaders(sheet, book, columns);
  const rows: Row[] = [];
  for (const row of sheet.body) {
    const name = nameIn(cellOf(row, side));
    if (sheet.isSkipped(name)) {
      sheet.skipRow(row, name);
      continue;
    }
    const good = book.newGood(
      name || source.fail('the good’s name is missing', row.line),
      row.line,
    );
    if (capacity) book.supply.set(good, capacityIn(cellOf(row, capacity), source, row.line));
    rows.push(row);
  }
  const scale = scaleOf(meaning, sheet, columns);
  enterBids(sheet, book, { rows, columns, scale }, 'goods');
  return {
    layout: 'a matrix with a row for each good',
    bidders: 'from the header',
    scale,
    used: [side, ...columns, ...(capacity ? [capacity] : [])],
    entries: [],
    capacities: capacity && labelOf(capacity),
  };
}
