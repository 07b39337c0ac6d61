// What each column holds, and whether it is about the bidder rather than about the goods.
import { range } from '../../market/model/bids.js';
import { inWords, quoted, unknownName } from '../../market/validation/errors.js';
import type { Source } from '../source.js';
import { kindOf, type CellKind } from './answers.js';
import { nameIn } from './cells.js';
import { Names, folded } from './names.js';
import { FORM_DETAIL, roleOf, type ColumnSample, type Role } from './roles.js';
import type { Row } from './table.js';
import { CHOICE, MENTIONS_GOOD, plainWords } from './vocabulary.js';

export interface Column extends ColumnSample {
  readonly role?: Role;
}

type Headed = Pick<Column, 'at' | 'header'>;

const SAMPLE_CELLS = 200;

function commonestKind(sample: readonly string[], ownWords?: readonly string[]): CellKind {
  const counts = { empty: 0, ordinals: 0, numbers: 0, words: 0, text: 0 };
  for (const cell of sample) counts[kindOf(cell, ownWords)]++;
  const most = Math.max(...Object.values(counts));
  return (Object.keys(counts) as CellKind[]).find((kind) => counts[kind] === most)!;
}

/** Leaves out the columns that have neither a header nor a cell. */
export function columnsOf(
  headers: readonly string[],
  body: readonly Row[],
  width = headers.length,
  ownWords?: readonly string[],
): Column[] {
  const samples: (string[] | undefined)[] = [];
  for (const { cells } of body) {
    cells.forEach((cell, at) => {
      const sample = cell ? (samples[at] ??= []) : undefined;
      if (sample && sample.length < SAMPLE_CELLS && kindOf(cell, ownWords) !== 'empty')
        sample.push(cell);
    });
  }
  const columns = range(width).flatMap((at): Column[] => {
    const header = headers[at] ?? '';
    if (!header && !samples[at]) return [];
    const sample = samples[at] ?? [];
    const column = {
      at,
      header,
      words: plainWords(header),
      kind: commonestKind(sample, ownWords),
      sample,
    };
    return [{ ...column, role: roleOf(column) }];
  });
  const namesBidders = bidderTest(columns, body);
  return columns.map((column) => {
    if (column.role) return column;
    if (namesBidders(column)) return { ...column, role: 'team-mate' };
    return FORM_DETAIL.test(column.words) && isForm(columns)
      ? { ...column, role: 'detail' }
      : column;
  });
}

/** Whether a column names other bidders. Under "1st choice", they may be goods too, such as their houses. */
function bidderTest(columns: readonly Column[], body: readonly Row[]): (column: Column) => boolean {
  const own = columns.find(({ role }) => role === 'name');
  let names: Names | undefined;
  return ({ kind, words, sample }) => {
    if (!own || kind !== 'text' || !/\p{L}{3}/u.test(words)) return false;
    if (CHOICE.test(words) && !/partner|with/.test(words)) return false;
    if (MENTIONS_GOOD.test(words) || /^(first|second|third)$/.test(words)) return false;
    names ??= new Names(body.map((row) => cellOf(row, own)));
    return names.countIn(sample) * 2 > sample.length;
  };
}

export function isForm(columns: readonly Column[]): boolean {
  return columns.some(({ role }) => role === 'time');
}

export function cellOf({ cells }: Row, { at }: Column): string {
  return cells[at] ?? '';
}

export function labelOf({ header, at }: Column): string {
  return header ? quoted(header) : `column ${at + 1}`;
}

export function labelsOf(columns: readonly Column[]): string {
  return inWords(columns.map(labelOf));
}

/** A name may take two columns. */
export function nameUnder(columns: readonly Column[], row: Row): string {
  return columns
    .map((column) => nameIn(cellOf(row, column)))
    .join(' ')
    .trim();
}

/** By its header in any letter case, or else by its number from 1. */
export function findColumn<T extends Headed>(columns: readonly T[], name: string): T | undefined {
  return (
    columns.find(({ header }) => header === name) ??
    columns.find(({ header }) => folded(header) === folded(name)) ??
    columns.find(({ at }) => String(at + 1) === name)
  );
}

export function requireColumn<T extends Headed>(
  columns: readonly T[],
  name: string,
  flag: string,
  source: Source,
): T {
  const headers = columns.map(({ header }) => header).filter(Boolean);
  return (
    findColumn(columns, name) ?? source.fail(`${flag}: ${unknownName('column', name, headers)}`)
  );
}
