// A table with its header found and its columns sorted out, ready for a layout to read.
import { range } from '../../market/model/bids.js';
import { unknownName } from '../../market/input/errors.js';
import { checkLimit } from '../limits.js';
import type { Source } from '../source.js';
import { isSpreadsheetError } from './answers.js';
import { columnsOf, findColumn, requireColumn, type Column } from './columns.js';
import { headerIndex, isImportIds, isPlainHeader } from './header.js';
import { NO_COLUMN, type TableOptions } from './options.js';
import { filledCells, isNumeric, widthOf, type Row, type Table } from './table.js';
import { CAPACITY, MINIMUM, TOTAL, plainWords } from './vocabulary.js';

/** A header is given by its last line, since a question may take several. */
function headerAt({ rows, source }: Table, line?: number): number {
  if (line === undefined) return headerIndex(rows);
  if (line === 0) return -1;
  const at = rows.findIndex((row) => row.line >= line);
  return at >= 0 ? at : source.fail(`--header-row: the table ends before line ${line}`);
}

/** The one word in a row of numbers, such as "Total". In `bidder,goods,value` it may be a good. */
function captionOf(row: Row, isPlain: boolean): string {
  if (row.cells.length < 2 || (isPlain && filledCells(row) > 2)) return '';
  const texts = row.cells.filter((cell) => cell && !isNumeric(cell) && !isSpreadsheetError(cell));
  return texts.length === 1 ? texts[0]! : '';
}

export class Sheet {
  readonly source: Source;
  /** Its cells are empty if the table has none. */
  readonly header: Row;
  readonly width: number;
  readonly titles: readonly Row[];
  readonly body: Row[] = [];
  readonly allColumns: readonly Column[];
  /** Without those that the options skip, or take for the priority alone. */
  readonly columns: readonly Column[];
  readonly priority?: { readonly column: Column; readonly highFirst: boolean };
  readonly capacityRows: Row[] = [];
  readonly skippedRows: { readonly line: number; readonly name: string }[] = [];

  constructor(
    readonly table: Table,
    readonly options: TableOptions,
    /** For a table with no header: the last line above its rows. */
    titleEnd?: number,
  ) {
    const { source, rows } = table;
    this.source = source;
    const at = titleEnd === undefined ? headerAt(table, options.headerRow) : -1;
    this.titles = at < 0 ? rows.filter(({ line }) => line <= (titleEnd ?? 0)) : rows.slice(0, at);
    const below = rows.slice(Math.max(at + 1, this.titles.length));
    const widest = widthOf(below);
    this.header = rows[at] ?? { cells: range(widest).map(() => ''), line: 1 };
    checkLimit(
      'goods',
      Math.max(widest, this.header.cells.length) - 1,
      source.at(this.header.line),
    );
    this.sortRows(below);
    const { cells, width = cells.length } = this.header;
    // A header such as "choices" may stand over all the columns to its right.
    const spans =
      /^(choices|preferences|prefs|ranking|wishes)$/i.test(cells.at(-1)!) &&
      this.body.some(
        (row) => !isNumeric(row.cells[cells.length] ?? '0') || row.cells.length > cells.length + 1,
      );
    this.width = spans ? Math.max(width, widest) : width;
    const headers = range(this.width).map((column) => this.header.cells[column] ?? '');
    const found = columnsOf(headers, this.body, options.words);
    const kept = this.columnsNamed('keep', found);
    this.allColumns = found.map((each) => (kept.has(each) ? { ...each, role: undefined } : each));
    const left = this.columnsNamed('skip', this.allColumns);
    if (options.priority !== undefined) {
      const [, name, end] = /^(.*?)(?::(high|low))?$/s.exec(options.priority)!;
      const column = requireColumn(this.allColumns, name!, '--priority', source);
      this.priority = { column, highFirst: end === 'high' };
    }
    this.columns = this.allColumns.filter(
      (each) =>
        !left.has(each) &&
        (each !== this.priority?.column || /^(name|ID|row number|time)$/.test(each.role ?? '')),
    );
  }

  /** The column that a flag names, if it was given. */
  stated(part: 'bidder' | 'good' | 'value'): Column | undefined {
    const name = this.options[`${part}Column`];
    return name === undefined || name === NO_COLUMN
      ? undefined
      : requireColumn(this.allColumns, name, `--${part}-column`, this.source);
  }

  isKept(name: string): boolean {
    return this.options.keep?.includes(name) ?? false;
  }

  skipRow({ line }: Row, name: string): void {
    this.skippedRows.push({ line, name });
  }

  private sortRows(rows: readonly Row[]): void {
    const repeatsHeader = ({ cells }: Row): boolean =>
      cells.length === this.header.cells.length &&
      cells.every((cell, at) => cell === this.header.cells[at]);
    const isPlain = isPlainHeader(this.header);
    // Alone, each of these is somebody's name.
    const bounds = [rows.slice(0, 2), rows.slice(-2)].find((pair) =>
      /^min,max$|^max,min$/i.test(pair.map(({ cells }) => cells[0]).join()),
    );
    for (const row of rows) {
      const label = captionOf(row, isPlain);
      const words = !label || this.isKept(label) ? '' : plainWords(label);
      const isBound = words !== '' && bounds?.includes(row);
      const isMinimum =
        MINIMUM.test(words) && (isBound || /^minimum|^min (students|size|capacity)/.test(words));
      if (isImportIds(row) || repeatsHeader(row)) this.skipRow(row, '');
      else if (TOTAL.test(words) || isMinimum) this.skipRow(row, label);
      else if (CAPACITY.test(words) || isBound) this.capacityRows.push(row);
      else this.body.push(row);
    }
  }

  /** A name that is no column's must be a row's, or the question of a grid. */
  private columnsNamed(option: 'skip' | 'keep', columns: readonly Column[]): Set<Column> {
    const named = (this.options[option] ?? []).flatMap((name) => {
      const column = findColumn(columns, name);
      if (column) return column;
      if (this.table.rows.some(({ cells }) => cells.includes(name))) return [];
      const grid = columns.filter(({ header }) => header.startsWith(name));
      if (grid.length > 1) return grid;
      return this.source.fail(
        `--${option}: ${unknownName('column or row', name, this.header.cells)}`,
      );
    });
    return new Set(named);
  }
}
