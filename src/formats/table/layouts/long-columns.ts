// Which columns of a long table hold the bidder, the good, and what she says of it.
import { cellOf, isForm, type Column } from '../columns.js';
import { plainColumns } from '../header.js';
import { SAMPLE_ROWS } from '../meaning.js';
import { nameColumns } from '../bidder-columns.js';
import type { Sheet } from '../sheet.js';
import { GOOD, PREFERENCE, RANK, SCORE, UNITS, plainWords } from '../vocabulary.js';

export interface LongColumns {
  readonly bidder: readonly Column[];
  readonly good?: Column;
  readonly value?: Column;
  /** The header is `bidder,goods,value`, or its closest synonyms. */
  readonly isPlain: boolean;
  /** The table is a long one, although a column may be missing. */
  readonly isEvident: boolean;
}

/** `Rank (1 = best)` as `rank`. */
export function withoutAside({ header }: Column): string {
  return plainWords(header.replace(/\([^()]*\)/g, ''));
}

const holdsAnswers = ({ kind }: Column): boolean => kind !== 'text' && kind !== 'empty';

function repeats({ body }: Sheet, columns: readonly Column[]): boolean {
  const keys = body
    .slice(0, SAMPLE_ROWS)
    .map((row) => columns.map((each) => cellOf(row, each)).join('\n'));
  return new Set(keys).size < keys.length;
}

function inferredColumns(sheet: Sheet): LongColumns {
  const { columns, options } = sheet;
  const isAsked = options.layout === 'long' || options.valueColumn !== undefined;
  const [statedGood, statedValue] = [sheet.stated('good'), sheet.stated('value')];
  const stated = [sheet.stated('bidder'), statedGood, statedValue];
  const headed = (pattern: RegExp): Column[] =>
    columns.filter((each) => !stated.includes(each) && pattern.test(withoutAside(each)));
  const values = [RANK, SCORE, PREFERENCE].flatMap(headed);
  const named =
    statedValue ?? values.find(holdsAnswers) ?? values.find(({ words }) => words === 'bid');
  const goods = statedGood
    ? [statedGood]
    : [GOOD, /^choice$/].flatMap(headed).filter((each) => each !== named);

  // Two parts that are named leave the third to the one column that remains.
  const free = columns.filter((column) => column !== named && !goods.includes(column));
  const names = nameColumns(sheet, free);
  const units = named && free.find(({ words }) => UNITS.test(words));
  const spare = free.filter(
    (column) => !column.role && !names.includes(column) && column !== units,
  );
  const takeSpare = (fits: (column: Column) => boolean): Column | undefined =>
    spare[0] && (isAsked || (spare.length === 1 && fits(spare[0]))) ? spare.shift() : undefined;
  const bidder = names.length > 0 ? names : [takeSpare(({ kind }) => kind === 'text') ?? []].flat();
  const hasSeveralRows = bidder.length > 0 && repeats(sheet, bidder);
  const good =
    goods.find((each) => !repeats(sheet, [...bidder, each])) ??
    goods[0] ??
    takeSpare(({ kind }) => named !== undefined && (kind === 'text' || hasSeveralRows));
  const value =
    named ?? takeSpare(({ kind }) => hasSeveralRows && (kind === 'words' || kind === 'ordinals'));
  const found = { bidder, good, value, isPlain: false };
  // As a matrix, it would offer the goods "units" and "value".
  const lacksGood = units !== undefined && spare.length === 0;
  if (!good || bidder.length === 0) return { ...found, isEvident: isAsked || lacksGood };
  if (hasSeveralRows || isAsked) {
    return { ...found, isEvident: value !== undefined || (!isForm(columns) && spare.length < 2) };
  }
  // With one row each, "Course" and "Score" may be facts about a bidder, and "paper" a good.
  const others = spare.filter(holdsAnswers).length;
  const isNumbered = sheet.body.every((row) => /^\d+$/.test(cellOf(row, good)));
  const isLong = good.kind === 'text' ? others < 2 : isNumbered && others === 0;
  return { ...found, isEvident: value !== undefined && isLong };
}

export function longColumns(sheet: Sheet): LongColumns {
  const places = plainColumns(sheet.header.cells);
  const [bidder, good, value] = (['bidder', 'good', 'value'] as const).map(
    (part, at) => sheet.stated(part) ?? sheet.columns.find((column) => column.at === places[at]),
  );
  if (bidder && good && value) {
    const isPlain = value.at === places[2] && !places.includes(-1);
    return { bidder: [bidder], good, value, isPlain, isEvident: true };
  }
  const found = inferredColumns(sheet);
  // So that `bidder,goods,vlaue` is refused, and not read as a matrix.
  return places[0] >= 0 && places[1] >= 0 ? { ...found, isEvident: true } : found;
}
