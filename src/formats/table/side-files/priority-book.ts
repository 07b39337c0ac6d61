// Collects whom each good, or each group, would rather have.
import { quoted } from '../../../market/validation/errors.js';
import type { Source } from '../../source.js';
import { isBlank, isNoAnswer } from '../answers.js';
import { separatorIn, splitList } from '../cells.js';
import type { Names } from '../names.js';
import type { TableOptions } from '../options.js';
import { keysOf, refuseConflict } from '../priority-keys.js';
import { placesOf } from '../rankings.js';
import type { CellAtLine, Table } from '../table.js';

/** Bidders from the best. Those joined by `=` tie, and the unlisted tie for last. */
export function orderOf(
  cells: readonly string[],
  bidders: Names,
  source: Source,
  line: number,
): number[] {
  const keys = bidders.all.map(() => Infinity);
  cells.forEach((cell, place) => {
    for (const name of bidders.find(cell) === undefined ? splitList(cell, '=') : [cell]) {
      const bidder = bidders.require('bidder', name, source, line);
      if (keys[bidder] !== Infinity) source.fail(`${quoted(name)} is listed twice`, line);
      keys[bidder] = place;
    }
  });
  return placesOf(keys);
}

export interface Ranked extends CellAtLine {
  readonly owner?: string;
  readonly who: string;
}

/** An owner is a good or a group. With none, an order holds for all goods. */
export class PriorityBook {
  private readonly keys = new Map<string | undefined, number[]>();
  private readonly source: Source;

  constructor(
    private readonly table: Table,
    readonly owners: Names,
    readonly bidders: Names,
    private readonly options: TableOptions,
  ) {
    this.source = table.source;
  }

  /** A single cell may hold the whole list. */
  list(name: string | undefined, cells: readonly string[], line: number): void {
    const owner = this.ownerCalled(name, line);
    if (this.keys.has(owner)) this.source.fail(`${quoted(owner!)} is given twice`, line);
    for (const cell of cells) refuseConflict(this.table, { cell, line });
    const filled = cells.filter((cell) => !isNoAnswer(cell));
    const isPacked = filled.length === 1 && this.bidders.find(filled[0]!) === undefined;
    const names = isPacked
      ? splitList(filled[0]!.replace(/ ?= ?/g, '='), separatorIn(filled) ?? ' ')
      : filled;
    this.keys.set(owner, orderOf(names, this.bidders, this.source, line));
  }

  enter(cells: readonly Ranked[], highFirst: boolean): void {
    const { bidders, source } = this;
    const found = keysOf(cells, highFirst, this.table, this.options);
    cells.forEach(({ owner: name, who, cell, line }, at) => {
      if (isBlank(cell) && name !== undefined && this.owners.find(name) === undefined) return;
      const owner = this.ownerCalled(name, line);
      const keys = this.keys.get(owner) ?? bidders.all.map(() => Infinity);
      this.keys.set(owner, keys);
      if (isBlank(cell)) return;
      const bidder = bidders.require('bidder', who, source, line);
      if (keys[bidder] !== Infinity) source.fail(`${quoted(who)} is given twice`, line);
      keys[bidder] = found[at]!;
    });
  }

  /** Each bidder's place, from 0 for the best. Equal orders are one array. */
  orders(): Map<string | undefined, readonly number[]> {
    const distinct = new Map<string, number[]>();
    return new Map(
      [...this.keys].map(([owner, keys]) => {
        const order = placesOf(keys);
        const text = order.join();
        return [owner, distinct.get(text) ?? distinct.set(text, order).get(text)!];
      }),
    );
  }

  private ownerCalled(name: string | undefined, line: number): string | undefined {
    const { owners, bidders, source } = this;
    source.checkLimit(
      'bidders times different priority orders',
      this.keys.size * bidders.all.length,
      line,
    );
    if (name === undefined) return undefined;
    return owners.all[owners.require('good or group', name, source, line)];
  }
}
