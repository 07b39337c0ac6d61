// A screen as plain data. The views make it, and Ink draws it.
import type { Line, Piece } from './line.js';

export interface Dimensions {
  readonly width: number;
  readonly height: number;
}

export interface Panel extends Dimensions {
  readonly kind: 'panel';
  readonly title: Piece;
  /** At the right end of the bottom border. */
  readonly note?: Piece;
  readonly isFocused?: boolean;
  readonly lines: readonly Line[];
}

export type Region =
  | Panel
  | ({ readonly kind: 'text'; readonly lines: readonly Line[] } & Dimensions)
  | { readonly kind: 'row' | 'column'; readonly parts: readonly Region[] };

/** The room within a panel's border and padding. */
export function inside({ width, height }: Dimensions): Dimensions {
  return { width: width - 4, height: height - 2 };
}

export function panel(
  title: Piece,
  { width, height }: Dimensions,
  lines: readonly Line[],
  extras: Pick<Panel, 'note' | 'isFocused'> = {},
): Panel {
  return { kind: 'panel', title, width, height, lines, ...extras };
}

export function text(lines: readonly Line[], width: number, height = lines.length): Region {
  return { kind: 'text', lines, width, height };
}

export function row(...parts: readonly (Region | false)[]): Region {
  return { kind: 'row', parts: parts.filter((part) => part !== false) };
}

export function column(...parts: readonly (Region | false)[]): Region {
  return { kind: 'column', parts: parts.filter((part) => part !== false) };
}

/** A left part of this width, and the rest. */
export function splitAcross({ width, height }: Dimensions, left: number): [Dimensions, Dimensions] {
  const first = Math.round(left);
  return [
    { width: first, height },
    { width: width - first, height },
  ];
}

/** A top part of this height, and the rest. */
export function splitDown({ width, height }: Dimensions, top: number): [Dimensions, Dimensions] {
  const first = Math.round(top);
  return [
    { width, height: first },
    { width, height: height - first },
  ];
}
