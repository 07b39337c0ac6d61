// The evidence on which way a table's numbers run.
import { ordinalIn, withoutLabel } from './answers.js';
import type { Column } from './columns.js';
import type { Meaning } from './scale.js';
import type { Sheet } from './sheet.js';
import { plainWords } from './vocabulary.js';

/** Each bidder's cells. */
type Lists = readonly (readonly string[])[];

export const SAMPLE_ROWS = 2000;

export function rowLists({ body }: Sheet, columns: readonly Column[]): Lists {
  const wanted = new Set(columns.map(({ at }) => at));
  return body.slice(0, SAMPLE_ROWS).map(({ cells }) => cells.filter((_, at) => wanted.has(at)));
}

export function columnLists(columns: readonly Column[]): Lists {
  return columns.map(({ sample }) => sample);
}

const BEST = '(most|best|highest|top|first|favou?rite|very)';
const WORST = '(least|worst|lowest|last)';
const IS = '(is |being |for |as |means )?(the |your |my )?';

/** What a legend such as "1 = most preferred" or "5 (best)" says. */
export function meaningInLegend(text: string): Meaning | undefined {
  const words = plainWords(text);
  const says = (number: string, end: string): boolean =>
    new RegExp(`\\b${number} ${IS}${end}\\b`).test(words);
  if (says('1', BEST)) return 'ranks';
  if (says('[01]', `(${WORST}|not)`) || says('([2-9]|\\d\\d+)', BEST)) return 'values';
  return says('([2-9]|\\d\\d+)', WORST) ? 'ranks' : undefined;
}

const isWordy = ({ kind, sample }: Column): boolean =>
  kind === 'text' && !sample.some((cell) => /\d/.test(cell));

/** What a flag or the cells themselves settle. Plain numbers settle nothing. */
export function evidentMeaning(
  { options }: Sheet,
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
  if (options.cells) return options.cells;
  if (kinds.has('ordinals')) return 'ranks';
  const labelled = columns.flatMap(({ sample }) =>
    sample.filter((cell) => withoutLabel(cell) !== cell),
  );
  return [...new Set(labelled)].sort().map(meaningInLegend).find(Boolean);
}

/** Whether nearly all lists count 1, 2, 3 in some order. A few slips are usual in a real class. */
export function lookLikeRanks(lists: Lists, { withTies = false } = {}): boolean {
  const sorted = lists
    .map((cells) =>
      cells
        .map((cell) => ordinalIn(cell) ?? Number(cell))
        .filter(Boolean)
        .sort((a, b) => a - b),
    )
    .filter((numbers) => numbers.length > 0);
  const counts = (numbers: number[]): boolean => numbers.every((number, at) => number === at + 1);
  const countsWithTies = (numbers: number[]): boolean =>
    numbers.every((number, at) =>
      [at + 1, numbers[at - 1], (numbers[at - 1] ?? 0) + 1].includes(number),
    );
  return (
    sorted.some((numbers) => numbers.length > 1 && counts(numbers)) &&
    sorted.filter(withTies ? countsWithTies : counts).length >= 0.75 * sorted.length
  );
}

/** For numbers under a header that could mean either, such as "preference". */
export function guessMeaning({ source }: Sheet, lists: Lists): Meaning {
  if (lookLikeRanks(lists)) {
    source.warn(
      'the numbers count 1, 2, 3…, so they were read as ranks; if higher is better, give --cells values',
    );
    return 'ranks';
  }
  // No rank is negative.
  if (!lists.some((cells) => cells.some((cell) => Number(cell) < 0))) {
    source.warn(
      'nothing says which way the numbers run, so they were read as values; if 1 is best, give --cells ranks',
    );
  }
  return 'values';
}

/** For numbers that are values unless the user says otherwise. */
export function warnIfRanks({ source }: Sheet, lists: Lists, each: string): boolean {
  const looksSo = lookLikeRanks(lists, { withTies: true });
  if (looksSo) {
    source.warn(
      `the numbers ${each} look like ranks, but were read as values, so 1 is the worst; if 1 is best, give --cells ranks`,
    );
  }
  return looksSo;
}
