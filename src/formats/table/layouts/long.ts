// A row for each bid: `bidder,goods,value`, `student,project,rank` or `reviewer,paper,bid`.
import { bundleKey, valued, type Bundle } from '../../../market/model/bundles.js';
import { quoted } from '../../../market/validation/errors.js';
import { WarningTally } from '../../source.js';
import { isBlank, isConflict } from '../answers.js';
import type { BidBook } from '../bid-book.js';
import { BidderColumns, inOrderOfTime, pickOne, type Entry } from '../bidder-columns.js';
import { cellOf, labelOf, labelsOf, type Column } from '../columns.js';
import { mayRunBackwards, meaningInLegend } from '../legends.js';
import {
  SAMPLE_ROWS,
  askMeaning,
  couldBeRanks,
  evidentMeaning,
  lookLikeRanks,
  valuesOrAsk,
} from '../meaning.js';
import { folded } from '../names.js';
import { scaleOf, type Meaning } from '../scale.js';
import type { Sheet } from '../sheet.js';
import type { Row } from '../table.js';
import { PERIOD, RANK, SCORE, UNITS } from '../vocabulary.js';
import { GoodsCells } from './goods-cell.js';
import type { Layout } from './layout.js';
import { longColumns, withoutAside, type LongColumns } from './long-columns.js';

function requireColumns(sheet: Sheet, found: LongColumns): LongColumns & { good: Column } {
  const { bidder, good, value } = found;
  const lacks = (part: string, advice: string): never =>
    sheet.fail(
      `the header needs bidder, goods and value, but has no "${part}"; name its column with ${advice}`,
    );
  if (bidder.length === 0) lacks('bidder', '--bidder-column');
  if (!good) return lacks('goods', '--good-column');
  if (!value && sheet.options.layout !== 'long') {
    lacks(
      'value',
      '--value-column, or give --layout long if each bidder’s rows run from best to worst',
    );
  }
  for (const part of ['bidder', 'goods', 'value']) {
    const [, twin] = sheet.columns.filter((column) => column.header.toLowerCase() === part);
    if (twin) sheet.fail(`the column ${quoted(twin.header)} is given twice`);
  }
  return { ...found, good };
}

function meaningOf(sheet: Sheet, value: Column, entries: readonly Entry[]): Meaning {
  const words = withoutAside(value);
  const settled = evidentMeaning(sheet, [value]) ?? meaningInLegend(value.header);
  if (settled) return settled;
  if (mayRunBackwards(value.header)) return askMeaning(sheet, value.header);
  if (RANK.test(words)) return 'ranks';
  if (isHotCrp(sheet, value)) return 'values';
  const lists: string[][] = [];
  for (const { bidder, row } of entries)
    if (bidder < SAMPLE_ROWS) (lists[bidder] ??= []).push(cellOf(row, value));
  const counts = lookLikeRanks(lists);
  if (counts && /^(choice|position)$/.test(words)) return 'ranks';
  if (!words) return couldBeRanks(lists, sheet.body.length) ? askMeaning(sheet) : 'values';
  if (!SCORE.test(words)) return valuesOrAsk(sheet, lists, value.header);
  return counts && /^(score|rating)$/.test(words) ? askMeaning(sheet, value.header) : 'values';
}

/** In HotCRP a higher preference is better, with an X or a column of its own for a conflict. */
function isHotCrp({ allColumns }: Sheet, value: Column): boolean {
  const has = (header: string): boolean => allColumns.some(({ words }) => words === header);
  return value.words === 'preference' && ['paper', 'title', 'email'].every(has);
}

/** A ranking for each day, or a good that is offered on two, makes several markets. */
function checkPeriods(
  sheet: Sheet,
  answers: readonly Column[],
  entries: readonly Entry[],
  meaning: Meaning,
): void {
  for (const column of sheet.columns) {
    if (!PERIOD.test(column.words) || answers.includes(column)) continue;
    const periods = new Map<string, string>();
    const changes = (key: string, row: Row): boolean => {
      const period = folded(cellOf(row, column));
      return period !== (periods.get(key) ?? periods.set(key, period).get(key));
    };
    const moved = entries.find(({ row }) =>
      changes(`good ${folded(cellOf(row, answers[0]!))}`, row),
    );
    const spans = entries.find(({ bidder, row }) => changes(String(bidder), row));
    if (spans && (moved || meaning === 'ranks')) {
      const advice = `${pickOne(column, spans.row)}, and --skip ${labelOf(column)} reads all as one list`;
      sheet.source.fail(`the rows differ by ${labelOf(column)}; ${advice}`, spans.row.line);
    }
  }
}

interface Offer {
  readonly set: Bundle;
  /** Undefined for a "no". */
  readonly number?: number;
  readonly isBarred: boolean;
  readonly line: number;
}

