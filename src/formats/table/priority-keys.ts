// What a column of priorities says: which end comes first, and each cell's place on the way.
import { quoted } from '../../market/validation/errors.js';
import { PERCENT, SpreadsheetNumbers } from '../numbers.js';
import { isBlank, isConflict, ordinalIn } from './answers.js';
import { labelOf, type Column } from './columns.js';
import { mayRunBackwards, meaningInLegend } from './legends.js';
import type { TableOptions } from './options.js';
import type { CellAtLine, Table } from './table.js';
import { isTime, readTimes } from './times.js';
import { EITHER_FIRST, HIGH_FIRST, LOW_FIRST } from './vocabulary.js';

/** As in `grade:high`. */
export function withDirection(text: string): { name: string; highFirst?: boolean } {
  const [, name, end] = /^(.*?)(?::(high|low))?$/is.exec(text)!;
  return { name: name!, highFirst: end ? end.toLowerCase() === 'high' : undefined };
}

export function firstEnd(highFirst: boolean): string {
  return `${highFirst ? 'highest' : 'lowest'} first`;
}

/** Undefined if neither the cells nor the header say, or if the header says both. */
export function isHighFirst({ header, words, kind, sample }: Column): boolean | undefined {
  const legend = meaningInLegend(header);
  if (legend) return legend === 'values';
  if (kind === 'ordinals' || sample.some(isTime)) return false;
  if (EITHER_FIRST.test(words) || mayRunBackwards(header)) return undefined;
  if (/\brank(ing)?\b/.test(words)) return false;
  const high = HIGH_FIRST.test(words);
  return high === LOW_FIRST.test(words) ? undefined : high;
}

export function askDirection(column: Column, argument: string): string {
  return `nothing says whether a high or a low ${labelOf(column)} comes first; give ${argument}:high or ${argument}:low`;
}

/** An empty priority comes last, but "conflict" says more than that. */
export function refuseConflict({ source }: Table, { cell, line }: CellAtLine): void {
  if (!isConflict(cell)) return;
  source.fail(
    'a conflict bars a bidder, which a priority cannot do; list her and the good in a file for --barred, and empty this cell',
    line,
  );
}

/** The lowest key comes first, and a cell with no answer last. */
export function keysOf(
  cells: readonly CellAtLine[],
  highFirst: boolean,
  table: Table,
  options: TableOptions,
): number[] {
  const { source, delimiter } = table;
  for (const each of cells) refuseConflict(table, each);
  const filled = cells.filter(({ cell }) => !isBlank(cell));
  const first = filled[0]?.cell ?? '';
  const texts = filled.map(({ cell }) => cell);
  const numbers = new SpreadsheetNumbers(texts, source, delimiter, options.decimal);
  const numberIn = ({ cell, line }: CellAtLine): number => {
    if (PERCENT.test(cell) !== PERCENT.test(first))
      source.fail(`of ${quoted(first)} and ${quoted(cell)}, only one is a percentage`, line);
    if (/^[-−+]?[\d.,][\d.,\s'’]*(e[+-]?\d+|%)?$/i.test(cell))
      return numbers.readSigned(cell, line);
    const advice = 'write a number in its place, with no unit';
    return (
      ordinalIn(cell) ??
      source.fail(`the priority ${quoted(cell)} is not a number or a date; ${advice}`, line)
    );
  };
  const keys = isTime(first) ? readTimes(filled, source, options) : filled.map(numberIn);
  let at = 0;
  return cells.map((each) => (each === filled[at] ? keys[at++]! * (highFirst ? -1 : 1) : Infinity));
}
