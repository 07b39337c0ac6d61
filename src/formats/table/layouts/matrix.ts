// A matrix of values, ranks or words, with the bidders down the side or along the top.
import { sum } from '../../../market/model/bids.js';
import { quoted } from '../../../market/validation/errors.js';
import { isBidWord, kindOf } from '../answers.js';
import { nameIn } from '../cells.js';
import { cellOf, labelOf, type Column } from '../columns.js';
import { meaningInHeader } from '../legends.js';
import {
  askMeaning,
  columnLists,
  couldBeRanks,
  evidentMeaning,
  lookLikeRanks,
  rowLists,
} from '../meaning.js';
import { BidderColumns, nameColumns } from '../bidder-columns.js';
import { scaleOf, type Meaning } from '../scale.js';
import type { Sheet } from '../sheet.js';
import {
  ABOUT_BIDDER,
  ASKS_FOR_NUMBER,
  CHOICE,
  GOOD,
  LIST_OF_GOODS,
  LOAD,
  MAYBE_LIMIT,
  QUESTION,
} from '../vocabulary.js';
import { readCrossTable } from './cross-table.js';
import type { Layout } from './layout.js';
import { goodsDownTheSide, readMatrixByGood } from './matrix-by-good.js';

/** Fewer rows than these, or smaller sums, may agree by chance. The ranks 1, 2 and 3 add up to 6. */
const [FEWEST_ALIKE, LEAST_BUDGET] = [5, 6];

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

/** Plain numbers are values, where they can be nothing else. */
function meaningOf(sheet: Sheet, columns: readonly Column[], corner?: Column): Meaning {
  const said = new Set(columns.map(({ header }) => meaningInHeader(header)));
  const evident = evidentMeaning(sheet, columns) ?? (said.size === 1 ? [...said][0] : undefined);
  if (evident) return evident;
  const { rows } = sheet.options;
  const bids = columns.filter(({ words }) => !LOAD.test(words));
  const mayRunDown = rows ? rows === 'goods' : !corner?.role || corner.role === 'row number';
  const runsDown = rows === 'goods' || GOOD.test(corner?.words ?? '');
  const isDoubtful = runsDown
    ? couldBeRanks(columnLists(bids), sheet.body.length)
    : couldBeRanks(rowLists(sheet, bids), bids.length) ||
      (mayRunDown && lookLikeRanks(columnLists(bids)));
  return isDoubtful ? askMeaning(sheet) : 'values';
}

/** Whether the last number is the sum of the others, and too large for that to be chance. */
function endsInSum(cells: readonly string[]): boolean {
  const numbers = cells.map(Number);
  const last = numbers.pop()!;
  return numbers.length > 1 && last >= 10 && last === sum(numbers);
}

/** The first or last column, if all bidders spend the same points on the others, but differ in it. */
function outsideBudget(sheet: Sheet, columns: readonly Column[]): Column | undefined {
  if (sheet.body.length < FEWEST_ALIKE || columns.length < 4) return undefined;
  return [columns.at(-1)!, columns[0]!].find((column) => {
    const lists = rowLists(
      sheet,
      columns.filter((each) => each !== column),
    );
    const [budget, another] = new Set(lists.map((cells) => sum(cells.map(Number))));
    const varies = new Set(column.sample).size > 1 && new Set(lists.map(String)).size > 1;
    return varies && another === undefined && budget! >= LEAST_BUDGET;
  });
}

/** A column may say something of the bidder herself, and the last column or row may be a total. */
function checkFacts(sheet: Sheet, columns: readonly Column[], corner?: Column): void {
  const open = columns.filter(({ header }) => header && !sheet.isKept(header));
  const questions = columns.filter(({ header }) => header.endsWith('?'));
  const isAside = (column: Column): boolean =>
    questions.includes(column) && questions.length * 2 <= columns.length;
  const fact =
    open.find((each) => ABOUT_BIDDER.test(each.words) || isAside(each)) ?? likelyIds(open);
  if (fact) sheet.askAbout(fact.header, 'may be about the bidders, and no good');
  const load = open.find(({ words }) => MAYBE_LIMIT.test(words)) ?? outsideBudget(sheet, columns);
  if (load && open.includes(load))
    sheet.askAbout(load.header, 'may be a load, which --wants can name, and no good');
  const rows = sheet.body.filter((row) => !corner || !sheet.isSkipped(cellOf(row, corner)));
  if (rows.length < 2 || columns.length < 2) return;
  const [side, foot] = [columns.at(-1)!, rows.at(-1)!];
  if (
    open.includes(side) &&
    rows.every((row) => endsInSum(columns.map((each) => cellOf(row, each))))
  )
    sheet.askAbout(side.header, 'is the sum of the other columns');
  const name = corner && cellOf(foot, corner);
  if (
    name &&
    !sheet.isKept(name) &&
    columns.every((each) => endsInSum(rows.map((row) => cellOf(row, each))))
  )
    sheet.askAbout(name, 'is the sum of the other rows', foot.line);
}

