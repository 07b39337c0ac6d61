// Puts a bidder's declaration into her rows, in the file's own layout and spelling. Whatever the
// layout has no room for, such as a bundle in a matrix, is left out, as her form would leave it out.
import type { Bid, Bids } from '../../../market/model/bids.js';
import { bestBy, groupBy } from '../../../market/model/lists.js';
import { InputError } from '../../../market/validation/errors.js';
import { WORD_SCALES, isConflict } from '../answers.js';
import { joinGoods, splitList } from '../cells.js';
import { cellOf, type Column } from '../columns.js';
import type { AnswerCells, Reading } from '../layouts/layout.js';
import type { Names } from '../names.js';
import type { Scale } from '../scale.js';
import type { Sheet } from '../sheet.js';
import { asText, cellIn, fieldOf } from './records.js';

export type Fields = readonly string[];
export type SavedEntry = Reading['entries'][number] & { readonly fields: Fields };

export interface SavedTable {
  readonly sheet: Sheet;
  readonly entries: readonly SavedEntry[];
  /** The table's own first. Those that only a side file names are added as they are met. */
  readonly goods: Names;
  /** What each bidder handed in. */
  readonly lists: readonly Bids[];
}

/** From her rows, and bids from the best, to the rows that take their place. */
export type Writer = (hers: readonly SavedEntry[], bids: Bids) => Fields[];

type Cells<Form> = Extract<AnswerCells, { form: Form }>;

const singlesIn = (bids: Bids): Bids => bids.filter(({ goods }) => goods.length === 1);
const fieldAt = ({ fields }: SavedEntry, { at }: Column): string => fields[at] ?? '';

function commonest(fields: readonly string[]): string | undefined {
  return bestBy(groupBy(fields, (field) => field).values(), ({ length }) => length)?.[0];
}

function edited(fields: Fields, changes: readonly (readonly [Column, string])[]): string[] {
  const copy = [...fields];
  for (const [{ at }, field] of changes) if (field || at < copy.length) copy[at] = field;
  return Array.from(copy, (field = '') => field);
}

function choicesWriter(table: SavedTable, { columns, padding }: Cells<'choices'>): Writer {
  const { sheet, entries, goods } = table;
  const goodIn = (cell: string): number | undefined =>
    goods.find(cell) ?? goods.find(cell.replace(/\.0$/, ''));
  const [spellings, blanks] = [new Map<number, string>(), [] as string[]];
  for (const entry of entries) {
    for (const column of columns) {
      const [cell, field] = [cellOf(entry.row, column), fieldAt(entry, column)];
      const good = cell === padding ? undefined : goodIn(cell);
      if (good === undefined) blanks.push(field);
      else if (!spellings.has(good)) spellings.set(good, field);
    }
  }
  const blank = commonest(blanks) ?? '';
  const isRagged = entries.some(({ fields }) => fields.length <= columns.at(-1)!.at);
  const spelt = (good: number): string =>
    spellings.get(good) ?? fieldOf(asText(goods.all[good]!), sheet.table.delimiter!);
  return ([entry], bids) => {
    const chosen = singlesIn(bids).map(({ goods: [good] }) => spelt(good!));
    const fields = edited(
      entry!.fields,
      columns.map((column, at) => [column, chosen[at] ?? blank]),
    );
    while (isRagged && fields.at(-1) === '') fields.pop();
    return [fields];
  };
}

