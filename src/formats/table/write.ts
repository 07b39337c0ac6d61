import type { Scenario } from '../../market/scenario/scenario.js';
import { namedGoods } from '../../market/validation/named-bids.js';
import { joinGoods, toCsv, type CsvCell } from './cells.js';

export function writeCsv({ bidders, goodNames }: Scenario): string {
  const rows = bidders.flatMap(({ name, types }): CsvCell[][] =>
    types[0]!.length === 0
      ? [[name, '', '']]
      : types[0]!.map(({ goods, units, value }) => [
          name,
          joinGoods(namedGoods(goods, goodNames), units),
          value,
        ]),
  );
  return toCsv([['bidder', 'goods', 'value'], ...rows]);
}
