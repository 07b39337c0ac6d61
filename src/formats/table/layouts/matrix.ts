// A matrix of values, ranks or words, with the bidders down the side or along the top.
import { quoted } from '../../../market/input/errors.js';
import type { BidBook } from '../bid-book.js';
import { nameIn } from '../cells.js';
import { cellOf, labelOf, type Column } from '../columns.js';
import { evidentMeaning, lookLikeRanks, warnIfRanks } from '../meaning.js';
import { Roster, nameColumns } from '../roster.js';
import { scaleOf, type Meaning } from '../scale.js';
import type { Sheet } from '../sheet.js';
import { capacityIn } from '../side/capacity.js';
import { isNumeric } from '../table.js';
import { CAPACITY, CHOICE, GOOD, GROUP, MINIMUM } from '../vocabulary.js';
import { forEachBid, readCrossTable, rowLists } from './cross-table.js';
import type { Layout, Reading } from './layout.js';

/** Text beside numbers is a remark, and so is a lone question that is answered yes or no. */
function answerColumns(sheet: Sheet, names: readonly Column[]): Column[] {
  const open = sheet.columns.filter((column) => !column.role && !names.includes(column));
  const count = (...kinds: Column['kind'][]): number =>
    open.filter(({ kind }) => kinds.includes(kind)).length;
  const isWords =
    sheet.options.words !== undefined || count('words') > count('numbers', 'ordinals');
  const kinds = ['empty', ...(isWords ? ['words'] : ['numbers', 'ordinals'])];
  return open.filter(
    ({ kind, header, sample }) =>
      kinds.includes(kind) || sheet.isKept(header) || (!isWords && sample.some(isNumeric)),
  );
}

function hasGoodsInRows(
  sheet: Sheet,
  corner: Column,
  columns: readonly Column[],
  meaning: Meaning,
): boolean {
  if (sheet.options.rows) return sheet.options.rows === 'goods';
  if (corner.role && corner.role !== 'row number') return false;
  const saysGoods = GOOD.test(corner.words);
  // Projects may well bid values for rooms, so only a capacity turns such a table round.
  if (meaning === 'values')
    return (
      saysGoods &&
      columns.some(({ words }) => /^capacity$|^max/.test(words) && CAPACITY.test(words))
    );
  const across = lookLikeRanks(rowLists(sheet, columns));
  const down = lookLikeRanks(columns.map(({ sample }) => sample));
  return across === down ? saysGoods : down;
}

function warnOfOtherReadings(sheet: Sheet, corner: Column, columns: readonly Column[]): void {
  const { source, options, header } = sheet;
  if (
    !options.cells &&
    !warnIfRanks(sheet, rowLists(sheet, columns), 'in each row') &&
    !corner.role
  ) {
    warnIfRanks(
      sheet,
      columns.map(({ sample }) => sample),
      'in each column',
    );
  }
  if (!options.rows && GOOD.test(corner.words)) {
    source.warn(
      `each ${labelOf(corner)} was read as a bidder; if the rows are goods, give --rows goods`,
      header.line,
    );
  }
  const [only] = columns;
  if (options.cells || options.decimal || options.layout || columns.length > 1) return;
  if (
    CHOICE.test(only!.words) ||
    GOOD.test(only!.words) ||
    only!.sample.some((cell) => cell.includes(','))
  ) {
    const cell = only!.sample.find((each) => each.includes(',')) ?? only!.sample[0] ?? '';
    source.warn(
      `${quoted(cell)} under ${labelOf(only!)} was read as a number; if it lists goods, give --layout list`,
    );
  }
}

function readGoodsInRows(
  sheet: Sheet,
  book: BidBook,
  corner: Column,
  answers: readonly Column[],
  meaning: Meaning,
): Reading {
  const { source, header } = sheet;
  const hasBounds = answers.filter(({ words }) => /^(min|max)$/.test(words)).length === 2;
  const open = answers.filter((column) => !sheet.isKept(column.header));
  const capacity = open.find(({ words }) => CAPACITY.test(words) || (hasBounds && words === 'max'));
  const details = open.filter(
    ({ words }) =>
      GROUP.test(words) || (capacity && MINIMUM.test(words) && (hasBounds || words !== 'min')),
  );
  const columns = answers.filter((column) => column !== capacity && !details.includes(column));
  const bidders = columns.map((column) => nameIn(column.header));
  bidders.forEach((name) => {
    if (!name) source.fail('the bidder’s name is missing', header.line);
    if (!book.enrol(name, header.line))
      source.fail(`the bidder ${quoted(name)} is given twice`, header.line);
  });
  const rows = sheet.body
    .map((row) => ({ name: nameIn(cellOf(row, corner)), row }))
    .filter(({ name, row }) => !sheet.options.skip?.includes(name) || sheet.skipRow(row, name));
  rows.forEach(({ name, row }, good) => {
    if (!name) source.fail('the good’s name is missing', row.line);
    if (book.good(name, row.line) !== good)
      source.fail(`the good ${quoted(name)} is given twice`, row.line);
    if (capacity) book.supply.set(good, capacityIn(cellOf(row, capacity), source, row.line));
  });
  if (meaning === 'values' && !sheet.options.cells)
    warnIfRanks(
      sheet,
      columns.map(({ sample }) => sample),
      'in each column',
    );
  const scale = scaleOf(meaning, sheet, columns);
  forEachBid(sheet, rows, columns, scale, (good, bidder, value, line) =>
    book.add(bidders[bidder]!, { goods: [good], value }, line),
  );
  return {
    layout: 'a matrix with a row for each good',
    bidders: 'from the header',
    scale,
    used: [corner, ...columns, ...(capacity ? [capacity] : [])],
    entries: [],
    capacities: capacity && labelOf(capacity),
  };
}

function rowNames(sheet: Sheet): Column[] {
  const stated = sheet.options.rows === 'goods' ? sheet.stated('good') : undefined;
  return stated ? [stated] : nameColumns(sheet);
}

export const matrix: Layout = {
  accepts: 'a matrix of values, ranks or words, with a column for each good or each bidder',

  fits(sheet) {
    const names = rowNames(sheet);
    const columns = answerColumns(sheet, names);
    const hasText = sheet.columns.some(
      (each) =>
        each.kind === 'text' && !each.role && !names.includes(each) && !columns.includes(each),
    );
    // One column of text and one of numbers is a long table whose header is not understood.
    return (
      sheet.header.cells.some(Boolean) &&
      sheet.body.length > 0 &&
      (hasText ? columns.filter(({ kind }) => kind !== 'empty').length > 1 : columns.length > 0)
    );
  },

  read(sheet, book) {
    const { source, header } = sheet;
    const names = rowNames(sheet);
    const [corner] = names;
    const columns = answerColumns(sheet, names);
    if (columns.length === 0)
      source.fail('no column holds numbers, ranks or words such as "yes"', header.line);
    const meaning = evidentMeaning(sheet, columns) ?? 'values';
    if (corner && hasGoodsInRows(sheet, corner, columns, meaning))
      return readGoodsInRows(sheet, book, corner, columns, meaning);
    if (corner && meaning === 'values') warnOfOtherReadings(sheet, corner, columns);
    const scale = scaleOf(meaning, sheet, columns);
    const roster = new Roster(sheet, columns, names);
    const entries = roster.oneRowEach();
    const labels = columns.map((column) => nameIn(column.header));
    const capacities = readCrossTable(sheet, book, entries, columns, labels, scale);
    return {
      layout: 'a matrix with a row for each bidder',
      bidders: roster.description,
      scale,
      used: [...names, ...columns],
      entries,
      capacities,
    };
  },
};
