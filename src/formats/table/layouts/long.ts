// A row for each bid: `bidder,goods,value`, `student,project,rank` or `reviewer,paper,bid`.
import { quoted } from '../../../market/input/errors.js';
import { valued } from '../../../market/model/bundles.js';
import { nameIn } from '../cells.js';
import { cellOf, labelOf, type Column } from '../columns.js';
import {
  SAMPLE_ROWS,
  evidentMeaning,
  guessMeaning,
  meaningInLegend,
  warnIfRanks,
} from '../meaning.js';
import { Roster, type Entry } from '../roster.js';
import { scaleOf, type Meaning } from '../scale.js';
import type { Sheet } from '../sheet.js';
import type { Row } from '../table.js';
import { RANK, SCORE, UNITS } from '../vocabulary.js';
import { GoodsCells } from './goods-cell.js';
import type { Layout } from './layout.js';
import { longColumns, withoutAside, type LongColumns } from './long-columns.js';

function checked(
  { source, options, header, columns }: Sheet,
  found: LongColumns,
): LongColumns & { good: Column } {
  const { bidder, good, value } = found;
  const lacks = (part: string, advice: string): never =>
    source.fail(
      `the header needs bidder, goods and value, but has no "${part}"; name its column with ${advice}`,
      header.line,
    );
  if (bidder.length === 0) lacks('bidder', '--bidder-column');
  if (!good) return lacks('goods', '--good-column');
  if (!value && options.layout !== 'long') {
    lacks(
      'value',
      '--value-column, or give --layout long if each bidder’s rows run from best to worst',
    );
  }
  for (const part of ['bidder', 'goods', 'value']) {
    const [, twin] = columns.filter((column) => column.header.toLowerCase() === part);
    if (twin) source.fail(`the column ${quoted(twin.header)} is given twice`, header.line);
  }
  return { ...found, good };
}

function meaningOf(sheet: Sheet, value: Column, entries: readonly Entry[]): Meaning {
  const words = withoutAside(value);
  const settled = evidentMeaning(sheet, [value]) ?? meaningInLegend(value.header);
  if (settled) return settled;
  if (RANK.test(words)) return 'ranks';
  const lists = new Map<string, string[]>();
  for (const { name, row } of entries) {
    if (!lists.has(name) && lists.size < SAMPLE_ROWS) lists.set(name, []);
    lists.get(name)?.push(cellOf(row, value));
  }
  if (!SCORE.test(words)) return guessMeaning(sheet, [...lists.values()]);
  if (words !== 'value') warnIfRanks(sheet, [...lists.values()], 'of each bidder');
  return 'values';
}

export const long: Layout = {
  accepts: 'a row for each bid (bidder,goods,value or student,project,rank)',

  fits: (sheet) => longColumns(sheet).isEvident,

  read(sheet, book) {
    const { bidder, good, value, isPlain } = checked(sheet, longColumns(sheet));
    const answers = value ? [good, value] : [good];
    const roster = new Roster(sheet, answers, bidder);
    const rows = isPlain ? roster.asWritten() : roster.everyRow();
    const meaning = value ? meaningOf(sheet, value, rows) : 'ranks';
    const isMoney = isPlain && !/^(score|bid)$/.test(value!.words);
    const scale = scaleOf(meaning, sheet, answers.slice(1), isMoney);
    const conflict = sheet.columns.find(({ words }) => /^(conflicts?|conflicted|coi)$/.test(words));
    // HotCRP marks a conflict in a column of its own, or with an X for the preference.
    const numberIn = (row: Row): number | undefined => {
      if (conflict && !/^(|0|no|n|false|none|-)$/i.test(cellOf(row, conflict))) return undefined;
      if (!value) return row.line;
      const cell = cellOf(row, value);
      const isMark = cell === 'X' && meaning === 'values' && value.words === 'preference';
      return isMark ? undefined : scale.read(cell, row.line, value);
    };
    const units = sheet.columns.find(
      (column) =>
        UNITS.test(column.words) && meaning === 'values' && column !== value && column !== good,
    );
    const cells = new GoodsCells(sheet, book, good, meaning);
    const worstRank = new Map<string, number>();
    const entries = rows.map((entry) => {
      const { name, row } = entry;
      book.enrol(name, row.line);
      // A name alone is a bidder who wants nothing.
      if (answers.every((column) => !cellOf(row, column))) return entry;
      const set = cells.read(cellOf(row, good), row.line, units && cellOf(row, units));
      const number = numberIn(row);
      if (number === undefined) book.withdraw(name, set, row.line);
      else if (meaning === 'ranks' && number > (worstRank.get(name) ?? -1)) {
        // Further down her list, a good that comes again is a repeat, and not a second form.
        worstRank.set(name, number);
        book.choose(name, nameIn(cellOf(row, good)), number, row.line);
      } else book.add(name, valued(set, number), row.line);
      return sheet.priority ? { name, row, goods: set.goods } : entry;
    });
    cells.warn();
    return {
      layout: `a row for each bid (${answers.map(labelOf).join(' and ')})${cells.hasUnits ? ', with quantities' : ''}`,
      bidders: roster.description,
      scale: value
        ? scale
        : { meaning, description: 'names of goods, and an earlier row is better' },
      used: [...bidder, ...answers, ...[conflict, units].filter((column) => column !== undefined)],
      entries,
    };
  },
};
