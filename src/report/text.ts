// The small words and shapes that every view is made of.
import stringWidth from 'string-width';
import type { Estimate } from '../market/chance/expectation.js';
import type { VerifierSettings } from '../market/scenario/scenario.js';
import { counted, withCommas } from '../market/validation/errors.js';
import type { NamedBid } from '../market/validation/fields.js';

// Messages about input need these too, so they are defined in that layer.
export { counted, inWords, withCommas } from '../market/validation/errors.js';

// Controls, and the marks that reverse text or break lines.
const UNSAFE = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** A user's text on one line, with nothing that a terminal would obey. */
export function printable(text: string): string {
  return text.replace(UNSAFE, escaped);
}

/** The same for a whole output. JSON and YAML read the escapes back as they were. */
export function printableLines(text: string): string {
  return text.replace(UNSAFE, (character) =>
    '\n\t'.includes(character) ? character : escaped(character),
  );
}

/** 17 digits print a double exactly, for where a tie or a near-tie is the point. */
export const EXACT = 17;

export function figure(value: number, digits = 7): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? '?' : value > 0 ? '∞' : '-∞';
  const isWhole = Number.isInteger(value) && Math.abs(value) < 10 ** (digits + 3);
  const rounded = digits === EXACT || isWhole ? value : Number(value.toPrecision(digits));
  return Math.abs(rounded) >= 10 ** (digits + 3) ? rounded.toExponential() : String(rounded + 0);
}

export function signed(value: number, digits?: number): string {
  return `${value > 0 ? '+' : ''}${figure(value, digits)}`;
}

export function ordinal(place: number): string {
  const isTeen = Math.floor(place / 10) % 10 === 1;
  return `${place}${(!isTeen && ['st', 'nd', 'rd'][(place % 10) - 1]) || 'th'}`;
}

/** "ana, bo, cy and 4 more" */
export function someOf(names: readonly string[], most = 3, link = ', '): string {
  const extra = names.length - most;
  return names.slice(0, most).join(link) + (extra > 0 ? ` and ${withCommas(extra)} more` : '');
}

export function percent(share: number): string {
  return `${figure(share * 100, 4)}%`;
}

export function estimateText(
  { value, interval }: Estimate,
  show: (n: number) => string = figure,
): string {
  return interval
    ? `${show(value)} (95%: ${show(interval[0])} to ${show(interval[1])})`
    : show(value);
}

/** "{gpu ×8, disk}" */
export function setText(goods: readonly string[], units?: readonly number[]): string {
  const parts = goods.map((name, at) => (units && units[at]! > 1 ? `${name} ×${units[at]}` : name));
  return `{${parts.map(printable).join(', ')}}`;
}

export function bidText({ goods, units, value }: NamedBid, digits?: number): string {
  return `${setText(goods, units)}: ${figure(value, digits)}`;
}

export function bidsText(bids: readonly NamedBid[], digits?: number): string {
  return bids.map((bid) => bidText(bid, digits)).join('  ') || 'nothing';
}

export function rankingText(bids: readonly NamedBid[]): string {
  const parts = bids.map(({ goods, value }, at) => {
    const link = at === 0 ? '' : value === bids[at - 1]!.value ? ' = ' : ' > ';
    return link + printable(goods[0]!);
  });
  return parts.join('') || 'nothing';
}

export function verifierText(verifier: VerifierSettings): string {
  const { mode, inspect, fine, ban, patience, noise, tolerance, checks, target, external } =
    verifier;
  if (mode === 'none') return 'verifier none';
  const parts = [
    inspect < 1 && `inspect ${percent(inspect)}`,
    checks !== undefined &&
      `${counted(checks, 'check')} a round${target && target !== 'random' ? `, ${target} first` : ''}`,
    noise && `noise ±${percent(noise)}`,
    tolerance && `tolerance ${percent(tolerance)}`,
    external !== undefined && `policy ${printable(external)}`,
    fine > 0 && `fine ${figure(fine)}`,
    ban === 'forever' ? 'ban forever' : ban === 0 ? 'no ban' : `ban ${counted(ban, 'round')}`,
    patience !== undefined && `patience ${figure(patience)}`,
  ];
  return `verifier ${mode} (${parts.filter(Boolean).join(', ')})`;
}

// Latin, Greek and Cyrillic letters, and our own signs and bars. Measuring any other text loads
// tables that cost more than a small command does.
const ONE_CELL_EACH = /^[ -~¡-¬®-ɏΑ-ΡΣ-ωА-я–—‘’“”…→−√∞≤≥─-▟]*$/;

export function widthOf(text: string): number {
  return ONE_CELL_EACH.test(text) ? text.length : stringWidth(text);
}

export function aligned(text: string, width: number, align: 'left' | 'right' = 'left'): string {
  const gap = ' '.repeat(Math.max(0, width - widthOf(text)));
  return align === 'left' ? text + gap : gap + text;
}

/** Breaks prose at spaces. */
export function wrapped(text: string, width = 79): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const last = lines.at(-1);
    if (last !== undefined && widthOf(last) + 1 + widthOf(word) <= width)
      lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** One that does not apply is left out. */
export type Sentence = string | false | undefined;

export function sentences(...parts: readonly Sentence[]): string {
  return parts.filter(Boolean).join(' ');
}

export function prose(...parts: readonly Sentence[]): string {
  return wrapped(sentences(...parts)).join('\n');
}

export function bar(share: number, width: number): string {
  const eighths = Math.round(Math.min(1, Math.max(0, share)) * width * 8);
  return '█'.repeat(eighths >> 3) + (eighths % 8 > 0 ? ' ▏▎▍▌▋▊▉'[eighths % 8]! : '');
}

/** One argument of a command that the reader may paste into a shell. */
export function shellWord(text: string): string {
  return /^[\w./:=,%+@-]+$/.test(text) ? text : `'${printable(text).replaceAll("'", `'\\''`)}'`;
}

export function duration(seconds: number): string {
  if (seconds < 100) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
