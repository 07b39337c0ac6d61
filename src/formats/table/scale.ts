// Whether cells are values, ranks or words, and what each one is worth.
import { range } from '../../market/model/bids.js';
import { bestBy } from '../../market/model/lists.js';
import { quoted } from '../../market/validation/errors.js';
import { decimalFrom } from '../../market/validation/fields.js';
import { PERCENT, SpreadsheetNumbers } from '../numbers.js';
import { WarningTally } from '../source.js';
import { WORD_SCALES, isBlank, isNoAnswer, ordinalIn, withoutLabel, wordIn } from './answers.js';
import type { Column } from './columns.js';
import type { TableOptions } from './options.js';
import type { Sheet } from './sheet.js';
import { isNumeric } from './table.js';

export type Meaning = 'values' | 'ranks' | 'words';

export interface Scale {
  readonly meaning: Meaning;
  /** Says which way is better. */
  readonly description: string;
  /** What each word is worth. */
  readonly scores?: readonly number[];
  /** What a rank of 0 is, if the layout knows. */
  readonly zero?: TableOptions['zero'];
  /** The value or the rank, or undefined for no bid. */
  read(cell: string, line: number, under: Column): number | undefined;
  warn?(): void;
}

function refuse(sheet: Sheet, cell: string, line: number, under: Column, expected: string): never {
  const place = under.header ? ` under ${quoted(under.header)}` : '';
  const advice =
    'mend the cell, leave its column out with --skip, or say what the table is with --layout';
  return sheet.source.fail(`${quoted(cell)}${place} is not ${expected}; ${advice}`, line);
}

function valueScale(sheet: Sheet, columns: readonly Column[], isStrict: boolean): Scale {
  const { source, table, options, body } = sheet;
  const wanted = new Set(columns.map(({ at }) => at));
  function* cellsIn(): Generator<string> {
    for (const { cells } of body) yield* cells.filter((cell, at) => cell && wanted.has(at));
  }
  const numbers = new SpreadsheetNumbers(cellsIn(), source, table.delimiter, options.decimal);
  const negatives = new WarningTally(source);
  return {
    meaning: 'values',
    description: 'values, and higher is better',
    read(cell, line, under) {
      if (isStrict) return numbers.read(cell, line);
      const text = withoutLabel(cell);
      if (!isNumeric(text.replace(PERCENT, '')))
        return isNoAnswer(cell) ? undefined : refuse(sheet, cell, line, under, 'a number');
      if (!/^-[\d.,]*[1-9]/.test(text)) return numbers.read(text, line);
      negatives.add(`the negative preference ${quoted(cell)} was read as no bid`, line);
      return undefined;
    },
    warn: () => negatives.warn(),
  };
}

function rankScale(sheet: Sheet): Scale {
  return {
    meaning: 'ranks',
    description: `ranks, and ${sheet.options.zero === 'best' ? 0 : 1} is best`,
    read(cell, line, under) {
      const number = decimalFrom(withoutLabel(cell).replace(/,(?=\d\d?$)/, '.'));
      // Tied ranks are often averaged.
      if (number >= 0 && Number.isInteger(2 * number) && !/\.\d{3}$/.test(cell)) return number;
      if (isBlank(cell) || /^(no|-1|-99)$/i.test(cell)) return undefined;
      return ordinalIn(cell) ?? refuse(sheet, cell, line, under, 'a rank, such as 2 or 2nd');
    },
  };
}

function wordScale(sheet: Sheet, columns: readonly Column[]): Scale {
  const { words, scores: stated } = sheet.options;
  const seen = new Set(columns.flatMap(({ sample }) => sample.map(wordIn)));
  const likeliest = bestBy(
    WORD_SCALES,
    (each) => each.flat().filter((word) => seen.has(word)).length,
  );
  const levels = words?.map((word) => [wordIn(word)]) ?? likeliest ?? WORD_SCALES[0]!;
  const scores = stated ?? range(levels.length).map((at) => Math.max(levels.length - 1, 1) - at);
  if (scores.length < levels.length - 1)
    sheet.source.fail(
      `--scores gives ${scores.length} scores for ${levels.length} answers; give one for each`,
    );
  const worth = new Map(
    levels.flatMap((level, at) => level.map((word) => [word, scores[at] ?? 0])),
  );
  const shown = levels.map((level) => level.find((word) => seen.has(word)) ?? level[0]!);
  return {
    meaning: 'words',
    description: `words: ${shown.map((word) => `${word} is ${worth.get(word)}`).join(', ')}, and a conflict is no bid`,
    scores,
    read(cell, line) {
      const value = worth.get(wordIn(cell));
      if (value !== undefined || isBlank(cell)) return value || undefined;
      const advice = 'list the table’s own words, best first, with --words';
      return sheet.source.fail(
        `${quoted(cell)} is not one of ${shown.join(', ')} and conflict; ${advice}`,
        line,
      );
    },
  };
}

/** With `isStrict`, a value that is missing or negative is a fault, and not a way to say no. */
export function scaleOf(
  meaning: Meaning,
  sheet: Sheet,
  columns: readonly Column[],
  isStrict = false,
): Scale {
  if (meaning === 'values') return valueScale(sheet, columns, isStrict);
  return meaning === 'ranks' ? rankScale(sheet) : wordScale(sheet, columns);
}
