// Who each row is from.
import { quoted } from '../../market/validation/errors.js';
import type { BidBook } from './bid-book.js';
import { cellOf, labelOf, labelsOf, nameUnder, type Column } from './columns.js';
import { identityColumn, nameColumns } from './name-columns.js';
import { folded } from './names.js';
import type { Sheet } from './sheet.js';
import type { Row } from './table.js';
import { readTimes } from './times.js';
import { PERIOD } from './vocabulary.js';

interface Named {
  readonly name: string;
  readonly row: Row;
}

export interface Entry {
  /** Her number in the book. */
  readonly bidder: number;
  readonly row: Row;
}

export function pickOne(column: Column, row: Row): string {
  return `--where ${quoted(`${column.header}=${cellOf(row, column)}`)} picks one ${labelOf(column)}`;
}

/** From the earliest to the latest: by the form's own times, or else as they stand. */
export function inOrderOfTime<T extends { row: Row }>(
  sheet: Sheet,
  entries: readonly T[],
): readonly T[] {
  const timed = sheet.columns.filter(({ role, sample }) => role === 'time' && sample.length > 0);
  const column =
    timed.findLast((each) => entries.every(({ row }) => cellOf(row, each))) ?? timed[0];
  if (!column) return entries;
  const cells = entries.map(({ row }) => ({ cell: cellOf(row, column), line: row.line }));
  const times = readTimes(cells, sheet.source, sheet.options);
  return [...entries.keys()].sort((a, b) => times[a]! - times[b]!).map((at) => entries[at]!);
}

export class BidderColumns {
  readonly columns: readonly Column[];
  private readonly identity?: Column;
  private readonly others: readonly Column[];

  /** `answers` are the columns that hold what the bidders want. */
  constructor(
    private readonly sheet: Sheet,
    private readonly answers: readonly Column[],
    named?: readonly Column[],
  ) {
    const taken = new Set(answers);
    const free = sheet.columns.filter((column) => !taken.has(column));
    this.columns = named ?? nameColumns(sheet, free);
    this.others = free.filter((column) => !this.columns.includes(column));
    const identity = identityColumn(sheet, free);
    if (identity && !this.columns.includes(identity)) this.identity = identity;
  }

  get description(): string {
    return this.columns.length > 0 ? `from ${labelsOf(this.columns)}` : 'named by their lines';
  }

  /** For a table that has any number of rows for a bidder. */
  everyRow(book: BidBook, heedsIdentity: boolean): Entry[] {
    const identity =
      heedsIdentity && this.identity?.role !== 'row number' ? this.identity : undefined;
    const numbers = new Map<string, number>();
    return this.withNamesakesApart(this.asWritten(), identity).map(({ name, row }) => {
      const key = folded(name);
      if (!numbers.has(key)) numbers.set(key, book.enrol(name, row.line));
      return { bidder: numbers.get(key)!, row };
    });
  }

  /** For a table that has one. */
  oneRowEach(book: BidBook): Entry[] {
    const { sheet, identity } = this;
    const written = this.asWritten();
    const marked = written.filter(({ name }) => /^#\p{L}/u.test(name) && !sheet.isKept(name));
    if (marked[0] && marked.length * 2 <= written.length) {
      const { name, row } = marked[0];
      sheet.source.fail(
        `${quoted(name)} may be a comment; name it with --skip or --keep`,
        row.line,
      );
    }
    const firsts = new Map<string, Named>();
    const repeated = new Set<Named>();
    const keyOf = ({ name, row }: Named): string =>
      folded((identity && cellOf(row, identity)) || name);
    for (const entry of written) {
      const key = keyOf(entry);
      const earlier = firsts.get(key);
      if (!earlier) firsts.set(key, entry);
      else {
        this.checkRepeat(earlier, entry);
        repeated.add(earlier).add(entry);
      }
    }
    const latest = new Map(
      inOrderOfTime(sheet, [...repeated]).map((entry) => [keyOf(entry), entry]),
    );
    const kept = written.filter((entry) => {
      const isReplaced = repeated.has(entry) && latest.get(keyOf(entry)) !== entry;
      if (isReplaced) sheet.skipRow(entry.row, entry.name);
      return !isReplaced;
    });
    return this.withNamesakesApart(kept, identity).map(({ name, row }) => ({
      bidder: book.enrol(name, row.line),
      row,
    }));
  }

  /** Rows that differ by day are no repeats. */
  private checkRepeat(earlier: Named, { name, row }: Named): void {
    const { source, options } = this.sheet;
    const differing = this.others.filter(
      (each) => folded(cellOf(row, each)) !== folded(cellOf(earlier.row, each)),
    );
    const period = differing.find(({ words }) => PERIOD.test(words));
    if (options.keepLast && !period) return;
    const apart = period ?? differing.find(({ role }) => !role);
    const advice = [
      apart && pickOne(apart, earlier.row),
      !period && 'if a form was sent twice, --keep-last keeps the later one',
    ];
    const sign =
      this.identity && earlier.name !== name ? `, as ${quoted(cellOf(row, this.identity))}` : '';
    source.fail(
      `the bidder ${quoted(name)} is given twice${sign}; see line ${earlier.row.line}; ${advice.filter(Boolean).join('; ')}`,
      row.line,
    );
  }

  private asWritten(): Named[] {
    const { sheet, columns, identity } = this;
    const named: Named[] = [];
    for (const row of sheet.body) {
      const id = identity ? cellOf(row, identity) : '';
      const name = columns.length === 0 ? `line-${row.line}` : nameUnder(columns, row) || id;
      if (!name && this.answers.some((column) => cellOf(row, column)))
        sheet.source.fail('the bidder’s name is missing', row.line);
      if (!name || sheet.isSkipped(name) || sheet.isSkipped(id)) sheet.skipRow(row, name);
      else named.push({ name, row });
    }
    return named;
  }

  /** Two IDs are two people. Two e-mail addresses may be one. */
  private withNamesakesApart(entries: Named[], identity?: Column): Named[] {
    if (!identity) return entries;
    const idOf = ({ row }: Named): string => folded(cellOf(row, identity));
    const ids = new Map(entries.map((entry) => [folded(entry.name), idOf(entry)]));
    const namesakes = entries.filter((entry) => ids.get(folded(entry.name)) !== idOf(entry));
    const [first] = namesakes;
    if (first && identity.role === 'e-mail') {
      this.sheet.source.fail(
        `${quoted(first.name)} has two e-mail addresses; give --bidder-column ${labelOf(identity)} if these are two people, ` +
          `or --skip ${labelOf(identity)} --keep-last if one`,
        first.row.line,
      );
    }
    const shared = new Set(namesakes.map(({ name }) => folded(name)));
    return entries.map((entry) =>
      shared.has(folded(entry.name)) ? { ...entry, name: `${entry.name} (${idOf(entry)})` } : entry,
    );
  }
}
