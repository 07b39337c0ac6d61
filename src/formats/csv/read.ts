// Long tables (`bidder,goods,value`) and wide ones (a row per bidder, a column per good).
import { goodsFrom, type Bid } from '../../market/bids.js';
import { quoted } from '../../market/errors.js';
import { scenarioOf, truthfulBidder, type Scenario } from '../../market/scenario.js';
import { checkLimit } from '../limits.js';
import { SpreadsheetNumbers, type DecimalMark } from '../numbers.js';
import { nameFromFile } from '../scenario/read.js';
import type { Source } from '../source.js';
import { TrueTypes } from '../true-types.js';
import { nameIn, splitGoods } from './cells.js';
import { filledCells, readTable, type Row, type Table } from './table.js';

const COLUMNS = {
  bidder: /^(bidders?|name|agent|voter|student)$/i,
  goods: /^(goods?|bundle|set|items?)$/i,
  value: /^(values?|price|bid)$/i,
};
const ROLES = ['bidder', 'goods', 'value'] as const;

/** The column of each role, or -1. Its own name comes before any synonym. */
function columnsOf({ cells }: Row): number[] {
  return ROLES.map((role) => {
    const exact = cells.findIndex((cell) => cell.toLowerCase() === role);
    return exact >= 0 ? exact : cells.findIndex((cell) => COLUMNS[role].test(cell));
  });
}

/** Two roles are enough, so that a misspelt header is refused and not read as a wide table. */
function isLongHeader(row: Row): boolean {
  return columnsOf(row).filter((column) => column >= 0).length >= 2;
}

/** Collects bids by bidder, and goods in order of first appearance. */
class Ledger {
  private readonly goods = new Map<string, number>();
  private readonly bidders = new Map<string, Map<string, { bid: Bid; line: number }>>();
  private bidCount = 0;
  private entries = 0;

  constructor(private readonly source: Source) {}

  good(name: string, line: number): number {
    if (!this.goods.has(name)) {
      checkLimit('goods', this.goods.set(name, this.goods.size).size, this.source.at(line));
    }
    return this.goods.get(name)!;
  }

  /** Returns false if she was there already. */
  enrol(bidder: string, line: number): boolean {
    if (!bidder) this.source.fail('the bidder’s name is missing', line);
    if (this.bidders.has(bidder)) return false;
    checkLimit('bidders', this.bidders.set(bidder, new Map()).size, this.source.at(line));
    return true;
  }

  add(bidder: string, bid: Bid, line: number): void {
    const bids = this.bidders.get(bidder)!;
    const earlier = bids.get(bid.goods.join());
    if (earlier) {
      this.source.fail(`${quoted(bidder)} bids on this set twice; see line ${earlier.line}`, line);
    }
    const place = this.source.at(line);
    checkLimit('bids of one bidder', bids.set(bid.goods.join(), { bid, line }).size, place);
    checkLimit('bids', ++this.bidCount, place);
    checkLimit('goods in all bids together', (this.entries += bid.goods.length), place);
  }

  scenario(): Scenario {
    if (this.bidders.size === 0 || this.goods.size === 0) this.source.fail('the table has no bids');
    const goodNames = [...this.goods.keys()];
    const trueTypes = new TrueTypes(goodNames);
    const bidders = [...this.bidders].map(([name, bySet]) => {
      const rows = [...bySet.values()];
      const bids = rows.map(({ bid }) => bid);
      return truthfulBidder(
        name,
        trueTypes.read(name, bids, (at) => rows[at]!.line),
      );
    });
    trueTypes.warn(this.source);
    return scenarioOf({ name: nameFromFile(this.source.file), goodNames, bidders });
  }
}

interface Sheet {
  readonly header: Row;
  readonly body: readonly Row[];
  numbersIn(columns: readonly number[]): SpreadsheetNumbers;
}