function listWriter({ sheet, entries, goods }: SavedTable, cells: Cells<'list'>): Writer {
  const { column, separator } = cells;
  const lists = entries.map(({ row }) => cellOf(row, column)).filter(Boolean);
  const mark = separator?.replace('|', '\\|');
  const joint = mark && commonest(lists.flatMap((list) => list.match(` *${mark} *`) ?? []));
  const odd = entries.find(({ row }) => /^(\[.*\]$|["']|1[.)]\s)/s.test(cellOf(row, column)));
  if (odd)
    sheet.source.fail(
      'a list with brackets, quotes or numbers cannot be written back',
      odd.row.line,
    );
  const end = separator && lists.every((list) => list.endsWith(separator)) ? separator : '';
  const isUsable = (name: string): boolean => splitList(name, separator ?? '').length === 1;
  return ([entry], bids) => {
    const listed = singlesIn(bids)
      .map(({ goods: [good], value }) => ({ name: goods.all[good!]!, value }))
      .filter(({ name }) => isUsable(name))
      .slice(0, joint ? undefined : 1);
    const list = listed.reduce((text, { name, value }, at) => {
      const isTied = separator === '>' && value === listed[at - 1]?.value;
      return text + (isTied ? joint!.replace('>', '=') : at > 0 ? joint! : '') + name;
    }, '');
    const field = fieldOf(list && asText(list) + end, sheet.table.delimiter!);
    return [edited(entry!.fields, [[column, field]])];
  };
}

/** A cell that holds a value, a rank or a word, and the bid that it stands for, if any. */
interface Answer {
  readonly field: string;
  readonly bid: Bid | undefined;
}

/** How the file says that one of these bids is worth what it is. Undefined if it cannot. */
function spellerOf(
  { table, options, header }: Sheet,
  scale: Scale,
  under: Column,
  answers: readonly Answer[],
): (bid: Bid, bids: Bids) => string | undefined {
  const numberIn = (field: string): number | undefined => {
    try {
      return scale.read(cellIn(field), header.line, under);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  };
  const seen = [...new Set(answers.flatMap(({ field, bid }) => (bid ? field : [])))];
  const words = scale.meaning === 'words' ? (options.words ?? WORD_SCALES.flat(2)) : [];
  const known = [...seen, ...words.map((word) => fieldOf(word, table.delimiter!))];
  const spellings = new Map(known.reverse().map((field) => [numberIn(field), field]));
  if (scale.meaning === 'words') return ({ value }) => spellings.get(value);
  if (scale.meaning === 'ranks') {
    return ({ value }, bids) => {
      const better = new Set(bids.map((bid) => bid.value).filter((other) => other > value));
      const rank = better.size + (spellings.has(0) ? 0 : 1);
      return spellings.get(rank) ?? String(rank);
    };
  }
  // A program that has only ever met whole numbers may read no others.
  const areWhole = seen.every((field) => Number.isInteger(numberIn(field)));
  const mark = numberIn('0,5') === 0.5 && !seen.some((field) => field.includes('.')) ? ',' : '.';
  return ({ value }) => {
    const number = areWhole ? Math.floor(value) : value;
    const digits = number.toLocaleString('en', {
      useGrouping: false,
      maximumSignificantDigits: 17,
    });
    if (number === 0) return undefined;
    return spellings.get(number) ?? fieldOf(digits.replace('.', mark), table.delimiter!);
  };
}

function matrixWriter({ sheet, entries, lists }: SavedTable, cells: Cells<'matrix'>): Writer {
  const { columns, scale } = cells;
  const byGood = (bids: Bids): Map<number, Bid> =>
    new Map(singlesIn(bids).map((bid) => [bid.goods[0]!, bid]));
  function answersIn(entry: SavedEntry): Answer[] {
    const hers = byGood(lists[entry.bidder]!);
    return columns.map((column, good) => ({ field: fieldAt(entry, column), bid: hers.get(good) }));
  }
  const answers = entries.flatMap(answersIn);
  const spelt = spellerOf(sheet, scale, columns[0]!, answers);
  const blank =
    commonest(
      answers.flatMap(({ field, bid }) => (bid || isConflict(cellIn(field)) ? [] : field)),
    ) ?? (scale.meaning === 'values' ? '0' : '');
  return ([entry], declared) => {
    const bids = singlesIn(declared).filter(({ goods }) => goods[0]! < columns.length);
    const now = byGood(bids);
    const changes = answersIn(entry!).map(({ field, bid: before }, good): [Column, string] => {
      const bid = now.get(good);
      const kept = before ? blank : field;
      const isSame = scale.meaning !== 'ranks' && bid?.value === before?.value;
      if (isSame || isConflict(cellIn(field))) return [columns[good]!, field];
      return [columns[good]!, (bid && spelt(bid, bids)) ?? kept];
    });
    return [edited(entry!.fields, changes)];
  };
}

/** Names a set of goods. It is empty for a row that names none. */
export const keyOf = ({ goods }: { readonly goods?: readonly number[] }): string =>
  goods?.toSorted((a, b) => a - b).join() ?? '';

function rowsWriter(table: SavedTable, cells: Cells<'rows'>): Writer {
  const { good, value, scale, marksConflict } = cells;
  const { sheet, entries, goods, lists } = table;
  const bidsByKey = lists.map((list) => new Map(list.map((bid) => [keyOf(bid), bid])));
  const bidIn = (entry: SavedEntry): Bid | undefined => bidsByKey[entry.bidder]!.get(keyOf(entry));
  const spelt =
    value &&
    spellerOf(
      sheet,
      scale,
      value,
      entries.map((entry) => ({ field: fieldAt(entry, value), bid: bidIn(entry) })),
    );
  const about = new Map(
    entries
      .filter(keyOf)
      .reverse()
      .map((entry) => [keyOf(entry), entry]),
  );
  const hasBundles = entries.some((entry) => entry.goods && entry.goods.length > 1);
  // Such as a paper's title, which a new row takes from another row about that paper.
  const details = sheet.allColumns.filter((column) => {
    const firsts = new Map(entries.map((entry) => [entry.bidder, cellOf(entry.row, column)]));
    const isOfGood = (entry: SavedEntry): boolean =>
      !keyOf(entry) || cellOf(entry.row, column) === cellOf(about.get(keyOf(entry))!.row, column);
    return (
      column !== value &&
      entries.some(({ bidder, row }) => cellOf(row, column) !== firsts.get(bidder)) &&
      entries.every(isOfGood)
    );
  });

  function newRow(like: SavedEntry, bid: Bid): Fields {
    const other = about.get(keyOf(bid));
    const name = asText(joinGoods(bid.goods.map((each) => goods.all[each]!)));
    return edited(like.fields, [
      ...details.map((column) => [column, other ? fieldAt(other, column) : ''] as const),
      [good, other ? fieldAt(other, good) : fieldOf(name, sheet.table.delimiter!)],
    ]);
  }

  return (hers, declared) => {
    const own = new Map(hers.map((entry) => [keyOf(entry), entry]));
    const isBarred = (entry?: SavedEntry): boolean =>
      entry !== undefined && marksConflict(entry.row);
    const bids = (hasBundles ? declared : singlesIn(declared)).filter(
      (bid) => !isBarred(own.get(keyOf(bid))),
    );
    const rows = new Map<string, Fields>();
    for (const bid of bids) {
      const fields = own.get(keyOf(bid))?.fields ?? newRow(hers.find(bidIn) ?? hers[0]!, bid);
      const worth = spelt?.(bid, bids);
      if (!value || worth) rows.set(keyOf(bid), value ? edited(fields, [[value, worth!]]) : fields);
    }
    const idle = hers.filter((entry) => keyOf(entry) && !bidIn(entry) && !rows.has(keyOf(entry)));
    const order = scale.meaning === 'ranks' ? [] : hers.map(keyOf);
    const all = new Map([...rows, ...idle.map((entry) => [keyOf(entry), entry.fields] as const)]);
    return [...new Set([...order, ...all.keys()])].flatMap((key) =>
      all.has(key) ? [all.get(key)!] : [],
    );
  };
}

export function writerFor(table: SavedTable, cells: AnswerCells): Writer {
  switch (cells.form) {
    case 'choices':
      return choicesWriter(table, cells);
    case 'list':
      return listWriter(table, cells);
    case 'matrix':
      return matrixWriter(table, cells);
    case 'rows':
      return rowsWriter(table, cells);
  }
}
