// What one cell can say about a good.
import { quoted } from '../../market/validation/errors.js';
import { isNumeric, type Row, type Table } from './table.js';
import { CHOICE, plainWords, positionOf } from './vocabulary.js';

/** Levels from the best, each with its spellings. The last level is worth nothing. */
type WordScale = readonly (readonly string[])[];

const scale = (...levels: string[]): WordScale => levels.map((level) => level.split('|'));

export const WORD_SCALES = [
  scale(
    'yes|y|x|✓|✔|true|want|preferred|i want to review|ja|oui',
    'maybe|m|if need be|if needed|can|ok|available|available but not preferred|acceptable|i can review',
    'no|n|false|cannot|unavailable|not available|unacceptable|i cannot review|nein|non',
  ),
  // Microsoft CMT's bids, then OpenReview's.
  scale('eager', 'willing', 'in a pinch', 'not willing'),
  scale('very high', 'high', 'neutral|medium', 'low', 'very low'),
  scale('very interested', 'interested', 'somewhat interested', 'not interested'),
];
const KNOWN_WORDS = new Set(WORD_SCALES.flat(2));

export function wordIn(cell: string): string {
  return cell
    .toLowerCase()
    .replace(/[\s_]+/g, ' ')
    .replace(/^\d - (?=eager|in a pinch|(not )?willing)/, '');
}

/** Says in words what an empty cell says. */
export function isNoAnswer(cell: string): boolean {
  return /^([-–—]*|none|conflict( of interest)?|coi|unranked|unrated|no (\w+ )?(bid|choice|preference|answer)|not (ranked|entered|answered yet)|\(blank\))$/i.test(
    cell,
  );
}

/** Also "n/a" and the like, which among values may stand for a number that was lost. */
export function isBlank(cell: string): boolean {
  return isNoAnswer(cell) || /^(n\/a|n\.a\.|not applicable|nan|null)$/i.test(cell) || cell === 'NA';
}

export function isConflict(cell: string): boolean {
  return /^(conflict( of interest)?|coi)$/i.test(cell);
}

/** Stands for a formula whose result the workbook does not hold. */
export const UNCALCULATED = '#UNCALCULATED!';

export function isSpreadsheetError(cell: string): boolean {
  return cell[0] === '#' && /^#(N\/A|NV|[A-Z/0_]+[!?]|##+)$/.test(cell);
}

/** Looks in the given columns, or in all. */
export function refuseErrors(
  { source }: Table,
  rows: readonly Row[],
  columns?: readonly { at: number }[],
): void {
  const wanted = columns && new Set(columns.map(({ at }) => at));
  for (const { cells, line } of rows) {
    const at = cells.findIndex((cell, at) => isSpreadsheetError(cell) && (wanted?.has(at) ?? true));
    if (at < 0) continue;
    const mend =
      cells[at] === UNCALCULATED
        ? 'open and save the workbook, so that its formulas get results'
        : 'mend it';
    const advice = `${mend}, or give --errors empty to read errors as empty cells`;
    source.fail(`${quoted(cells[at]!)} in column ${at + 1} is an error; ${advice}`, line);
  }
}

const CARDINAL = /^(\d+|one|two|three|four|five|six|seven|eight|nine|ten)$/;

/** The rank in `2nd`, `Second choice`, `Choice 2` or `#2`. */
export function ordinalIn(cell: string): number | undefined {
  if (cell.length > 60 || isNumeric(cell)) return undefined;
  const words = plainWords(cell.replace(/\([^()]*\)$/, '')).split(' ');
  const rest = words.filter((word) => !CHOICE.test(word));
  const isBareNumber = words.length === 1 && CARDINAL.test(words[0]!) && !cell.startsWith('#');
  return rest.length === 1 && !isBareNumber ? positionOf(rest[0]!) : undefined;
}

const LABELLED =
  /^(\d+) ?[-–=:(].{0,30}\b(most|least|best|worst|top|first|last|high|low|prefer|interest|favou?r|not|very|neutral)/i;

/** `1 (most preferred)` as `1`. */
export function withoutLabel(cell: string): string {
  return LABELLED.exec(cell)?.[1] ?? cell;
}

/** A single letter such as X or Y may as well name a good. */
export function isBidWord(cell: string): boolean {
  return cell.length > 1 && kindOf(cell) === 'words';
}

export type CellKind = 'numbers' | 'ordinals' | 'words' | 'text' | 'empty';

export function kindOf(cell: string, ownWords?: readonly string[]): CellKind {
  if (!ownWords && isNumeric(cell)) return 'numbers';
  const word = wordIn(cell);
  if (KNOWN_WORDS.has(word) || ownWords?.some((own) => wordIn(own) === word)) return 'words';
  if (isNumeric(withoutLabel(cell))) return 'numbers';
  if (isBlank(cell) || isSpreadsheetError(cell)) return 'empty';
  // An amount is refused where it stands, and not skipped with its column.
  if (/^[-\d.,\s]*[\p{Sc}%][-\d.,\s]*$/u.test(cell)) return 'numbers';
  return ordinalIn(cell) === undefined ? 'text' : 'ordinals';
}
