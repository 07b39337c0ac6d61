// Who each row is from.
import { quoted } from '../../market/validation/errors.js';
import type { BidBook } from './bid-book.js';
import { cellOf, isForm, labelOf, labelsOf, nameUnder, type Column, type Role } from './columns.js';
import { plainColumns } from './header.js';
import { folded } from './names.js';
import { NO_COLUMN } from './options.js';
import { doubtfulPerson } from './remarks.js';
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

const isAnonymous = (cell: string): boolean => /^(anonymous\d*)?$/i.test(cell);

function withRole(columns: readonly Column[], role: Role): Column[] {
  return columns.filter((each) => each.role === role && !each.sample.every(isAnonymous));
}

/** The columns that name the bidders, out of those that hold no answers. None, if they have no names. */
export function nameColumns(sheet: Sheet, free: readonly Column[] = sheet.columns): Column[] {
  if (sheet.options.bidderColumn === NO_COLUMN) return [];
  const stated = sheet.stated('bidder');
  if (stated) return [stated];
  const [plainAt] = plainColumns(sheet.header.cells);
  const plain = free.find(({ at, kind }) => at === plainAt && kind !== 'empty');
  const one = (role: Role): Column | undefined => withRole(free, role)[0];
  const [leftmost] = sheet.columns;
  const isLeading = leftmost === free[0] && leftmost?.role !== 'time';
  const leading = isLeading ? leftmost : undefined;
  const isDistinct =
    leading && !leading.role && new Set(leading.sample).size === leading.sample.length;
  // Beside "Vorname" or "Prénom", "Name" or "Nom" is the surname.
  const isSurname = (column: Column): boolean =>
    /^(name|nom)$/.test(column.words) && /^(vorname|prenom)$/.test(one('first name')?.words ?? '');
  // The first of these whose columns all exist.
  const candidates = [
    [one('first name') ?? one('name'), one('last name') ?? free.find(isSurname)],
    [plain?.role === 'ID' ? one('name') : plain],
    [one('name')],
    [plain],
    [isDistinct ? leading : undefined],
    ...(['ID', 'e-mail', 'first name', 'last name', 'row number'] as const).map((role) => [
      one(role),
    ]),
    [leading],
  ];
  return candidates.find((columns) => columns.every((each) => each !== undefined)) ?? [];
}

/** What tells namesakes apart, and shows a form that was sent twice under two spellings. */
function identityColumn(sheet: Sheet, free: readonly Column[]): Column | undefined {
  if (sheet.options.bidderColumn !== undefined) return undefined;
  // A form numbers its responses, and "No." its rows, not the people who sent them.
  const numbers = isForm(sheet.allColumns) ? [] : withRole(free, 'row number');
  return [
    ...withRole(free, 'ID'),
    ...withRole(free, 'e-mail'),
    ...numbers.filter(({ header }) => /^id$/i.test(header)),
  ].find((column) =>
    sheet.body.every((row) => row.cells.length === 1 || !isAnonymous(cellOf(row, column))),
  );
}

/** Advice for a table that holds several markets, such as one for each day. */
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

  /** For a table that has one row for each bidder. A second is refused, or replaces the first. */
  oneRowEach(book: BidBook): Entry[] {
    const { sheet, identity } = this;
    const written = this.asWritten();
    const odd = doubtfulPerson(written.filter(({ name }) => !sheet.isKept(name)));
    if (odd) sheet.askAbout(odd.name, 'may be a comment or a heading, and no bidder', odd.row.line);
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

  /** Refuses a bidder's second row, unless `--keep-last` is given and both are for the same period. */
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
      !period && !this.identity && 'if they are two people, add a column of IDs',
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

  /** Namesakes with two IDs are two people. With two e-mail addresses they may be one. */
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
