// Styled text that is measured in terminal cells.
import { printable, widthOf } from '../../report/text.js';

// The codes that turn each style on and off. Yellow, blue, black and white vanish on some themes.
const STYLES = {
  plain: undefined,
  faint: [2, 22],
  strong: [1, 22],
  accent: [36, 39],
  good: [32, 39],
  bad: [31, 39],
  loss: [35, 39],
  selected: [7, 27],
} as const;

export type TextStyle = keyof typeof STYLES;

interface StyledText {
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

/** As the terminal takes it. */
export function styled(spans: Line): string {
  const hasColour = !process.env.NO_COLOR;
  return spans
    .map(({ text, tone }, at) => {
      const style = hasColour && STYLES[tone];
      if (!style) return text;
      const on = spans[at - 1]?.tone === tone ? '' : `\x1b[${style[0]}m`;
      const off = spans[at + 1]?.tone === tone ? '' : `\x1b[${style[1]}m`;
      return on + text + off;
    })
    .join('');
}
