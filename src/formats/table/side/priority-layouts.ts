// The layouts of a file of priorities. The market's names show which one it is, and which way round.
import { quoted } from '../../../market/input/errors.js';
import { ordinalIn } from '../answers.js';
import { splitList } from '../cells.js';
import { cellOf, columnsOf } from '../columns.js';
import { checkWidths, isNumeric, type Row, type Table } from '../table.js';
import { BIDDER, GOOD, PREFERENCE, RANK, SCORE, plainWords } from '../vocabulary.js';
import type { PriorityBook } from './priority-book.js';

/** Reads the table and says how, or leaves it alone if it is of another layout. */
type PriorityLayout = (table: Table, book: PriorityBook, highFirst?: boolean) => string | undefined;

const firstCells = (rows: readonly Row[]): string[] => rows.map(({ cells }) => cells[0]!);
const end = (highFirst: boolean): string => (highFirst ? 'highest' : 'lowest');

/** `project,student,rank`, or `student,gpa` for all goods. */
const long: PriorityLayout = ({ rows: [header, ...body] }, book, stated) => {
  const columns = columnsOf(header!.cells, body);
  const [value] = [RANK, PREFERENCE, SCORE, /^(c?gpa|grade|marks?|lottery( number)?)$/]
    .flatMap((pattern) => columns.filter(({ words }) => pattern.test(words)))
    .filter(({ kind }) => kind === 'numbers' || kind === 'ordinals');
  const rest = columns.filter((column) => column !== value);
  const bidder =
    book.bidders.columnIn(rest.filter(({ role }) => role)) ?? book.bidders.columnIn(rest);
  if (!value || !bidder) return undefined;
  const others = rest.filter((column) => column !== bidder && !column.role);
  const owner = book.owners.columnIn(others) ?? others.find(({ words }) => GOOD.test(words));
  const highFirst = stated ?? (SCORE.test(value.words) || /gpa|grade|mark/.test(value.words));
  for (const row of body) {
    book.enter(
      owner && cellOf(row, owner),
      cellOf(row, bidder),
      cellOf(row, value),
      row.line,
      highFirst,
    );
  }
  return `a row for each bidder${owner ? ' and good' : ''}, ${end(highFirst)} ${quoted(value.header)} first`;
};

const matrix: PriorityLayout = (table, book, highFirst = false) => {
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
  for (const {
    cells: [side, ...cells],
    line,
  } of body) {
    cells.forEach((cell, at) => {
      const [owner, bidder] = hasBiddersDown ? [top[at]!, side!] : [side!, top[at]!];
      book.enter(owner, bidder, cell, line, highFirst);
    });
  }
  return `a matrix with a row for each ${hasBiddersDown ? 'bidder' : 'good'}, ${end(highFirst)} first`;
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
