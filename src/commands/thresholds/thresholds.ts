import { ThresholdSearch } from '../../audit/thresholds.js';
import { declarationSpaceOf, knownBundles } from '../../market/model/declarations.js';
import { marketOf, mechanismCoins } from '../../market/scenario/family.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { InputError, unknownName } from '../../market/validation/errors.js';
import { namedSet } from '../../market/validation/named-bids.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { inBatch } from '../../plugins/guard.js';
import { refuseMemory } from '../../tasks/setup/memory.js';
import type { Thresholds } from './view.js';

/** For each set of each bidder, or of the one named, against truthful rivals and on the seed's coins. */
export function thresholdsOf(
  scenario: Scenario,
  mechanism: Mechanism,
  only?: string,
  onProgress?: (done: number, total: number) => void,
): Thresholds {
  if (mechanism.nondeterministic)
    throw new InputError(
      'a threshold holds on one fall of the coins, which a nondeterministic rule cannot repeat',
    );
  const market = marketOf(scenario);
  const [fewest = 1] = market.form?.length ?? [];
  if (fewest > 1)
    throw new InputError(`a threshold is that of one bid alone, and the form asks for ${fewest}`);
  refuseMemory(mechanism, () => market);
  if (only !== undefined && !market.bidderNames.includes(only)) {
    throw new InputError(unknownName('bidder', only, market.bidderNames));
  }
  const asked = market.bidderNames.flatMap((name, bidder) => {
    if (name !== (only ?? name)) return [];
    const sets = knownBundles(declarationSpaceOf(market, bidder)) ?? market.bids[bidder]!;
    return sets.map((set) => ({ bidder, set }));
  });
  const search = new ThresholdSearch(market, mechanism, mechanismCoins(scenario, 1), asked.length);
  const thresholds = asked.map(({ bidder, set }, at) => {
    const threshold = inBatch(mechanism, () => search.thresholdOf(bidder, set));
    onProgress?.(at + 1, asked.length);
    return {
      ...threshold,
      bidder: market.bidderNames[bidder]!,
      ...namedSet(set, market.goodNames),
    };
  });
  return { scan: search.isCoarse ? 'coarse' : 'fine', thresholds };
}
