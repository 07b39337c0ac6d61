// What a table says of each person beside her choices: her load, her tag, and details to hand back.
import type { Scenario } from '../../market/scenario/scenario.js';
import { quoted } from '../../market/validation/errors.js';
import { isBlank } from './answers.js';
import { capacityIn } from './capacity.js';
import { nameIn } from './cells.js';
import { cellOf, labelOf, type Column } from './columns.js';
import type { Reading } from './layouts/layout.js';
import { Names } from './names.js';
import type { Entry } from './bidder-columns.js';
import type { Sheet } from './sheet.js';
import type { CellAtLine } from './table.js';

/** A column of the user's own file, such as an ID or a class, by bidder. */
export interface Detail {
  readonly header: string;
  readonly cells: readonly (string | undefined)[];
  readonly isPriority?: boolean;
}

export type OnDetails = (details: readonly Detail[]) => void;

/** Leaves out the columns that differ among one person's rows, which are about her choices. */
export function detailsIn(
  columns: readonly Column[],
  entries: readonly Entry[],
  priorities: readonly Column[] = [],
): Detail[] {
  return columns.flatMap((column) => {
    const cells: (string | undefined)[] = [];
    for (const { bidder, row } of entries) {
      const cell = nameIn(cellOf(row, column));
      if (cell && (cells[bidder] ??= cell) !== cell) return [];
    }
    return {
      header: column.header || `column ${column.at + 1}`,
      cells,
      isPriority: priorities.includes(column),
    };
  });
}

/** Every column of the market's table that holds no choices. */
export function detailsOf({ allColumns, priorities }: Sheet, { used, entries }: Reading): Detail[] {
  const columns = allColumns.filter((column) => column.role ?? !used.includes(column));
  const keys = priorities.map(({ column }) => column);
  return entries.length > 0 ? detailsIn(columns, entries, keys) : [];
}

/** By bidder, her one cell of the column. */
function cellsUnder({ source }: Sheet, column: Column, entries: readonly Entry[]): CellAtLine[] {
  if (entries.length === 0)
    source.fail(`${labelOf(column)} can be read only from a table with rows for the bidders`);
  const cells: CellAtLine[] = [];
  for (const { bidder, row } of entries) {
    const [cell, earlier] = [cellOf(row, column), cells[bidder]];
    if (!earlier?.cell) cells[bidder] = { cell, line: row.line };
    else if (cell && cell !== earlier.cell)
      source.fail(
        `${labelOf(column)} is ${quoted(cell)} here, but ${quoted(earlier.cell)} on line ${earlier.line}`,
        row.line,
      );
  }
  return cells;
}

/** With the tags of `--tags`, and each bidder's own load if `--wants` names columns. */
export function withOwnTerms(sheet: Sheet, entries: readonly Entry[], market: Scenario): Scenario {
  const { source, tags: tagColumn, loads } = sheet;
  const spellings = new Names();
  const tags =
    tagColumn &&
    cellsUnder(sheet, tagColumn, entries).map(({ cell }) =>
      isBlank(cell) ? null : spellings.spelling(nameIn(cell)),
    );
  const tagged = tags ? { ...market, tags } : market;
  if (!loads) return tagged;
  // A cell holds a count, or a range such as `2..4`. In a lone column, a count is her most.
  const ends = (end: Column | number, isUpper: boolean): number[] =>
    typeof end === 'number'
      ? market.bidders.map(() => end)
      : cellsUnder(sheet, end, entries).map(({ cell, line }) => {
          if (!cell && isUpper)
            source.fail(`${labelOf(end)} is empty here; say how many goods she may win`, line);
          const [least, most] = cell.split(/\s*(?:\.\.|[-–])\s*/);
          const isOwnColumn = loads[0] !== loads[1];
          const count = isUpper ? (most ?? least) : most !== undefined || isOwnColumn ? least : '';
          return count || isUpper ? capacityIn(count!, source, line, 'load') : 0;
        });
  const [least, most] = [ends(loads[0], false), ends(loads[1], true)];
  return {
    ...tagged,
    ...(least.some(Boolean) && { wantsAtLeast: least }),
    bidders: market.bidders.map((bidder, at) => ({ ...bidder, wants: most[at] })),
  };
}
