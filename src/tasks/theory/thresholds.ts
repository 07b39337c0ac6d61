import { ThresholdSearch } from '../../audit/thresholds.js';
import { marketOf, mechanismCoins } from '../../market/scenario/family.js';
import { InputError, unknownName } from '../../market/input/errors.js';
import { namedGoods } from '../../market/input/named-bids.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { inBatch } from '../../plugins/guard.js';
import type { Thresholds } from '../../report/thresholds.js';

/** For each set of each bidder, or of the one named, against truthful rivals and on the seed's coins. */
export function thresholdsOf(
  scenario: Scenario,
  mechanism: Mechanism,
  only?: string,
  onProgress?: (done: number, total: number) => void,
): Thresholds {
  const market = marketOf(scenario);
  if (only !== undefined && !market.bidderNames.includes(only)) {
    throw new InputError(unknownName('bidder', only, market.bidderNames));
  }
  const asked = market.bidderNames.flatMap((name, bidder) => {
    if (name !== (only ?? name)) return [];
    const sets = market.knownSets?.[bidder] ?? market.bids[bidder]!.map(({ goods }) => goods);
    return sets.map((goods) => ({ bidder, goods }));
  });
  const search = new ThresholdSearch(market, mechanism, mechanismCoins(scenario, 1), asked.length);
  const thresholds = asked.map(({ bidder, goods }, at) => {
    const threshold = inBatch(mechanism, () => search.thresholdOf(bidder, goods));
    onProgress?.(at + 1, asked.length);
    return {
      ...threshold,
      bidder: market.bidderNames[bidder]!,
      goods: namedGoods(goods, market.goodNames),
    };
  });
  return { scan: search.isCoarse ? 'coarse' : 'fine', thresholds };
}
