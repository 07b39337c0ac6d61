import { quoted, unknownName } from '../../market/errors.js';
import type { Scenario } from '../../market/scenario.js';
import type { Source } from '../source.js';
import { nameIn } from './cells.js';
import { readTable, type Row } from './table.js';

const SUPPLY = /^(supply|supplies|capacity|units|seats|quantity)$/i;

function supplyColumn({ cells }: Row): number {
  return cells.length > 1 ? cells.findIndex((cell) => SUPPLY.test(cell)) : -1;
}

/** Reads `good,supply` rows. The header is optional, and a good that is left out keeps its supply. */
export function readSupply(source: Source, { goodNames, supply }: Scenario): number[] {
  const { rows } = readTable(source, (row) => supplyColumn(row) >= 0);
  const headerAt = rows.findIndex((row) => supplyColumn(row) >= 0);
  const header = rows[headerAt];
  const unitsAt = header ? supplyColumn(header) : 1;
  const labelled = header?.cells.findIndex((cell) => /^goods?$/i.test(cell)) ?? -1;
  const nameAt = labelled >= 0 ? labelled : unitsAt === 0 ? 1 : 0;
  const indices = new Map(goodNames.map((name, good) => [name.normalize(), good]));
  const given = new Map<number, number>();
  for (const { cells, line } of rows.slice(headerAt + 1)) {
    const name = nameIn(cells[nameAt] ?? '');
    const good = indices.get(name) ?? source.fail(unknownName('good', name, goodNames), line);
    if (given.has(good)) source.fail(`the good ${quoted(name)} is given twice`, line);
    const units = cells[unitsAt] ?? '';
    if (!/^0*[1-9]\d{0,8}([.,]00?)?$/.test(units)) {
      source.fail(
        `a supply must be a whole number from 1, in plain digits, not ${quoted(units)}`,
        line,
      );
    }
    given.set(good, parseInt(units, 10));
  }
  if (given.size === 0) source.fail('expected rows of "good,supply"');
  const missing = goodNames.filter((_, good) => !given.has(good));
  if (missing.length > 0) {
    source.warn(
      `${missing.length} goods keep their supply, as they have no row; the first is ${quoted(missing[0]!)}`,
    );
  }
  return supply.map((units, good) => given.get(good) ?? units);
}
