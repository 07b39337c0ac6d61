// Long tables (`bidder,goods,value`) and wide ones (a row per bidder, a column per good).
import { goodsFrom, sum } from '../../market/model/bids.js';
import { quoted } from '../../market/input/errors.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { checkLimit } from '../limits.js';
import { SpreadsheetNumbers, type DecimalMark } from '../numbers.js';
import type { Source } from '../source.js';
import { nameIn, splitGoods } from './cells.js';
import { ROLES, columnsOf, headerIndex, isLongHeader, namesItsBidders } from './header.js';
import { BidBook } from './bid-book.js';
import { checkWidths, filledCells, isNumeric, readTable, type Row } from './table.js';

interface Sheet {
  readonly header: Row;
  readonly body: readonly Row[];
  numbersIn(columns: readonly number[]): SpreadsheetNumbers;
}

function readLong(sheet: Sheet, book: BidBook, source: Source): void {
  const { header, body } = sheet;
  const columns = columnsOf(header);
  const missing = ROLES[columns.indexOf(-1)];
  if (missing)
    source.fail(`the header needs bidder, goods and value, but has no "${missing}"`, header.line);
  header.cells.forEach((cell, at) => {
    if (columns.includes(at) || !cell) return;
    if (ROLES.some((role) => role === cell.toLowerCase())) {
      source.fail(`the column ${quoted(cell)} is given twice`, header.line);
    }
    source.warn(`the column ${quoted(cell)} is not used`, header.line);
  });
  const numbers = sheet.numbersIn([columns[2]!]);
  for (const { cells, line } of body) {
    const [who, set, value] = columns.map((column) => cells[column] ?? '') as [
      string,
      string,
      string,
    ];
    const bidder = nameIn(who);
    book.enrol(bidder, line);
    // A name alone is a bidder who wants nothing.
    if (!set && !value) continue;
    const names = splitGoods(set);
    if (!set) source.fail('the goods are missing', line);
    if (names.includes('')) source.fail(`a good’s name is missing in ${quoted(set)}`, line);
    const goods = goodsFrom(names.map((name) => book.good(name, line)));
    if (goods.length < names.length) source.fail(`a good is given twice in ${quoted(set)}`, line);
    book.add(bidder, { goods, value: numbers.read(value, line) }, line);
  }
}

function readWide(sheet: Sheet, book: BidBook, source: Source): void {
  const { header, body } = sheet;
  checkLimit('goods', header.cells.length - 1, source.at(header.line));
  const isUsed = (at: number): boolean =>
    Boolean(header.cells[at]) || body.some(({ cells }) => cells[at]);
  const used = [...header.cells.keys()].filter(isUsed);
  const named = columnsOf(header)[0]!;
  const bidderColumn = named >= 0 ? named : used[0]!;
  const columns = used.filter((at) => at !== bidderColumn);
  const labels = columns.map((at) => header.cells[at]!);
  if (named < 0 && header.cells[bidderColumn] && labels.some(isNumeric)) {
    const advice = 'add one, or call the first column "bidder" if these are names of goods';
    source.fail(
      `this row holds numbers, so the table seems to have no header; ${advice}`,
      header.line,
    );
  }
  checkLimit('bids', sum(body.map((row) => filledCells(row) - 1)), source.at());
  columns.forEach((at, good) => {
    const name = nameIn(header.cells[at]!);
    if (!name) source.fail(`column ${at + 1} has values, but no good’s name`, header.line);
    if (book.good(name, header.line) !== good) {
      source.fail(`the good ${quoted(name)} is given twice`, header.line);
    }
  });
  const numbers = sheet.numbersIn(columns);
  const goodAt = new Map(columns.map((at, good) => [at, good]));
  for (const { cells, line } of body) {
    const bidder = nameIn(cells[bidderColumn] ?? '');
    if (!book.enrol(bidder, line)) source.fail(`the bidder ${quoted(bidder)} is given twice`, line);
    cells.forEach((cell, at) => {
      if (!cell || at === bidderColumn) return;
      if (!isNumeric(cell)) {
        const layout = 'a column for each good, or else the header bidder,goods,value';
        source.fail(
          `${quoted(cell)} under ${quoted(header.cells[at]!)} is not a number; a table has ${layout}`,
          line,
        );
      }
      book.add(bidder, { goods: [goodAt.get(at)!], value: numbers.read(cell, line) }, line);
    });
  }
}

export function readCsv(source: Source, decimal?: DecimalMark): Scenario {
  const table = readTable(source, (row) => isLongHeader(row) || namesItsBidders(row));
  const at = headerIndex(table.rows);
  const header =
    table.rows[at] ??
    source.fail('this is not a scenario, a CATS or PrefLib file, or a table with a header', 1);
  if (at > 0)
    source.warn('this is the header; the lines above it were taken for a title', header.line);
  const body = table.rows.slice(at + 1);
  checkWidths(body, header.cells.length, table, source);
  function* cellsIn(columns: readonly number[]): Generator<string> {
    const wanted = new Set(columns);
    for (const { cells } of body) yield* cells.filter((cell, column) => cell && wanted.has(column));
  }
  const numbersIn = (columns: readonly number[]): SpreadsheetNumbers =>
    new SpreadsheetNumbers(cellsIn(columns), source, table.delimiter, decimal);
  const book = new BidBook(source);
  (isLongHeader(header) ? readLong : readWide)({ header, body, numbersIn }, book, source);
  return book.scenario();
}