/** A lone column of numbers may hold lists such as `3,2`. */
function checkLoneColumn(sheet: Sheet, columns: readonly Column[]): void {
  const { options, table } = sheet;
  if (options.cells || options.decimal || options.layout || columns.length > 1) return;
  const only = columns[0]!;
  const cell =
    CHOICE.test(only.words) || GOOD.test(only.words)
      ? only.sample[0]
      : only.sample.find((each) => each.includes(',') && table.delimiter !== ';');
  if (!cell) return;
  sheet.fail(
    `${quoted(cell)} under ${labelOf(only)} may be a value or name goods; give --cells values or --layout list`,
  );
}

/** Under a header such as "slots", `1,2` may be a list, unless other columns have decimal commas too. */
function checkCommas(sheet: Sheet, columns: readonly Column[]): void {
  const { decimal, cells, layout } = sheet.options;
  if (decimal || (columns.length === 1 && (cells ?? layout))) return;
  const pairIn = ({ sample }: Column): string | undefined =>
    sample.find((cell) => /^\d+,\d+$/.test(cell));
  const paired = columns.filter(pairIn);
  const [first] = paired;
  const asksForList = ({ words }: Column): boolean =>
    LIST_OF_GOODS.test(words) && !ASKS_FOR_NUMBER.test(words);
  if (!first || !paired.every(asksForList)) return;
  sheet.fail(
    `${quoted(pairIn(first)!)} under ${labelOf(first)} may be a value or name goods; give --decimal comma or --good-column ${labelOf(first)} --cells ranks (or ticks)`,
  );
}

/** Answers under a header that names nobody may be the first good's. */
function checkCorner(sheet: Sheet, corner: Column): void {
  const isName = (cell: string, at: number): boolean =>
    /^\d{3,}$/.test(cell) || Number(cell) === at + 1;
  const holdsAnswers =
    corner.kind === 'numbers' ? !corner.sample.every(isName) : corner.sample.every(isBidWord);
  const isCorner = !corner.header && sheet.options.headerRow !== 0;
  if (!holdsAnswers || isCorner || corner.role || sheet.options.bidderColumn) return;
  const advice = `give --bidder-column none if so, or else --bidder-column ${corner.at + 1}`;
  sheet.fail(`${labelOf(corner)} may be a good; ${advice}`);
}

/** What may stand between a question and a good, the most telling first. */
const AFTER_QUESTION = ['[', '->', ': ', ' - ', ' | ', '? ', '(', '/', '_'];

/** `Rate the topics: kilns` as `kilns`, if all headers ask the same. `Room: east` is a name. */
function withoutQuestion(headers: readonly string[]): readonly string[] {
  for (const mark of headers.length > 1 ? AFTER_QUESTION : []) {
    const first = headers[0]!;
    // An earlier bracket holds a legend, as in "Rank (1 = best) (kilns)".
    const at = mark === '(' ? first.lastIndexOf(mark) : first.indexOf(mark);
    const question = first.slice(0, at + mark.length);
    if (at < 0 || !QUESTION.test(question)) continue;
    const end = { '[': ']', '(': ')' }[mark] ?? '';
    const names = headers.map((each) =>
      each.slice(question.length, each.length - end.length).trim(),
    );
    const areAlike = headers.every((each) => each.startsWith(question) && each.endsWith(end));
    if (areAlike && !names.includes('')) return names;
  }
  return headers;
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
    const names = rowNames(sheet);
    const [corner] = names;
    const answers = answerColumns(sheet, names);
    if (answers.length === 0) sheet.fail('no column holds numbers, ranks or words such as "yes"');
    if (!corner && sheet.options.rows === 'goods')
      sheet.fail('--rows goods needs a column that names the goods');
    const meaning = meaningOf(sheet, answers, corner);
    const side = corner && goodsDownTheSide(sheet, corner, answers, meaning);
    if (side) return readMatrixByGood(sheet, book, side, answers, meaning);
    const columns = answers.filter((each) => !LOAD.test(each.words) || sheet.isKept(each.header));
    if (corner && meaning === 'values' && columns.length > 0) checkLoneColumn(sheet, columns);
    checkCommas(sheet, columns);
    checkFacts(sheet, columns, corner);
    if (corner) checkCorner(sheet, corner);
    const scale = scaleOf(meaning, sheet, columns);
    const bidders = new BidderColumns(sheet, columns, names);
    const labels = columns.map((column, good) =>
      sheet.options.headerRow === 0 ? String(good + 1) : nameIn(column.header),
    );
    const reading = readCrossTable(sheet, book, columns, withoutQuestion(labels), scale, bidders);
    return { ...reading, layout: 'a matrix with a row for each bidder' };
  },
};
