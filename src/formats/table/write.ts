import { namedGoods } from '../../market/input/named-bids.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { joinGoods, toCsv, type Cell } from './cells.js';

export function writeCsv({ bidders, goodNames }: Scenario): string {
  const rows = bidders.flatMap(({ name, types }): Cell[][] =>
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
