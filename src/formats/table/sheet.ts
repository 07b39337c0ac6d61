// A table with its header found and its columns sorted out, ready for a layout to read.
import { range } from '../../market/model/bids.js';
import { quoted } from '../../market/validation/errors.js';
import type { Source } from '../source.js';
import { isSpreadsheetError, refuseErrors } from './answers.js';
import { minimumsOfGoods, refuseMinimum } from './capacity.js';
import { columnsOf, findColumn, requireColumn, type Column } from './columns.js';
import { hasHeaderWord, headerIndex, isImportIds, isPlainHeader, withLabels } from './header.js';
import { Names, folded } from './names.js';
import { NO_COLUMN, type TableOptions } from './options.js';
import { askDirection, isHighFirst, withDirection } from './priority-keys.js';
import { footnotesIn } from './remarks.js';
import { rowsWhere, trialTest } from './row-filters.js';
import { filledCells, hasNumber, isNumeric, widthOf, type Row, type Table } from './table.js';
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
  const isText = (cell: string): boolean =>
    cell !== '' && !isNumeric(cell) && !isSpreadsheetError(cell);
  const at = row.cells.findIndex(isText);
  return at >= 0 && at === row.cells.findLastIndex(isText) ? row.cells[at]! : '';
}

/** R writes no header over the names of the rows. After a comma, the extra cell may be half a number. */
function withCorner(header: Row, below: readonly Row[], { delimiter }: Table): Row {
  const { cells, line, width = cells.length } = header;
  const isShort =
    (delimiter === ' ' || delimiter === '\t') &&
    below[0]?.line === line + 1 &&
    !hasHeaderWord(header) &&
    below.every((row) => row.width === width + 1 && hasNumber(row));
  return isShort ? { cells: ['', ...cells], line } : header;
}

export interface PriorityColumn {
  readonly column: Column;
  readonly highFirst: boolean;
}

export class Sheet {
  readonly source: Source;
  /** Its cells are empty if the table has none. */
  readonly header: Row;
  readonly width: number;
  readonly titles: readonly Row[];
  readonly body: Row[] = [];
  readonly allColumns: readonly Column[];
  /** Those that a layout may read: not skipped, and not there only for a priority, tag or load. */
  readonly columns: readonly Column[];
  readonly priorities: readonly PriorityColumn[];
  readonly tags: Column | undefined;
  /** The least and the most goods of each bidder, if a column gives either. One column may give both. */
  readonly loads: readonly [Column | number, Column | number] | undefined;
  /** The columns that flags name for a priority, a tag or a load. */
  readonly keys: readonly Column[];
  /** The columns that a flag has dealt with. */
  readonly settled: ReadonlySet<Column>;
  readonly footnotes: ReadonlySet<Row>;
  readonly capacityRows: Row[] = [];
  readonly skippedRows: { readonly line: number; readonly name: string }[] = [];
  /** What `--skip` names, and has not been met yet. */
  readonly unmet: Set<string>;
  private readonly skips: Names;
  private readonly keeps: Names;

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
    const labelled = at < 0 ? undefined : withLabels(rows[at]!, rows[at + 1]);
    const below = rows.slice(Math.max(at + (labelled ? 2 : 1), this.titles.length));
    const widest = widthOf(below);
    this.header =
      at < 0
        ? { cells: range(widest).map(() => ''), line: 1 }
        : (labelled ?? withCorner(rows[at]!, below, table));
    source.checkLimit('goods', Math.max(widest, this.header.cells.length) - 1, this.header.line);

    [this.skips, this.keeps] = [new Names(options.skip), new Names(options.keep)];
    this.unmet = new Set(options.skip);
    const picked = rowsWhere(below, this.header, options.where ?? [], source);
    const isNamed = (name: string): boolean => this.isKept(name) || this.isSkipped(name);
    this.footnotes = footnotesIn(picked.rows, table, isNamed);
    this.sortRows(picked.rows);

    const { cells, width = cells.length } = this.header;
    // A header such as "choices" may stand over all the columns to its right.
    const spans =
      /^(choices|preferences|prefs|ranking|wishes)$/i.test(cells.at(-1)!) &&
      this.body.some(
        (row) => !isNumeric(row.cells[cells.length] ?? '0') || row.cells.length > cells.length + 1,
      );
    this.width = spans ? Math.max(width, widest) : width;
    const found = columnsOf(cells, this.body, this.width, options.words);
    const kept = new Set(options.keep?.flatMap((name) => columnsNamed(name, found)));
    this.allColumns = found.map((each) => (kept.has(each) ? { ...each, role: undefined } : each));
    const skipped = new Set(this.allColumns.filter((each) => picked.columns.includes(each.at)));
    for (const name of this.unmet) {
      for (const column of columnsNamed(name, this.allColumns)) {
        skipped.add(column);
        this.unmet.delete(name);
      }
    }

