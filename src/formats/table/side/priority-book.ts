// Collects whom each good, or each group, would rather have.
import { quoted, unknownName } from '../../../market/input/errors.js';
import { checkLimit } from '../../limits.js';
import { SpreadsheetNumbers } from '../../numbers.js';
import type { Source } from '../../source.js';
import { isNoAnswer, isNotAvailable, ordinalIn } from '../answers.js';
import { separatorIn, splitList } from '../cells.js';
import { placesOf } from '../rankings.js';
import type { Table } from '../table.js';
import type { Names } from './side-table.js';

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
      const bidder =
        bidders.find(name) ?? source.fail(unknownName('bidder', name, bidders.all), line);
      if (keys[bidder] !== Infinity) source.fail(`${quoted(name)} is listed twice`, line);
      keys[bidder] = place;
    }
  });
  return placesOf(keys);
}

/** An owner is a good or a group. With none, an order holds for all goods. */
export class PriorityBook {
  private readonly keys = new Map<string | undefined, number[]>();
  private readonly source: Source;
  private readonly numbers: SpreadsheetNumbers;

  constructor(
    { source, rows, delimiter }: Table,
    readonly owners: Names,
    readonly bidders: Names,
  ) {
    this.source = source;
    this.numbers = new SpreadsheetNumbers(
      rows.flatMap(({ cells }) => cells),
      source,
      delimiter,
    );
  }

  /** A single cell may hold the whole list. */
  list(name: string | undefined, cells: readonly string[], line: number): void {
    const owner = this.ownerCalled(name, line);
    if (this.keys.has(owner)) this.source.fail(`${quoted(owner!)} is given twice`, line);
    const filled = cells.filter((cell) => !isNoAnswer(cell));
    const isPacked = filled.length === 1 && this.bidders.find(filled[0]!) === undefined;
    const names = isPacked
      ? splitList(filled[0]!.replace(/ ?= ?/g, '='), separatorIn(filled) ?? ' ')
      : filled;
    this.keys.set(owner, orderOf(names, this.bidders, this.source, line));
  }

  enter(
    name: string | undefined,
    who: string,
    cell: string,
    line: number,
    highFirst: boolean,
  ): void {
    if (isNoAnswer(cell) || isNotAvailable(cell)) return;
    const { bidders, source } = this;
    const owner = this.ownerCalled(name, line);
    const bidder = bidders.find(who) ?? source.fail(unknownName('bidder', who, bidders.all), line);
    if (!this.keys.has(owner))
      this.keys.set(
        owner,
        bidders.all.map(() => Infinity),
      );
    const keys = this.keys.get(owner)!;
    if (keys[bidder] !== Infinity) source.fail(`${quoted(who)} is given twice`, line);
    const key = ordinalIn(cell) ?? this.numbers.readSigned(cell, line);
    keys[bidder] = highFirst ? -key : key;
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
    checkLimit(
      'bidders times different priority orders',
      this.keys.size * bidders.all.length,
      source.at(line),
    );
    if (name === undefined) return undefined;
    return owners.all[
      owners.find(name) ?? source.fail(unknownName('good or group', name, owners.all), line)
    ];
  }
}
