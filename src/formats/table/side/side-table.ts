// What the files of capacities and priorities share.
import { existsSync } from 'node:fs';
import { range } from '../../../market/model/bids.js';
import { folded } from '../bid-book.js';
import { nameIn } from '../cells.js';
import { columnsOf, type Column } from '../columns.js';
import { checkWidths, isNumeric, widthOf, type Row, type Table } from '../table.js';
import {
  CAPACITY,
  LOOSE_CAPACITY,
  MENTIONS_GROUP,
  MINIMUM,
  TOTAL,
  plainWords,
} from '../vocabulary.js';

export interface SideFile {
  readonly file: string;
  readonly sheet?: string;
  readonly highFirst?: boolean;
}

/** `book.xlsx#Projects` names a sheet, and `grades.csv:high` says which numbers come first. */
export function sideFileIn(text: string): SideFile {
  if (existsSync(text)) return { file: text };
  const [, path, end] = /^(.*?)(?::(high|low))?$/s.exec(text)!;
  const [, file = path!, sheet] = /^(.+\.xls[xm])#(.+)$/i.exec(path!) ?? [];
  return { file, sheet, highFirst: end ? end === 'high' : undefined };
}

/** Finds a name as it is written, or else in another letter case or spacing. */
export class Names {
  private readonly exact: Map<string, number>;
  private readonly loose: Map<string, number>;

  constructor(readonly all: readonly string[]) {
    this.exact = new Map(all.map((name, at) => [name.normalize(), at]));
    this.loose = new Map(all.map((name, at) => [folded(name), at]));
  }

  find(cell: string): number | undefined {
    return this.exact.get(nameIn(cell)) ?? this.loose.get(folded(nameIn(cell)));
  }

  countIn(cells: readonly string[]): number {
    return cells.filter((cell) => this.find(cell) !== undefined).length;
  }

  /** The column that holds most of these names, if any holds one. */
  columnIn(columns: readonly Column[]): Column | undefined {
    const counts = columns.map(({ sample }) => this.countIn([...new Set(sample)]));
    const most = counts.reduce((a, b) => Math.max(a, b), 0);
    return most > 0 ? columns[counts.indexOf(most)] : undefined;
  }
}

const namesCapacity = (words: string): boolean =>
  (CAPACITY.test(words) || LOOSE_CAPACITY.test(words)) && !MINIMUM.test(words);

export function isCapacityHeader({ cells }: Row): boolean {
  return cells.length > 1 && !cells.some(isNumeric) && cells.map(plainWords).some(namesCapacity);
}

export interface CapacityTable {
  readonly hasHeader: boolean;
  readonly columns: readonly Column[];
  readonly body: readonly Row[];
  /** The columns that could give a capacity, the likeliest first. */
  readonly capacities: readonly Column[];
}

/** Rows of a name and a number, under a header or not. */
export function capacityTable(table: Table, known: Names): CapacityTable {
  const { rows } = table;
  const firstData = rows.findIndex(({ cells }) => cells.slice(1).some(isNumeric));
  const named = rows.findIndex(
    (row) => isCapacityHeader(row) && known.find(row.cells[0]!) === undefined,
  );
  // A header of unknown words stands right above the numbers, and is as wide as they are.
  const above = rows[firstData - 1];
  const at =
    named >= 0
      ? named
      : above &&
          known.countIn(above.cells) === 0 &&
          above.cells.length >= rows[firstData]!.cells.length
        ? firstData - 1
        : -1;
  const body = rows
    .slice(
      at >= 0
        ? at + 1
        : Math.max(
            0,
            rows.findIndex(({ cells }) => cells.length > 1),
          ),
    )
    .filter(({ cells }) => !TOTAL.test(plainWords(cells.find(Boolean)!)));
  const header = rows[at];
  const headers = range(header ? (header.width ?? header.cells.length) : widthOf(body)).map(
    (column) => header?.cells[column] ?? '',
  );
  checkWidths(body, headers.length, table);
  const columns = columnsOf(headers, body);
  const counts = columns.filter(({ words, kind }) => namesCapacity(words) && kind !== 'text');
  const likelihood = ({ words }: Column): number =>
    2 * Number(!MENTIONS_GROUP.test(words)) + Number(CAPACITY.test(words) || /^max/.test(words));
  const numbers = columns
    .slice(1)
    .filter(({ kind, words, role }) => kind !== 'text' && !role && !MINIMUM.test(words));
  const unnamed = at < 0 ? columns.slice(1, 2) : numbers.length === 1 ? numbers : [];
  const capacities =
    named >= 0
      ? counts.length > 0
        ? counts.sort((a, b) => likelihood(b) - likelihood(a))
        : columns.filter(({ words }) => namesCapacity(words))
      : unnamed;
  return { hasHeader: at >= 0, columns, body, capacities };
}