    this.priorities = [options.priority ?? []].flat().map((text) => this.priorityIn(text));
    const column = (name: string, flag: string): Column =>
      requireColumn(this.allColumns, name, flag, source);
    this.tags = options.tags === undefined ? undefined : column(options.tags, '--tags');
    const [least, most] = [options.wants ?? []]
      .flat()
      .map((end) => (typeof end === 'number' ? end : column(end, '--wants')));
    const ofLoads = [least, most].filter((end) => typeof end === 'object');
    this.loads = ofLoads.length > 0 ? [least!, most ?? least!] : undefined;
    const keys = [
      ...this.priorities.map(({ column }) => column),
      ...ofLoads,
      ...(this.tags ? [this.tags] : []),
    ];
    this.keys = keys;
    this.settled = new Set([...skipped, ...keys]);
    this.columns = this.allColumns.filter(
      (each) =>
        !skipped.has(each) &&
        (!keys.includes(each) || /^(name|ID|row number|time)$/.test(each.role ?? '')),
    );
    const telling = this.columns.filter(({ role }) => !/^(comment|total|detail)$/.test(role ?? ''));
    refuseErrors(table, [this.header, ...this.body, ...this.capacityRows], [...telling, ...keys]);
  }

  /** The column that a flag names, if it was given. */
  stated(part: 'bidder' | 'good' | 'value'): Column | undefined {
    const name = this.options[`${part}Column`];
    return name === undefined || name === NO_COLUMN
      ? undefined
      : requireColumn(this.allColumns, name, `--${part}-column`, this.source);
  }

  isKept(name: string): boolean {
    return this.keeps.all.length > 0 && this.keeps.find(name) !== undefined;
  }

  /** Also notes that this name of `--skip` was met. */
  isSkipped(name: string): boolean {
    const at = this.skips.all.length > 0 ? this.skips.find(name) : undefined;
    if (at !== undefined) this.unmet.delete(this.skips.all[at]!);
    return at !== undefined;
  }

  /** Refuses the table at its header, unless another line is at fault. */
  fail(reason: string, line = this.header.line): never {
    return this.source.fail(reason, line);
  }

  /** Refuses a row or column that may be no bidder or good. */
  askAbout(name: string, doubt: string, line?: number): never {
    const advice = `give --skip ${quoted(name)} to leave it out, or --keep ${quoted(name)} to read it`;
    return this.fail(`${quoted(name)} ${doubt}; ${advice}`, line);
  }

  skipRow({ line }: Row, name: string): void {
    this.skippedRows.push({ line, name });
  }

  private priorityIn(text: string): PriorityColumn {
    const { name, highFirst: stated } = withDirection(text);
    const column = requireColumn(this.allColumns, name, '--priority', this.source);
    const highFirst =
      stated ??
      isHighFirst(column) ??
      this.fail(askDirection(column, `--priority ${/\s/.test(name) ? quoted(name) : name}`));
    return { column, highFirst };
  }

  /** Puts each row in the body, among the rows of capacities, or among the skipped. */
  private sortRows(rows: readonly Row[]): void {
    const repeatsHeader = ({ cells }: Row): boolean =>
      cells.length === this.header.cells.length &&
      cells.every((cell, at) => cell === this.header.cells[at]);
    const isPlain = isPlainHeader(this.header);
    const isTrial = trialTest(
      this.header,
      this.titles.at(-1),
      this.source,
      (name) => this.skips.find(name) !== undefined,
    );
    // Rows "Min" and "Max" give bounds only as a pair. Alone, each is somebody's name.
    const bounds = [rows.slice(0, 2), rows.slice(-2)].find((pair) =>
      /^min,max$|^max,min$/i.test(pair.map(({ cells }) => cells[0]).join()),
    );
    for (const row of rows) {
      const label = captionOf(row, isPlain);
      const words = !label || this.isKept(label) ? '' : plainWords(label);
      const isBound = words !== '' && bounds?.includes(row);
      const isMinimum =
        MINIMUM.test(words) && (isBound || /^minimum|^min (students|size|capacity)/.test(words));
      if (isMinimum && !this.isSkipped(label))
        for (const cell of row.cells)
          refuseMinimum(cell, this.source, row.line, minimumsOfGoods(quoted(label)));
      if (isImportIds(row) || repeatsHeader(row)) this.skipRow(row, '');
      else if (this.footnotes.has(row)) this.skipRow(row, row.cells.find(Boolean)!);
      else if (isTrial(row)) this.skipRow(row, 'a preview or test');
      else if (TOTAL.test(words) || isMinimum) this.skipRow(row, label);
      else if (CAPACITY.test(words) || isBound) this.capacityRows.push(row);
      else this.body.push(row);
    }
  }
}

/** One column, or all of a grid's by their question. */
function columnsNamed(name: string, columns: readonly Column[]): Column[] {
  const column = findColumn(columns, name);
  if (column) return [column];
  const starts = (header: string): boolean =>
    header.startsWith(folded(name)) && !/^\p{L}/u.test(header.slice(folded(name).length));
  const grid = columns.filter(({ header }) => starts(folded(header)));
  return grid.length > 1 ? grid : [];
}
