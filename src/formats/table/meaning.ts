// The evidence on which way a table's numbers run.
import { quoted } from '../../market/validation/errors.js';
import { ordinalIn, withoutLabel } from './answers.js';
import type { Column } from './columns.js';
import { meaningInLegend } from './legends.js';
import type { Meaning } from './scale.js';
import type { Sheet } from './sheet.js';

/** Each bidder's cells. */
type Lists = readonly (readonly string[])[];

export const SAMPLE_ROWS = 2000;
const NEARLY_ALL = 0.75;

export function rowLists({ body }: Sheet, columns: readonly Column[]): Lists {
  const wanted = new Set(columns.map(({ at }) => at));
  return body.slice(0, SAMPLE_ROWS).map(({ cells }) => cells.filter((_, at) => wanted.has(at)));
}

export function columnLists(columns: readonly Column[]): Lists {
  return columns.map(({ sample }) => sample);
}

const isWordy = ({ kind, sample }: Column): boolean =>
  kind === 'text' && !sample.some((cell) => /\d/.test(cell));

/** What a flag, the cells themselves or a legend beside the table settle. Plain numbers settle nothing. */
export function evidentMeaning(
  { options, source, titles, footnotes }: Sheet,
  columns: readonly Column[],
): Meaning | undefined {
  const kinds = new Set(columns.map(({ kind }) => kind));
  if (options.words) return 'words';
  if (
    (kinds.has('words') || columns.some(isWordy)) &&
    !kinds.has('numbers') &&
    !kinds.has('ordinals')
  )
    return 'words';
  if (options.cells === 'ticks')
    return source.fail('--cells ticks is for lists in one cell; for numbers, give --cells values');
  if (options.cells) return options.cells;
  if (kinds.has('ordinals')) return 'ranks';
  const labelled = columns.flatMap(({ sample }) =>
    sample.filter((cell) => withoutLabel(cell) !== cell),
  );
  const legends = [...titles, ...footnotes]
    .map(({ cells }) => cells.join(' '))
    .filter((text) => /\d ?(=|is |being |means )/.test(text));
  return [...[...new Set(labelled)].sort(), ...legends].map(meaningInLegend).find(Boolean);
}

/** Each list's numbers above 0, from the lowest. */
function numbersIn(lists: Lists): number[][] {
  return lists
    .map((cells) =>
      cells
        .map((cell) => ordinalIn(cell) ?? Number(cell.replace(',', '.')))
        .filter(Boolean)
        .sort((a, b) => a - b),
    )
    .filter((numbers) => numbers.length > 0);
}

/** Whether nearly all lists count 1, 2, 3 in some order. A few slips are usual in a real class. */
export function lookLikeRanks(lists: Lists): boolean {
  const sorted = numbersIn(lists);
  const counting = sorted.filter((numbers) => numbers.every((number, at) => number === at + 1));
  return counting.some(({ length }) => length > 1) && counting.length >= NEARLY_ALL * sorted.length;
}

/**
 * Ranks may tie or leave gaps, and 99 may stand for "last". But they start at 1, and nearly all stay
 * among the goods: a few reach further once a good has been struck off.
 */
export function couldBeRanks(lists: Lists, goods: number): boolean {
  const sorted = numbersIn(lists);
  const isPosition = (number: number): boolean => number >= 1 && Number.isInteger(2 * number);
  const isRank = (number: number): boolean => number <= goods && isPosition(number);
  const [all, starting] = [sorted.flat(), sorted.filter(([least]) => least === 1)];
  if (!sorted.some((numbers) => numbers[0] !== numbers.at(-1))) return false;
  const counting = starting.filter((numbers) =>
    numbers.some((number) => number > 1 && isRank(number)),
  );
  const areWithin = all.every(isPosition) && all.filter(isRank).length > NEARLY_ALL * all.length;
  return (starting.length > 0 && areWithin) || counting.length * 2 > sorted.length;
}

export function askMeaning(sheet: Sheet, under?: string): never {
  return sheet.fail(
    `the numbers${under ? ` under ${quoted(under)}` : ''} could be ranks or points; give --cells ranks if 1 is best, or --cells values if the highest is`,
  );
}

/** For a header that could mean either, such as "preference". No rank is negative, or a small fraction. */
export function valuesOrAsk(sheet: Sheet, lists: Lists, under: string): Meaning {
  return numbersIn(lists).some(([least]) => least! < 1) ? 'values' : askMeaning(sheet, under);
}
