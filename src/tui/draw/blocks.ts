// A screen as plain data. The views make it, and Ink draws it.
import type { Line, Piece } from './line.js';

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Panel extends Size {
  readonly kind: 'panel';
  readonly title: Piece;
  /** At the right end of the bottom border. */
  readonly note?: Piece;
  readonly isFocused?: boolean;
  readonly lines: readonly Line[];
}

export type Block =
  | Panel
  | ({ readonly kind: 'text'; readonly lines: readonly Line[] } & Size)
  | { readonly kind: 'row' | 'column'; readonly parts: readonly Block[] };

/** The room within a panel's border and padding. */
export function inside({ width, height }: Size): Size {
  return { width: width - 4, height: height - 2 };
}

export function panel(
  title: Piece,
  { width, height }: Size,
  lines: readonly Line[],
  extras: Pick<Panel, 'note' | 'isFocused'> = {},
): Panel {
  return { kind: 'panel', title, width, height, lines, ...extras };
}

export function text(lines: readonly Line[], width: number, height = lines.length): Block {
  return { kind: 'text', lines, width, height };
}

export function row(...parts: readonly (Block | false)[]): Block {
  return { kind: 'row', parts: parts.filter((part) => part !== false) };
}

export function column(...parts: readonly (Block | false)[]): Block {
  return { kind: 'column', parts: parts.filter((part) => part !== false) };
}

/** A left part of this width, and the rest. */
export function splitAcross({ width, height }: Size, left: number): [Size, Size] {
  const first = Math.round(left);
  return [
    { width: first, height },
    { width: width - first, height },
  ];
}

/** A top part of this height, and the rest. */
export function splitDown({ width, height }: Size, top: number): [Size, Size] {
  const first = Math.round(top);
  return [
    { width, height: first },
    { width, height: height - first },
  ];
}
