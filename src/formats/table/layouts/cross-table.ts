// What a matrix and a form's grid share: a row for each bidder, and a column for each good.
import { sum, type Bid } from '../../../market/model/bids.js';
import { isConflict } from '../answers.js';
import type { BidBook } from '../bid-book.js';
import { capacityIn } from '../capacity.js';
import { cellOf, type Column } from '../columns.js';
import { folded } from '../names.js';
import { BidderColumns } from '../bidder-columns.js';
import type { Scale } from '../scale.js';
import type { Sheet } from '../sheet.js';
import { filledCells, type Row } from '../table.js';
import type { Reading } from './layout.js';

/** Enters the bids and conflicts of a matrix, whose bidders and goods are in the book in its order. */
export function enterBids(
  sheet: Sheet,
  book: BidBook,
  { rows, columns, scale }: { rows: readonly Row[]; columns: readonly Column[]; scale: Scale },
  rowsAre: 'bidders' | 'goods',
): void {
  const others = sheet.allColumns.length - columns.length;
  sheet.source.checkLimit('bids', sum(rows.map((row) => filledCells(row) - others)));
  const isTurned = rowsAre === 'goods';
  const lists = (isTurned ? columns : rows).map((): Bid[] => []);
  const indexAt = new Map(columns.map(({ at }, index) => [at, index]));
  rows.forEach(({ cells, line }, down) =>
    cells.forEach((cell, at) => {
      const across = cell ? indexAt.get(at) : undefined;
      if (across === undefined) return;
      const [bidder, good] = isTurned ? [across, down] : [down, across];
      const value = scale.read(cell, line, columns[across]!);
      if (value !== undefined) lists[bidder]!.push(book.single(good, value));
      else if (isConflict(cell)) book.bar(bidder, good);
    }),
  );
  lists.forEach((bids, bidder) =>
    book.enter(bidder, bids, (isTurned ? sheet.header : rows[bidder]!).line),
  );
}

/** `kilns:2` or `kilns (2 places)`, but not the time `Mon 9:30`. */
function capacityInHeader(header: string): [string, string] | undefined {
  if (/(?<![\p{L}\d])\d\d?:[0-5]\d$/u.test(header)) return undefined;
  const [, name, ...counts] =
    /^(.+): ?(\d+)$/.exec(header) ??
    /^(.+?) ?\((?:(?:max|capacity|cap)[.:]? (\d+)|(\d+) (?:places?|seats?|spots?|slots?))\)$/i.exec(
      header,
    ) ??
    [];
  return name ? [name.trim(), counts.find(Boolean)!] : undefined;
}

/** Enters the goods, and says where their capacities stood, if anywhere. */
function enterGoods(
  sheet: Sheet,
  book: BidBook,
  columns: readonly Column[],
  labels: readonly string[],
): string | undefined {
  const { source, header, capacityRows } = sheet;
  const parts = labels.map((label) => (sheet.isKept(label) ? undefined : capacityInHeader(label)));
  const bare = labels.map((label, good) => parts[good]?.[0] ?? label);
  // `Room:1` and `Room:2` are two goods.
  const isInHeader = parts.some(Boolean) && new Set(bare.map(folded)).size === bare.length;
  const [row, another] = capacityRows.splice(0);
  if (another) source.fail(`capacities are given twice; see line ${row!.line}`, another.line);
  (isInHeader ? bare : labels).forEach((name, good) => {
    const column = columns[good]!;
    if (!name)
      sheet.fail(
        `column ${column.at + 1} has values, but no good’s name; --skip ${column.at + 1} leaves it out`,
      );
    book.newGood(name, header.line);
    const count = (row && cellOf(row, column)) || (isInHeader && parts[good]?.[1]);
    if (count) book.supply.set(good, capacityIn(count, source, (row ?? header).line));
  });
  return row ? `line ${row.line}` : isInHeader ? 'the header' : undefined;
}

/** `labels` name the goods of `columns`. The bidders are found outside those, unless they are given. */
export function readCrossTable(
  sheet: Sheet,
  book: BidBook,
  columns: readonly Column[],
  labels: readonly string[],
  scale: Scale,
  bidders = new BidderColumns(sheet, columns),
): Omit<Reading, 'layout'> {
  const entries = bidders.oneRowEach(book);
  const capacities = enterGoods(sheet, book, columns, labels);
  enterBids(sheet, book, { rows: entries.map(({ row }) => row), columns, scale }, 'bidders');
  return {
    bidders: bidders.description,
    scale,
    used: [...bidders.columns, ...columns],
    entries,
    capacities,
    answers: { form: 'matrix', columns, scale },
  };
}
