// Who each row is from.
import { quoted } from '../../market/input/errors.js';
import { nameIn } from './cells.js';
import { cellOf, labelOf, type Column } from './columns.js';
import { identityColumn, nameColumns } from './name-columns.js';
import type { Sheet } from './sheet.js';
import type { Row } from './table.js';

export interface Entry {
  readonly name: string;
  readonly row: Row;
}

export class Roster {
  readonly columns: readonly Column[];
  private readonly identity?: Column;

  /** `answers` are the columns that hold what the bidders want. */
  constructor(
    private readonly sheet: Sheet,
    private readonly answers: readonly Column[],
    named?: readonly Column[],
  ) {
    const taken = new Set(answers);
    const free = sheet.columns.filter((column) => !taken.has(column));
    this.columns = named ?? nameColumns(sheet, free);
    const identity = identityColumn(sheet, free);
    if (identity && !this.columns.includes(identity)) this.identity = identity;
  }

  get description(): string {
    return this.columns.length > 0
      ? `from ${this.columns.map(labelOf).join(' and ')}`
      : 'named by their lines';
  }

  /** For a table that has any number of rows for a bidder. */
  everyRow(): Entry[] {
    const identity = this.identity?.role === 'row number' ? undefined : this.identity;
    return this.withNamesakesApart(this.asWritten(), identity);
  }

  /** For a table that has one. */
  oneRowEach(): Entry[] {
    const { source, options } = this.sheet;
    const latest = new Map<string, Entry>();
    for (const entry of this.asWritten()) {
      const id = this.identity && cellOf(entry.row, this.identity);
      const key = id ? id.toLowerCase() : entry.name;
      const earlier = latest.get(key);
      if (earlier && !options.keepLast) {
        const sign = id && earlier.name !== entry.name ? `, as ${quoted(id)}` : '';
        source.fail(
          `the bidder ${quoted(entry.name)} is given twice${sign}; see line ${earlier.row.line}. ` +
            'If a form was sent twice, --keep-last keeps the later row',
          entry.row.line,
        );
      }
      if (earlier) this.sheet.skipRow(earlier.row, earlier.name);
      latest.delete(key);
      latest.set(key, entry);
    }
    return this.withNamesakesApart([...latest.values()], this.identity);
  }

  /** With no regard for namesakes. */
  asWritten(): Entry[] {
    const { sheet, columns, identity } = this;
    const skipped = new Set(sheet.options.skip);
    return sheet.body.flatMap((row) => {
      const written = columns
        .map((column) => nameIn(cellOf(row, column)))
        .join(' ')
        .trim();
      const name =
        columns.length === 0
          ? `line-${row.line}`
          : written || (identity ? cellOf(row, identity) : '');
      if (name && !skipped.has(name)) return { name, row };
      if (!name && this.answers.some((column) => cellOf(row, column))) {
        sheet.source.fail('the bidder’s name is missing', row.line);
      }
      sheet.skipRow(row, name);
      return [];
    });
  }

  private withNamesakesApart(entries: Entry[], identity?: Column): Entry[] {
    if (!identity) return entries;
    const idOf = ({ row }: Entry): string => cellOf(row, identity).toLowerCase();
    const ids = new Map(entries.map((entry) => [entry.name, idOf(entry)]));
    const shared = new Set(
      entries.filter((entry) => ids.get(entry.name) !== idOf(entry)).map(({ name }) => name),
    );
    for (const name of [...shared].slice(0, 1)) {
      this.sheet.source.warn(
        `${quoted(name)} has more than one ${labelOf(identity)}, and was read as different bidders; if she is one, give --bidder-column`,
      );
    }
    return entries.map((entry) =>
      shared.has(entry.name) ? { ...entry, name: `${entry.name} (${idOf(entry)})` } : entry,
    );
  }
}