function readLong(sheet: Sheet, ledger: Ledger, source: Source): void {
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
    ledger.enrol(bidder, line);
    // A name alone is a bidder who wants nothing.
    if (!set && !value) continue;
    const names = splitGoods(set);
    if (names.includes('')) source.fail(`a good’s name is missing in ${quoted(set)}`, line);
    const goods = goodsFrom(names.map((name) => ledger.good(name, line)));
    if (goods.length < names.length) source.fail(`a good is given twice in ${quoted(set)}`, line);
    ledger.add(bidder, { goods, value: numbers.read(value, line) }, line);
  }
}

function readWide(sheet: Sheet, ledger: Ledger, source: Source): void {
  const { header, body } = sheet;
  const isUsed = (at: number): boolean =>
    Boolean(header.cells[at]) || body.some(({ cells }) => cells[at]);
  const used = [...header.cells.keys()].filter(isUsed);
  const named = columnsOf(header)[0]!;
  const bidderColumn = named >= 0 ? named : used[0]!;
  const columns = used.filter((at) => at !== bidderColumn);
  columns.forEach((at, good) => {
    const name = nameIn(header.cells[at]!);
    if (!name) source.fail(`column ${at + 1} has values, but no good’s name`, header.line);
    if (ledger.good(name, header.line) !== good) {
      source.fail(`the good ${quoted(name)} is given twice`, header.line);
    }
  });
  const numbers = sheet.numbersIn(columns);
  for (const { cells, line } of body) {
    const bidder = nameIn(cells[bidderColumn] ?? '');
    if (!ledger.enrol(bidder, line))
      source.fail(`the bidder ${quoted(bidder)} is given twice`, line);
    columns.forEach((at, good) => {
      if (cells[at])
        ledger.add(bidder, { goods: [good], value: numbers.read(cells[at], line) }, line);
    });
  }
}

/** A wide table's header is the first row that is about as full as any; a title is shorter. */
function headerIndex({ rows }: Table): number {
  const start = rows.slice(0, 50);
  const long = start.findIndex(isLongHeader);
  if (long >= 0) return long;
  const named = start.findIndex(
    (row) => row.cells.length > 1 && /^bidders?$/i.test(row.cells[columnsOf(row)[0]!] ?? ''),
  );
  if (named >= 0) return named;
  const isTitle = (row: Row, at: number): boolean =>
    row.cells.length < 2 ||
    start
      .slice(at + 1, at + 4)
      .some((next) => next.cells.length > row.cells.length && isAllText(next));
  return start.findIndex((row, at) => !isTitle(row, at));
}

function isAllText(row: Row): boolean {
  return filledCells(row) > 1 && !row.cells.some((cell) => /^[\d\s.,+-]+$/.test(cell));
}

export function readCsv(source: Source, decimal?: DecimalMark): Scenario {
  const table = readTable(source, isLongHeader);
  const at = headerIndex(table);
  const header =
    table.rows[at] ??
    source.fail('this is not a scenario, a CATS or PrefLib file, or a table with a header', 1);
  if (at > 0)
    source.warn('this is the header; the lines above it were taken for a title', header.line);
  const body = table.rows.slice(at + 1);
  const overfull = body.find(({ cells }) => cells.length > header.cells.length);
  if (overfull) {
    const counts = `${overfull.cells.length} cells, but the header has ${header.cells.length}`;
    source.fail(
      `this row has ${counts}; quote any cell with ${quoted(table.delimiter)} in it`,
      overfull.line,
    );
  }
  function* cellsIn(columns: readonly number[]): Generator<string> {
    for (const { cells } of body)
      for (const column of columns) if (cells[column]) yield cells[column];
  }
  const numbersIn = (columns: readonly number[]): SpreadsheetNumbers =>
    new SpreadsheetNumbers(cellsIn(columns), source, table.delimiter, decimal);
  const ledger = new Ledger(source);
  (isLongHeader(header) ? readLong : readWide)({ header, body, numbersIn }, ledger, source);
  return ledger.scenario();
}