/** Enters each bidder's offers, given from the earliest. A later one on a set replaces it only on request. */
function enterOffers(
  { source, options }: Sheet,
  book: BidBook,
  offers: readonly Offer[][],
  meaning: Meaning,
): void {
  const replaced = new WarningTally(source);
  offers.forEach((hers, bidder) => {
    const bySet = new Map<string, Offer>();
    let worstRank = -1;
    for (const offer of hers) {
      const { set, number, line } = offer;
      const earlier = bySet.get(bundleKey(set));
      // Further down her list, a good that comes again is a repeat, and not a second form.
      const isFurther = meaning === 'ranks' && number !== undefined && number > worstRank;
      if (isFurther) worstRank = number;
      if (earlier?.number !== undefined && isFurther) {
        book.noteRepeat(bidder, set.goods[0]!, line);
        continue;
      }
      if (earlier && (earlier.number ?? number) !== undefined) {
        const twice = `${quoted(book.nameOf(bidder))} bids on this set twice; see line ${earlier.line}`;
        if (!options.keepLast) source.fail(`${twice}. --keep-last keeps the later one`, line);
        replaced.add(`${twice}, which was dropped`, line);
      }
      bySet.set(bundleKey(set), offer);
    }
    for (const { set, isBarred } of hers) {
      const stands = isBarred && bySet.get(bundleKey(set))!.number === undefined;
      if (stands && set.goods.length === 1) book.bar(bidder, set.goods[0]!);
    }
    const made = [...bySet.values()].filter(({ number }) => number !== undefined);
    const bids = made.map(({ set, number }) => valued(set, number!));
    const lines = made.map(({ line }) => line);
    book.enter(bidder, bids, hers.at(-1)!.line, lines);
  });
  replaced.warn();
}

export const long: Layout = {
  accepts: 'a row for each bid (bidder,goods,value or student,project,rank)',

  fits: (sheet) => longColumns(sheet).isEvident,

  read(sheet, book) {
    const { bidder, good, value, isPlain } = requireColumns(sheet, longColumns(sheet));
    const answers = value ? [good, value] : [good];
    const bidders = new BidderColumns(sheet, answers, bidder);
    const rows = bidders.everyRow(book, !isPlain);
    const meaning = value ? meaningOf(sheet, value, rows) : 'ranks';
    checkPeriods(sheet, answers, rows, meaning);
    // A price must be there, and not be negative, but a score or a bid may say "no" in either way.
    const isMoney = isPlain && !/^(score|bid)$/.test(value!.words);
    const scale = scaleOf(meaning, sheet, answers.slice(1), isMoney);
    const conflict = sheet.columns.find(({ words }) => /^(conflicts?|conflicted|coi)$/.test(words));
    const isX = (cell: string): boolean =>
      cell === 'X' && meaning === 'values' && value?.words === 'preference';
    const marksConflict = (row: Row): boolean =>
      (conflict !== undefined && !/^(|0|no|n|false|none|-)$/i.test(cellOf(row, conflict))) ||
      (value !== undefined && (isX(cellOf(row, value)) || isConflict(cellOf(row, value))));
    const numberIn = (row: Row): number | undefined => {
      if (conflict && marksConflict(row)) return undefined;
      if (!value) return row.line;
      const cell = cellOf(row, value);
      return isX(cell) ? undefined : scale.read(cell, row.line, value);
    };
    const units = sheet.columns.find(
      (column) =>
        UNITS.test(column.words) && meaning === 'values' && column !== value && column !== good,
    );
    const cells = new GoodsCells(sheet, book, good, meaning);
    const offers: Offer[][] = [];
    const entries = (sheet.options.keepLast ? inOrderOfTime(sheet, rows) : rows).map((entry) => {
      const { bidder, row } = entry;
      // A name alone is a bidder who wants nothing.
      if (answers.every((column) => !cellOf(row, column))) return entry;
      if (!isPlain && cellOf(row, good) && isBlank(cellOf(row, good))) return entry;
      const set = cells.read(cellOf(row, good), row.line, units && cellOf(row, units));
      const offer = { set, number: numberIn(row), isBarred: marksConflict(row), line: row.line };
      (offers[bidder] ??= []).push(offer);
      return { bidder, row, goods: set.goods };
    });
    enterOffers(sheet, book, offers, meaning);
    // Nobody writes a row for a rank of 0, unless it is the best.
    const zeros = offers.map((hers) => hers.filter(({ number }) => number === 0).length);
    const zero = zeros.every((count) => count === 1) ? 'best' : undefined;
    return {
      layout: `a row for each bid (${labelsOf(answers)})${cells.hasUnits ? ', with quantities' : ''}`,
      bidders: bidders.description,
      choices: meaning === 'ranks' ? [] : undefined,
      scale: value
        ? { ...scale, zero }
        : { meaning, description: 'names of goods, and an earlier row is better' },
      used: [...bidder, ...answers, ...[conflict, units].filter((column) => column !== undefined)],
      entries,
      answers:
        units || cells.hasUnits ? undefined : { form: 'rows', good, value, scale, marksConflict },
    };
  },
};
