// Lists that may be longer than their panel.
import { range } from '../../market/model/bids.js';
import { faint, lengthOf, line, toned, type Line, type Piece } from './line.js';

export function widest(pieces: readonly Piece[], least: number, most: number): number {
  return Math.min(
    most,
    pieces.reduce((cells: number, piece) => Math.max(cells, lengthOf(piece)), least),
  );
}

export function pointer(isSelected: boolean): Line {
  return isSelected ? toned('accent', '▸ ') : line('  ');
}

/** The indices of the `size` items in view, of `count`, when item `at` is kept near the middle. */
export function inView(at: number, size: number, count: number): number[] {
  const first = Math.max(0, Math.min(count - size, at - Math.floor(size / 2)));
  return range(Math.min(size, count)).map((offset) => first + offset);
}

/** As many lines as fit, and then how many did not. */
export function upTo<T>(items: readonly T[], rows: number, lineOf: (item: T) => Line): Line[] {
  if (items.length <= rows) return items.map(lineOf);
  const shown = items.slice(0, Math.max(0, rows - 1));
  return [...shown.map(lineOf), faint(`and ${items.length - shown.length} more`)];
}
