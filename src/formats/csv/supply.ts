import { quoted, unknownName } from '../../market/input/errors.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { supplyField } from '../scenario/schema.js';
import { andMore, type Source } from '../source.js';
import { nameIn } from './cells.js';
import { checkWidths, readTable, type Row } from './table.js';

const SUPPLY = /^(supply|supplies|capacity|units|seats|places|quantity|count|stock)$/i;

function supplyColumn({ cells }: Row): number {
  return cells.length > 1 ? cells.findIndex((cell) => SUPPLY.test(cell)) : -1;
}

/** Reads `good,supply` rows. The header is optional, and a good that is left out keeps its supply. */
export function readSupply(source: Source, { goodNames, supply }: Scenario): number[] {
  const table = readTable(source, (row) => supplyColumn(row) >= 0);
  const { rows } = table;
  const headerAt = rows.findIndex((row) => supplyColumn(row) >= 0);
  const header = rows[headerAt];
  const unitsAt = header ? supplyColumn(header) : 1;
  const labelled = header?.cells.findIndex((cell) => /^goods?$/i.test(cell)) ?? -1;
  const firstOther = header?.cells.findIndex((cell, at) => cell && at !== unitsAt) ?? 0;
  const nameAt = labelled >= 0 ? labelled : Math.max(0, firstOther);
  const body = rows.slice(headerAt + 1);
  checkWidths(body, header?.cells.length ?? 2, table, source);
  const indices = new Map(goodNames.map((name, good) => [name.normalize(), good]));
  const given = new Map<number, number>();
  for (const { cells, line } of body) {
    const name = nameIn(cells[nameAt] ?? '');
    const good = indices.get(name) ?? source.fail(unknownName('good', name, goodNames), line);
    if (given.has(good)) source.fail(`the good ${quoted(name)} is given twice`, line);
    const units = cells[unitsAt] ?? '';
    // 1.000 and 1,000 may be one or a thousand.
    const count = /^\d{1,3}[.,]\d{3}$/.test(units)
      ? undefined
      : supplyField.safeParse(units.replace(',', '.')).data;
    if (count === undefined) {
      source.fail(
        `a supply must be a whole number from 1, in plain digits, not ${quoted(units)}`,
        line,
      );
    }
    given.set(good, count);
  }
  if (given.size === 0) source.fail('expected rows of "good,supply"');
  const missing = goodNames.filter((_, good) => !given.has(good));
  if (missing.length > 0) {
    source.warn(
      `${quoted(missing[0]!)} has no row, so it keeps its supply${andMore(missing.length)}`,
    );
  }
  return supply.map((units, good) => given.get(good) ?? units);
}
