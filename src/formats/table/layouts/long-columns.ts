// Which columns of a long table hold the bidder, the good, and what she says of it.
import { cellOf, isForm, type Column } from '../columns.js';
import { plainColumns } from '../header.js';
import { SAMPLE_ROWS } from '../meaning.js';
import { nameColumns } from '../name-columns.js';
import type { Sheet } from '../sheet.js';
import { GOOD, PREFERENCE, RANK, SCORE, plainWords } from '../vocabulary.js';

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

function repeats({ body }: Sheet, columns: readonly Column[]): boolean {
  const keys = body
    .slice(0, SAMPLE_ROWS)
    .map((row) => columns.map((each) => cellOf(row, each)).join('\n'));
  return new Set(keys).size < keys.length;
}

export function longColumns(sheet: Sheet): LongColumns {
  const { columns, header, options } = sheet;
  const stated = [sheet.stated('bidder'), sheet.stated('good'), sheet.stated('value')];
  const [plainBidder, plainGood, plainValue] = plainColumns(header.cells).map(
    (at, part) => stated[part] ?? columns.find((column) => column.at === at),
  );
  if (plainBidder && plainGood && plainValue) {
    const isPlain = !stated[2] && !plainColumns(header.cells).includes(-1);
    return { bidder: [plainBidder], good: plainGood, value: plainValue, isPlain, isEvident: true };
  }
  const open = columns.filter((column) => !stated.includes(column));
  const headed = (pattern: RegExp): Column[] =>
    open.filter((each) => pattern.test(withoutAside(each)));
  const values = [RANK, SCORE, PREFERENCE].flatMap(headed);
  const value =
    stated[2] ??
    values.find(({ kind }) => kind !== 'text' && kind !== 'empty') ??
    values.find(({ words }) => words === 'bid');
  const goods = stated[1]
    ? [stated[1]]
    : [...headed(GOOD), ...headed(/^choice$/)].filter((each) => each !== value);
  const free = columns.filter((column) => column !== value && !goods.includes(column));
  const named = nameColumns(sheet, free);
  const spare = free.filter((column) => !column.role && !named.includes(column));
  // Two parts that are named leave the third to the one column that remains.
  const bidder = named.length === 0 && spare.length === 1 ? spare.splice(0) : named;
  const hasSeveralRows = repeats(sheet, bidder);
  const lone = spare.length === 1 || options.layout === 'long' ? spare[0] : undefined;
  const isGoods =
    lone && (options.layout === 'long' || (value && (lone.kind === 'text' || hasSeveralRows)));
  const good =
    goods.find((each) => !repeats(sheet, [...bidder, each])) ??
    goods[0] ??
    (isGoods ? lone : undefined);
  const rest = spare.filter((column) => column !== good);
  const answers = rest.filter(({ kind }) => kind === 'words' || kind === 'ordinals');
  const found =
    value ??
    (options.layout === 'long'
      ? rest[0]
      : hasSeveralRows && answers.length === 1
        ? answers[0]
        : undefined);
  // Beside several columns of numbers, "Course" and "Score" are facts about the bidder.
  const isMatrix =
    !hasSeveralRows && rest.filter(({ kind }) => kind !== 'text' && kind !== 'empty').length > 1;
  const lacksValue =
    plainGood ?? (hasSeveralRows && !isForm(columns) && rest.length < 2 ? good : undefined);
  const isEvident =
    good !== undefined &&
    !isMatrix &&
    bidder.length > 0 &&
    Boolean(found ?? (plainBidder && lacksValue));
  return { bidder, good, value: found, isPlain: false, isEvident };
}
