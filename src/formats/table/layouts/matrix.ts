// A matrix of values, ranks or words, with the bidders down the side or along the top.
import { quoted } from '../../../market/input/errors.js';
import { kindOf } from '../answers.js';
import { nameIn } from '../cells.js';
import { labelOf, type Column } from '../columns.js';
import { columnLists, evidentMeaning, rowLists, warnIfRanks } from '../meaning.js';
import { nameColumns } from '../name-columns.js';
import { Roster } from '../roster.js';
import { scaleOf } from '../scale.js';
import type { Sheet } from '../sheet.js';
import { CHOICE, GOOD } from '../vocabulary.js';
import { readCrossTable } from './cross-table.js';
import type { Layout } from './layout.js';
import { goodsDownTheSide, readMatrixByGood } from './matrix-by-good.js';

/** Text beside numbers is a remark, and so is a lone question that is answered yes or no. */
function answerColumns(sheet: Sheet, names: readonly Column[]): Column[] {
  const open = sheet.columns.filter((column) => !column.role && !names.includes(column));
  const count = (...kinds: Column['kind'][]): number =>
    open.filter(({ kind }) => kinds.includes(kind)).length;
  const isWords =
    sheet.options.words !== undefined || count('words') > count('numbers', 'ordinals');
  const kinds = isWords ? ['words'] : ['numbers', 'ordinals'];
  // One answer is enough, so that the column's other cells are refused and not skipped with it.
  const isAnswer = (cell: string): boolean => kinds.includes(kindOf(cell, sheet.options.words));
  // No rank exceeds the number of goods, so such a column is an age or a mark.
  const areRanks = sheet.options.cells === 'ranks' || count('ordinals') > count('numbers');
  const isBeyondRanks = (cell: string): boolean =>
    areRanks && Number(cell) > Math.max(open.length, 10);
  return open.filter(
    ({ kind, header, sample }) =>
      kind === 'empty' ||
      sheet.isKept(header) ||
      (sample.some(isAnswer) && !sample.every(isBeyondRanks)),
  );
}

/** Long numbers of one length, all different, where all others are far smaller. */
function likelyIds(columns: readonly Column[]): Column | undefined {
  const [long, another] = columns.filter(({ sample }) => sample.some((cell) => Number(cell) > 100));
  if (!long || another || columns.length < 3) return undefined;
  const { sample } = long;
  const areAlike = sample.every(
    (cell) => /^\d{4,}$/.test(cell) && cell.length === sample[0]!.length,
  );
  return areAlike && sample.length > 1 && new Set(sample).size === sample.length ? long : undefined;
}

/** Numbers stay values in a row for each bidder, even where they might be something else. */
function warnOfOtherReadings(sheet: Sheet, corner: Column, columns: readonly Column[]): void {
  const { source, options, header } = sheet;
  const isSettled = options.cells || warnIfRanks(sheet, rowLists(sheet, columns), 'in each row');
  if (!isSettled && !corner.role) warnIfRanks(sheet, columnLists(columns), 'in each column');
  if (!options.rows && GOOD.test(corner.words)) {
    const advice = 'if the rows are goods, give --rows goods';
    source.warn(`each ${labelOf(corner)} was read as a bidder; ${advice}`, header.line);
  }
  const ids = likelyIds(columns);
  if (ids && !sheet.isKept(ids.header)) {
    source.warn(`${labelOf(ids)} was read as a good; if it holds IDs, give --skip ${ids.at + 1}`);
  }
  if (options.cells || options.decimal || options.layout || columns.length > 1) return;
  const only = columns[0]!;
  const isAboutGoods = CHOICE.test(only.words) || GOOD.test(only.words);
  const cell = only.sample.find((each) => each.includes(',')) ?? (isAboutGoods && only.sample[0]);
  if (cell) {
    const advice = 'if it lists goods, give --layout list';
    source.warn(`${quoted(cell)} under ${labelOf(only)} was read as a number; ${advice}`);
  }
}

function rowNames(sheet: Sheet): Column[] {
  const stated = sheet.options.rows === 'goods' ? sheet.stated('good') : undefined;
  return stated ? [stated] : nameColumns(sheet);
}

export const matrix: Layout = {
  accepts: 'a matrix of values, ranks, or words such as yes and maybe, or those of --words',

  fits(sheet) {
    const names = rowNames(sheet);
    const columns = answerColumns(sheet, names);
    const hasText = sheet.columns.some(
      (each) =>
        each.kind === 'text' && !each.role && !names.includes(each) && !columns.includes(each),
    );
    // One column of text and one of numbers is a long table whose header is not understood.
    return (
      (sheet.header.cells.some(Boolean) || sheet.options.headerRow === 0) &&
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
    const side = corner && goodsDownTheSide(sheet, corner, columns, meaning);
    if (side) return readMatrixByGood(sheet, book, side, columns, meaning);
    if (corner && meaning === 'values') warnOfOtherReadings(sheet, corner, columns);
    const scale = scaleOf(meaning, sheet, columns);
    const roster = new Roster(sheet, columns, names);
    const entries = roster.oneRowEach();
    const labels = columns.map((column, good) =>
      sheet.options.headerRow === 0 ? String(good + 1) : nameIn(column.header),
    );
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
