// A list in one cell, as Microsoft Forms writes a ranking: `kilns;looms;maps;`.
import { isSpreadsheetNumber } from '../../numbers.js';
import { separatorIn, splitList } from '../cells.js';
import { cellOf, labelOf, type Column } from '../columns.js';
import { nameColumns } from '../name-columns.js';
import { Roster } from '../roster.js';
import type { Sheet } from '../sheet.js';
import { CHOICE, GOOD, MENTIONS_GOOD } from '../vocabulary.js';
import { IN_ORDER, enterChoices, type Layout } from './layout.js';

const asksForChoices = ({ words }: Column): boolean =>
  CHOICE.test(words) || /\b(order|list)\b/.test(words);

/** Spaces separate only codes and numbers, or words that recur in another order. */
function separatorOf(cells: readonly string[]): string | undefined {
  const mark = separatorIn(cells);
  if (mark) return mark;
  const lists = cells.map((cell) => cell.split(/\s+/));
  const firsts = new Set(lists.map(([first]) => first));
  const areCodes = lists.flat().every((word) => /\d/.test(word));
  const moves = lists.filter((words) => words.slice(1).some((word) => firsts.has(word)));
  return areCodes || moves.length * 2 >= lists.length ? ' ' : undefined;
}

/** Several names in a cell, some of which other cells have too. */
function holdsLists({ sample }: Column): boolean {
  const separator = separatorOf(sample);
  const names = sample.flatMap((cell) => splitList(cell, separator ?? ''));
  return names.length > sample.length && new Set(names).size < names.length;
}

/** `3,2` may be a number, and stays one. `3,2,1` is none, nor is `101,102,103` under "choices". */
function namesGoods(column: Column, { options }: Sheet): boolean {
  if (column.kind !== 'numbers') return column.kind === 'text';
  const isAsked = asksForChoices(column);
  if (isAsked && /^(1st|first) /.test(column.words)) return true;
  return column.sample.some((cell) => {
    const marks = cell.match(/[, ]+/g)?.length ?? 0;
    if (options.cells === 'ranks' && marks > 0) return isAsked;
    return (
      marks > 0 && /^[\d, ]+$/.test(cell) && ((isAsked && marks > 1) || !isSpreadsheetNumber(cell))
    );
  });
}

function candidatesIn(sheet: Sheet): Column[] {
  const names = nameColumns(sheet);
  return sheet.columns.filter(
    (column) =>
      !names.includes(column) &&
      column.kind !== 'empty' &&
      (!column.role || (column.role === 'detail' && column.kind === 'text')),
  );
}

function listColumn(sheet: Sheet): Column | undefined {
  const candidates = candidatesIn(sheet);
  const named = candidates.filter((column) => namesGoods(column, sheet));
  const lists = named.filter(holdsLists);
  // Beside several columns of answers, text is more likely a remark on a matrix.
  if (candidates.length - named.length > 1) return lists.find(asksForChoices);
  return (
    lists.find(asksForChoices) ??
    named.find(asksForChoices) ??
    lists.find(({ words }) => MENTIONS_GOOD.test(words)) ??
    (candidates.length === 1
      ? (lists[0] ?? named.find(({ words }) => GOOD.test(words)))
      : undefined)
  );
}

export const list: Layout = {
  accepts: 'a list of choices in one cell, which --good-column may name',

  fits: (sheet) => (sheet.stated('good') ?? listColumn(sheet)) !== undefined && !sheet.options.rows,

  read(sheet, book) {
    const { source, options, body } = sheet;
    const column =
      sheet.stated('good') ??
      listColumn(sheet) ??
      candidatesIn(sheet).find(asksForChoices) ??
      candidatesIn(sheet)[0] ??
      source.fail('no column is left for the lists; name one with --good-column');
    const roster = new Roster(sheet, [column]);
    const entries = roster.oneRowEach();
    const cells = body.map((row) => cellOf(row, column)).filter(Boolean);
    const separator = options.goodNames === 'whole' ? undefined : separatorOf(cells);
    for (const entry of entries) {
      // As in `kilns > looms = maps`.
      const tiers = splitList(cellOf(entry.row, column), separator ?? '').map((tier) =>
        separator === '>' ? splitList(tier, '=') : [tier],
      );
      enterChoices(
        sheet,
        book,
        entry,
        tiers.flat(),
        tiers.flatMap((tier, rank) => tier.map(() => rank)),
      );
    }
    const longest = cells.reduce(
      (most, cell) => Math.max(most, separator ? cell.split(separator).length : 1),
      0,
    );
    if (longest > 1 && !asksForChoices(column) && !options.scores && !options.layout) {
      const equal = new Array<number>(Math.min(longest, 20)).fill(1).join();
      source.warn(
        `${labelOf(column)} was read as a ranking; if it holds ticked boxes, in no order, give --scores ${equal}`,
      );
    }
    const split = longest > 1 ? `, split at ${JSON.stringify(separator)}` : '';
    return {
      layout: `a list in one cell (${labelOf(column)}${split})`,
      bidders: roster.description,
      scale: IN_ORDER,
      used: [...roster.columns, column],
      entries,
    };
  },
};
