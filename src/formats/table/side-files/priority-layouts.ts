// The layouts of a file of priorities. The market's names show which one it is, and which way round.
import { ordinalIn } from '../answers.js';
import { splitList } from '../cells.js';
import { cellOf, columnsOf, labelOf, labelsOf, type Column } from '../columns.js';
import { askDirection, firstEnd, isHighFirst } from '../priority-keys.js';
import { checkWidths, isNumeric, type Row, type Table } from '../table.js';
import { isTime } from '../times.js';
import { BIDDER, GOOD, PREFERENCE, plainWords } from '../vocabulary.js';
import type { PriorityBook } from './priority-book.js';

/** Reads the table and says how, or leaves it alone if it is of another layout. */
type PriorityLayout = (table: Table, book: PriorityBook, highFirst?: boolean) => string | undefined;

const firstCells = (rows: readonly Row[]): string[] => rows.map(({ cells }) => cells[0]!);

/** `project,student,rank`, or `student,gpa` for all goods. */
const long: PriorityLayout = ({ rows: [header, ...body], source }, book, stated) => {
  // Any other layout names a good or a bidder in its first row.
  if (book.owners.countIn(header!.cells) + book.bidders.countIn(header!.cells) > 0)
    return undefined;
  const columns = columnsOf(header!.cells, body);
  const keyed = columns.filter(
    ({ kind, sample }) => kind === 'numbers' || kind === 'ordinals' || sample.some(isTime),
  );
  const isId = ({ role, words }: Column): boolean =>
    role === 'ID' || role === 'row number' || BIDDER.test(words) || GOOD.test(words);
  // Under "1st choice" or "Rank 2", a number is a bidder's name.
  const numbers = keyed.filter(
    (column) =>
      !isId(column) && ordinalIn(column.header) === undefined && !isNumeric(column.header),
  );
  const headed = numbers.filter(
    (each) => isHighFirst(each) !== undefined || PREFERENCE.test(each.words),
  );
  const values = headed.length === 0 && numbers.length === 1 ? numbers : headed;
  const rest = columns.filter((column) => !values.includes(column));
  const bidder =
    book.bidders.columnIn(rest.filter(({ role }) => role)) ?? book.bidders.columnIn(rest);
  const [value] = values;
  if (!value || !bidder) return undefined;
  if (values.length > 1)
    source.fail(`${labelsOf(values)} could each be the priority; keep only one`, header!.line);
  const others = rest.filter((column) => column !== bidder && !column.role);
  const owner = book.owners.columnIn(others) ?? others.find(({ words }) => GOOD.test(words));
  const highFirst =
    stated ?? isHighFirst(value) ?? source.fail(askDirection(value, source.file), header!.line);
  book.enter(
    body.map((row) => ({
      owner: owner && cellOf(row, owner),
      who: cellOf(row, bidder),
      cell: cellOf(row, value),
      line: row.line,
    })),
    highFirst,
  );
  return `a row for each bidder${owner ? ' and good' : ''}, by ${labelOf(value)}, ${firstEnd(highFirst)}`;
};

const matrix: PriorityLayout = (table, book, stated) => {
  const { owners, bidders } = book;
  const [header, ...body] = table.rows as [Row, ...Row[]];
  const [corner, ...top] = header.cells as [string, ...string[]];
  const across = Math.min(bidders.countIn(top), owners.countIn(firstCells(body)));
  const down = Math.min(owners.countIn(top), bidders.countIn(firstCells(body)));
  const hasNumbers = body.some(({ cells }) =>
    cells.slice(1).some((cell) => isNumeric(cell) || ordinalIn(cell)),
  );
  if (owners.find(corner) !== undefined || across + down === 0 || !hasNumbers) return undefined;
  checkWidths(body, header.cells.length, table);
  const hasBiddersDown = down === across ? BIDDER.test(plainWords(corner)) : down > across;
  // Ranks start at 1 and stay among the bidders. Anything else may be marks.
  const numbers = body.flatMap(({ cells }) =>
    cells.slice(1).map((cell) => ordinalIn(cell) ?? parseFloat(cell)),
  );
  const areRanks =
    numbers.includes(1) && !numbers.some((each) => each < 1 || each > bidders.all.length);
  if (stated === undefined && !areRanks) {
    const { file } = table.source;
    table.source.fail(
      `these numbers are no ranks from 1; say which come first, as ${file}:high or ${file}:low`,
      header.line,
    );
  }
  for (const { cells, line } of body) {
    const [side, ...own] = cells;
    const ranked = own.map((cell, at) =>
      hasBiddersDown
        ? { owner: top[at]!, who: side!, cell, line }
        : { owner: side!, who: top[at]!, cell, line },
    );
    book.enter(
      own.length > 0 || hasBiddersDown ? ranked : [{ owner: side!, who: '', cell: '', line }],
      stated ?? false,
    );
  }
  return `a matrix with a row for each ${hasBiddersDown ? 'bidder' : 'good'}, ${firstEnd(stated ?? false)}`;
};

const listsDown: PriorityLayout = ({ rows: [header, ...body] }, book) => {
  const { cells: names, line } = header!;
  const side = firstCells(body);
  if (
    book.owners.countIn(names) < names.length ||
    book.owners.countIn(side) >= book.bidders.countIn(side)
  )
    return undefined;
  const lists = names.map((): string[] => []);
  for (const { cells } of body) cells.forEach((cell, at) => lists[at]?.push(cell));
  names.forEach((name, at) => book.list(name, lists[at]!, line));
  return 'a column of bidders for each good, best first';
};

const oneList: PriorityLayout = ({ rows }, book) => {
  const isColumn = rows.every(({ cells }) => cells.length === 1);
  const names = rows.flatMap(({ cells }) => cells);
  if (!isColumn && (rows.length > 1 || book.owners.find(names[0]!) !== undefined)) return undefined;
  const hasHeader =
    isColumn && book.bidders.find(names[0]!) === undefined && BIDDER.test(plainWords(names[0]!));
  book.list(undefined, names.slice(Number(hasHeader)), rows[0]!.line);
  return 'one list for all goods, best first';
};

const listsAcross: PriorityLayout = ({ rows }, book) => {
  const [corner, ...top] = rows[0]!.cells;
  const hasHeader =
    book.owners.find(corner!) === undefined &&
    book.bidders.countIn(top.flatMap((cell) => splitList(cell))) === 0;
  for (const { cells, line } of rows.slice(Number(hasHeader)))
    book.list(cells[0], cells.slice(1), line);
  return 'a list of bidders for each good, best first';
};

/** The first that fits is taken, and the last always does. */
export const PRIORITY_LAYOUTS = [long, matrix, listsDown, oneList, listsAcross];
