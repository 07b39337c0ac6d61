import { thresholdOf } from '../../audit/thresholds.js';
import { marketOf, mechanismCoins } from '../../market/scenario/family.js';
import { InputError, unknownName } from '../../market/input/errors.js';
import { namedGoods } from '../../market/input/named-bids.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { inBatch } from '../../plugins/guard.js';
import type { NamedThreshold } from '../../report/thresholds.js';

/** For each set of each bidder, or of the one named, against truthful rivals and on the seed's coins. */
export function thresholdsOf(
  scenario: Scenario,
  mechanism: Mechanism,
  only?: string,
): NamedThreshold[] {
  const market = marketOf(scenario);
  const coins = mechanismCoins(scenario, 1);

  if (only !== undefined && !market.bidderNames.includes(only)) {
    throw new InputError(unknownName('bidder', only, market.bidderNames));
  }
  return market.bidderNames.flatMap((name, bidder) => {
    if (name !== (only ?? name)) return [];
    const sets = market.knownSets?.[bidder] ?? market.bids[bidder]!.map(({ goods }) => goods);
    return sets.map((goods) => ({
      ...inBatch(mechanism, () => thresholdOf(market, bidder, goods, mechanism, coins)),
      bidder: name,
      goods: namedGoods(goods, market.goodNames),
    }));
  });
}
