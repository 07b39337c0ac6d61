// A row for each bid: `bidder,goods,value`, `student,project,rank` or `reviewer,paper,bid`.
import { goodsFrom } from '../../../market/model/bids.js';
import { quoted } from '../../../market/input/errors.js';
import { Tally } from '../../source.js';
import type { BidBook } from '../bid-book.js';
import { nameIn, splitGoods } from '../cells.js';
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
import { RANK, SCORE, plainWords } from '../vocabulary.js';
import type { Layout } from './layout.js';
import { longColumns, withoutAside } from './long-columns.js';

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

/** Reads a cell as a set of goods, or as one title. */
function goodsReader(sheet: Sheet, book: BidBook, column: Column, splits: boolean, doubts: Tally) {
  const { source, options } = sheet;
  const isGuess = options.goodNames === undefined;
  const titles = new Set(column.sample);
  return (cell: string, line: number): readonly number[] => {
    if (!cell) source.fail('the goods are missing', line);
    const parts = splitGoods(cell);
    if (!splits) {
      if (isGuess && parts.length > 1 && parts.every((part) => titles.has(part))) {
        doubts.add(
          `${quoted(cell)} was read as one good; if it is a set, give --good-names split`,
          line,
        );
      }
      return [book.good(nameIn(cell), line)];
    }
    const advice = 'if it is one name, give --good-names whole';
    if (parts.includes(''))
      source.fail(`a good’s name is missing in ${quoted(cell)}; ${advice}`, line);
    const goods = goodsFrom(parts.map((name) => book.good(name, line)));
    if (goods.length < parts.length) source.fail(`a good is given twice in ${quoted(cell)}`, line);
    if (isGuess && /[^\\][,;] /.test(cell) && !parts.every((part) => titles.has(part))) {
      doubts.add(`${quoted(cell)} was read as a set of ${parts.length} goods; ${advice}`, line);
    }
    return goods;
  };
}

export const long: Layout = {
  accepts: 'a row for each bid (bidder,goods,value or student,project,rank)',

  fits: (sheet) => longColumns(sheet).isEvident,

  read(sheet, book) {
    const { source, options, header } = sheet;
    const { bidder, good, value, isPlain } = longColumns(sheet);
    if (!good || bidder.length === 0 || (!value && options.layout !== 'long')) {
      const [part, flag] = !good
        ? ['goods', 'good']
        : value
          ? ['bidder', 'bidder']
          : ['value', 'value'];
      const orOrder =
        part === 'value'
          ? ', or give --layout long if each bidder’s rows run from best to worst'
          : '';
      const advice = `name its column with --${flag}-column${orOrder}`;
      return source.fail(
        `the header needs bidder, goods and value, but has no "${part}"; ${advice}`,
        header.line,
      );
    }
    const answers = value ? [good, value] : [good];
    const twin = sheet.columns.find((each) =>
      [...bidder, ...answers].some(
        (used) =>
          used !== each && used.words === each.words && /^(bidder|goods|value)$/.test(each.words),
      ),
    );
    if (twin) source.fail(`the column ${quoted(twin.header)} is given twice`, header.line);
    const roster = new Roster(sheet, answers, bidder);
    const rows = isPlain ? roster.asWritten() : roster.everyRow();
    const meaning = value ? meaningOf(sheet, value, rows) : 'ranks';
    const scale = scaleOf(
      meaning,
      sheet,
      answers.slice(1),
      isPlain && !/^(score|bid)$/.test(value!.words),
    );
    const conflict = sheet.columns.find(({ words }) => /^(conflicts?|conflicted|coi)$/.test(words));
    // HotCRP marks a conflict in a column of its own, or with an X for the preference.
    const isConflict = (row: Row): boolean =>
      (conflict !== undefined && !/^(|0|no|n|false|none|-)$/i.test(cellOf(row, conflict))) ||
      (meaning === 'values' && value?.words === 'preference' && cellOf(row, value) === 'X');
    const doubts = new Tally(source);
    const takesSets =
      /^(goods?|bundles?|sets?|items?|lots?|packages?|courses)$/.test(plainWords(good.header)) ||
      !good.header;
    const splits =
      meaning !== 'ranks' && (options.goodNames ? options.goodNames === 'split' : takesSets);
    const goodsIn = goodsReader(sheet, book, good, splits, doubts);
    const worstRank = new Map<string, number>();
    const entries = rows.map((entry) => {
      const { name, row } = entry;
      book.enrol(name, row.line);
      // A name alone is a bidder who wants nothing.
      if (answers.every((column) => !cellOf(row, column))) return entry;
      const goods = goodsIn(cellOf(row, good), row.line);
      const number = isConflict(row)
        ? undefined
        : value
          ? scale.read(cellOf(row, value), row.line, value)
          : row.line;
      if (number === undefined) book.withdraw(name, goods, row.line);
      else if (meaning === 'ranks' && number > (worstRank.get(name) ?? -1)) {
        worstRank.set(name, number);
        book.choose(name, nameIn(cellOf(row, good)), number, row.line);
      } else book.add(name, { goods, value: number }, row.line);
      return { ...entry, goods };
    });
    doubts.warn();
    return {
      layout: `a row for each bid (on ${labelOf(good)}${value ? `, in ${labelOf(value)}` : ''})`,
      bidders: roster.description,
      scale: value
        ? scale
        : { meaning, description: 'names of goods, and an earlier row is better' },
      used: [...bidder, ...answers, ...(conflict ? [conflict] : [])],
      entries,
    };
  },
};
