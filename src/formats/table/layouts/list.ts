// A list in one cell, as forms write a ranking or ticked boxes: `kilns;looms;maps;`.
import { isSpreadsheetNumber } from '../../numbers.js';
import { separatorIn, splitList } from '../cells.js';
import { cellOf, isForm, labelOf, type Column } from '../columns.js';
import { mayRunBackwards } from '../legends.js';
import { SAMPLE_ROWS } from '../meaning.js';
import { folded } from '../names.js';
import { BidderColumns, nameColumns } from '../bidder-columns.js';
import type { Sheet } from '../sheet.js';
import { CHOICE, GOOD, MENTIONS_GOOD, containing } from '../vocabulary.js';
import { IN_ORDER, type Layout } from './layout.js';

const asksForChoices = ({ words }: Column): boolean =>
  CHOICE.test(words) || /\b(order|list)\b|^1st$/.test(words);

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

/** "Any other preferences?" is often left empty and seldom answered alike, unlike the question about the goods. */
function checkRemarks(sheet: Sheet, column: Column, cells: readonly string[]): void {
  if (sheet.stated('good') || typeof sheet.options.supply === 'string') return;
  if (MENTIONS_GOOD.test(column.words) || cells.length * 4 > sheet.body.length * 3) return;
  const names = cells.flatMap((cell) => splitList(cell).map(folded));
  if (new Set(names).size * 4 <= names.length * 3) return;
  const rival = candidatesIn(sheet).find(
    ({ kind, words }) => kind === 'text' && MENTIONS_GOOD.test(words),
  );
  if (!rival) return;
  const label = labelOf(column);
  sheet.fail(
    `${label} may hold remarks, and ${labelOf(rival)} the choices; give --skip ${label} if so, or else --good-column ${label}`,
  );
}

const TICKED = containing(
  'tick|check|all that|(select|choose|pick|mark) (all|any|every)|any order|no order|available|availability',
);
const ORDERED = containing('rank\\w*|order\\w*|(best|favou?rite|preferred) first|first choice|1st');
const TICKS = { meaning: 'words', description: 'ticked boxes, each worth 1', scores: [1] } as const;

/** Whether two lists put a pair in different orders. Ticked boxes never do: they keep the form's. */
function disagree(lists: readonly string[][]): boolean {
  const pairs = new Set<string>();
  for (const names of lists) {
    for (const [at, name] of names.slice(0, 20).entries())
      for (const earlier of names.slice(0, at))
        if (pairs.add(`${earlier}\n${name}`).has(`${name}\n${earlier}`)) return true;
  }
  return false;
}

function areTicks(
  sheet: Sheet,
  column: Column,
  cells: readonly string[],
  separator?: string,
): boolean {
  const { options, allColumns } = sheet;
  const lists = cells
    .slice(0, SAMPLE_ROWS)
    .map((cell) => splitList(cell, separator ?? '').map(folded));
  if (options.cells) return options.cells === 'ticks';
  if (mayRunBackwards(column.header))
    sheet.fail(
      `${labelOf(column)} may run from worst to best; turn the lists round if so, and give --cells ranks`,
    );
  if (options.scores || separator === '>' || lists.every(({ length }) => length < 2)) return false;
  if (TICKED.test(column.words) && !/\brank/.test(column.words)) return true;
  if (ORDERED.test(column.words) || options.layout || cells.some((cell) => /^1[.)]\s/.test(cell)))
    return false;
  const isShuffled = disagree(lists);
  // A form's ranking question makes everybody order all the goods.
  const areWhole = new Set(lists.flat()).size === Math.min(...lists.map(({ length }) => length));
  if (asksForChoices(column) ? isShuffled || !isForm(allColumns) : isShuffled && areWhole)
    return false;
  if (isForm(allColumns) && !asksForChoices(column) && !isShuffled && !areWhole) return true;
  return sheet.fail(
    `${labelOf(column)} may hold rankings or ticked boxes; give --cells ranks if the first is best, or --cells ticks if all count alike`,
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
    const bidders = new BidderColumns(sheet, [column]);
    const entries = bidders.oneRowEach(book);
    const cells = body.map((row) => cellOf(row, column)).filter(Boolean);
    checkRemarks(sheet, column, cells);
    const separator =
      options.goodNames === 'whole' || /^(1st|first)( choice)?$/.test(column.words)
        ? undefined
        : separatorOf(cells);
    const isTicked = areTicks(sheet, column, cells, separator);
    for (const entry of entries) {
      // As in `kilns > looms = maps`.
      const tiers = splitList(cellOf(entry.row, column), separator ?? '').map((tier) =>
        separator === '>' ? splitList(tier, '=') : [tier],
      );
      const ranks = tiers.flatMap((tier, rank) => tier.map(() => (isTicked ? 0 : rank)));
      book.choose(entry, tiers.flat(), ranks);
    }
    const isSplit = separator && cells.some((cell) => cell.includes(separator));
    const split = isSplit ? `, split at ${JSON.stringify(separator)}` : '';
    return {
      layout: `a list in one cell (${labelOf(column)}${split})`,
      bidders: bidders.description,
      scale: isTicked ? TICKS : IN_ORDER,
      choices: [column],
      used: [...bidders.columns, column],
      entries,
      answers: { form: 'list', column, separator },
    };
  },
};
