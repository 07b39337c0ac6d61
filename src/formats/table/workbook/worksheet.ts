// The rows of one sheet, as Excel shows them.
import type { Source } from '../../source.js';
import { UNCALCULATED } from '../answers.js';
import type { TableOptions } from '../options.js';
import { rowOf, type Row } from '../table.js';
import type { CellText } from './cell-text.js';
import { isOn, visit, type Attributes } from './parts.js';

export interface Worksheet {
  readonly rows: readonly Row[];
  /** The first row or column that has cells and is hidden, or cell that is struck through. */
  readonly hidden?: { readonly what: string; readonly how?: string; readonly line?: number };
}

/** From 0. */
function placeOf(address: string): { row: number; column: number } {
  const digits = address.search(/\d/);
  let column = 0;
  for (let at = 0; at < digits; at++) column = column * 26 + (address.charCodeAt(at) & 31);
  return { row: Number(address.slice(digits)) - 1, column: column - 1 };
}

/** A merged cell holds for its whole range. Alone in its row it is a title, and stays one cell. */
function fillMerged(grid: Map<number, string[]>, ranges: readonly string[], source: Source): void {
  let filled = 0;
  for (const [from, to = from!] of ranges.map((range) => range.split(':').map(placeOf))) {
    const first = grid.get(from!.row) ?? [];
    const text = first[from!.column];
    if (!text || (to.column > from!.column && first.filter(Boolean).length === 1)) continue;
    filled += Math.abs((to.row - from!.row + 1) * (to.column - from!.column + 1));
    source.checkLimit('cells in a workbook', filled, from!.row + 1);
    for (let row = from!.row; row <= to.row; row++) {
      const cells = grid.get(row);
      for (let column = from!.column; cells && column <= to.column; column++) cells[column] = text;
    }
  }
}

export function readWorksheet(
  xml: string,
  { textOf, struck }: { textOf: CellText; struck: readonly boolean[] },
  source: Source,
  options: TableOptions,
): Worksheet {
  const grid = new Map<number, string[]>();
  const merged: string[] = [];
  const hiddenColumns: Attributes[] = [];
  const hiddenRows = new Set<number>();
  let hidden: Worksheet['hidden'];
  let [row, column, width, isFormula, cell] = [-1, -1, 0, false, {} as Attributes];
  visit(xml, {
    open(tag, attributes) {
      if (tag === 'c') {
        [cell, isFormula] = [attributes(), false];
        column = cell.r ? placeOf(cell.r).column : column + 1;
      } else if (tag === 'row') {
        const { r, hidden, ht } = attributes();
        [row, column] = [r ? Number(r) - 1 : row + 1, -1];
        if (isOn(hidden) || ht === '0') hiddenRows.add(row);
      } else if (tag === 'f') isFormula = true;
      else if (tag === 'mergeCell') merged.push(attributes().ref ?? 'A1');
      else if (tag === 'col' && isOn(attributes().hidden)) hiddenColumns.push(attributes());
    },
    close(tag, stored) {
      if (tag !== 'c') return;
      const text = isFormula && !stored && cell.t !== 'str' ? UNCALCULATED : textOf(cell, stored);
      if (!text.trim()) return;
      if (struck[Number(cell.s ?? 0)]) {
        hidden ??= { what: 'a cell', how: 'struck through', line: row + 1 };
        if (options.hidden === 'skip') return;
      }
      width = Math.max(width, column + 1);
      source.checkLimit('cells in a workbook', (row + 1) * width);
      (grid.get(row) ?? grid.set(row, []).get(row)!)[column] = text;
    },
  });
  fillMerged(grid, merged, source);
  const isHidden = Array.from({ length: width }, (_, at) =>
    hiddenColumns.some(({ min, max }) => Number(min) <= at + 1 && at < Number(max)),
  );
  const rows = [...grid].flatMap(([at, written]) => {
    const skips = options.hidden === 'skip';
    if (hiddenRows.has(at)) hidden ??= { what: 'this row', line: at + 1 };
    const cells = Array.from(written, (text: string | undefined = '', place) => {
      if (text && isHidden[place]) hidden ??= { what: `column ${place + 1}` };
      return skips && isHidden[place] ? '' : text;
    });
    // A column with no header still has room in the header's row.
    const found = skips && hiddenRows.has(at) ? undefined : rowOf(cells, at + 1);
    return found ? { ...found, width } : [];
  });
  return { rows, hidden };
}
