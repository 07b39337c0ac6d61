// Styled text that is measured in terminal cells.
import { figure, printable, widthOf } from '../../report/text.js';

export type TextStyle =
  'plain' | 'faint' | 'strong' | 'accent' | 'good' | 'bad' | 'loss' | 'selected';

export interface StyledText {
  readonly text: string;
  readonly tone: TextStyle;
}

export type Line = readonly StyledText[];
export type Piece = string | Line | false | undefined;

// Asking for a text's width is slow, and the screen's own symbols each take one cell.
const NARROW = /^[ -~·×’…←-↓\u2500-\u259f▸◂▲▼●○]*$/;
const graphemes = new Intl.Segmenter();

function cellsIn(text: string): number {
  return NARROW.test(text) ? text.length : widthOf(text);
}

/** Every span is made here, so no control character in a name can reach the terminal. */
export function toned(tone: TextStyle, text: string): Line {
  return [{ text: printable(text), tone }];
}

export const faint = (text: string): Line => toned('faint', text);
export const strong = (text: string): Line => toned('strong', text);

export function line(...pieces: readonly Piece[]): Line {
  const spans: StyledText[] = [];
  for (const piece of pieces) {
    if (piece) spans.push(...(typeof piece === 'string' ? toned('plain', piece) : piece));
  }
  return spans;
}

export function joined(pieces: readonly Piece[], gap: Piece): Line {
  return line(...pieces.filter(Boolean).map((piece, at) => line(at > 0 && gap, piece)));
}

export function lengthOf(piece: Piece): number {
  return line(piece).reduce((cells, { text }) => cells + cellsIn(text), 0);
}

function startOf(text: string, cells: number): string {
  if (NARROW.test(text)) return text.slice(0, cells);
  let start = '';
  for (const { segment } of graphemes.segment(text)) {
    if ((cells -= cellsIn(segment)) < 0) break;
    start += segment;
  }
  return start;
}

export function clipped(piece: Piece, width: number): Line {
  const whole = line(piece);
  if (lengthOf(whole) <= width) return whole;
  const spans: StyledText[] = [];
  let room = width - 1;
  for (const { text, tone } of whole) {
    if (room < 0) break;
    const cells = cellsIn(text);
    spans.push({ tone, text: cells <= room ? text : `${startOf(text, room)}…` });
    room -= cells;
  }
  return spans;
}

/** Exactly `width` cells. */
export function cell(piece: Piece, width: number, align: 'left' | 'right' = 'left'): Line {
  const text = clipped(piece, width);
  const gap = ' '.repeat(Math.max(0, width - lengthOf(text)));
  return align === 'left' ? line(text, gap) : line(gap, text);
}

/** One piece at each end. The left one gives way. */
export function spread(left: Piece, right: Piece, width: number): Line {
  return line(cell(left, width - lengthOf(right) - 1), ' ', right);
}

export function widest(pieces: readonly Piece[], least: number, most: number): number {
  return Math.min(
    most,
    pieces.reduce((cells: number, piece) => Math.max(cells, lengthOf(piece)), least),
  );
}

/** A number with as many digits as fit. A clipped one would read as another number. */
export function fitted(value: number, width = 7, sign = ''): string {
  const lead = value > 0 ? sign : '';
  const forms = [5, 4, 3, 2].map((digits) => lead + figure(value, digits));
  const short = (decimals: number): string => lead + value.toExponential(decimals).replace('+', '');
  return [...forms, short(1)].find((form) => form.length <= width) ?? short(0);
}

export function toneOfGain(gain: number): TextStyle {
  return gain > 0 ? 'good' : gain < 0 ? 'loss' : 'faint';
}

export function gainFigure(gain: number, width = 7): Line {
  return toned(toneOfGain(gain), fitted(gain, width, '+'));
}

export function pointer(isSelected: boolean): Line {
  return isSelected ? toned('accent', '▸ ') : line('  ');
}

/** Where a window of `size` items starts, if it is to hold item `at` near its middle. */
export function windowStart(at: number, size: number, count: number): number {
  return Math.max(0, Math.min(count - size, at - Math.floor(size / 2)));
}

/** As many lines as fit, and then how many did not. */
export function upTo<T>(items: readonly T[], rows: number, lineOf: (item: T) => Line): Line[] {
  if (items.length <= rows) return items.map(lineOf);
  const shown = items.slice(0, Math.max(0, rows - 1));
  return [...shown.map(lineOf), faint(`and ${items.length - shown.length} more`)];
}
