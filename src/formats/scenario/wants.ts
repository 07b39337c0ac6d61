// What must hold in a market with `wants`, whether a file or a flag gave them.
import { bestSet } from '../../market/demand/best-set.js';
import { largestSet } from '../../market/demand/wants.js';
import { bestFirst, type Bids } from '../../market/model/bids.js';
import { wantsOf } from '../../market/scenario/family.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { quoted, type KeyPath } from '../../market/validation/errors.js';
import type { Complain } from '../../market/validation/named-bids.js';

/** Checks one true type, in a market with `wants` or clashes. */
export function wantsChecker(
  scenario: Scenario,
  complain: Complain,
): ((type: Bids, bidder: number, path: KeyPath) => void) | undefined {
  const wants = wantsOf(scenario);
  if (!wants) return undefined;
  const { bidders, clashes, statedFacts, generator } = scenario;
  if (generator?.fresh) {
    complain({
      path: ['generator'],
      reason: 'a fresh market each round cannot have wants or clashes',
    });
  }
  const key = bidders.some((bidder) => bidder.wants) ? 'wants' : 'clashes';
  const { maxSetSize = Infinity, valueBound = Infinity } = statedFacts;
  return (type, bidder, path) => {
    const owner = quoted(bidders[bidder]!.name);
    const at = type.findIndex(({ goods, units }) => goods.length > 1 || units);
    if (at >= 0) {
      const what = type[at]!.units ? 'a quantity' : `a bundle of ${type[at]!.goods.length} goods`;
      const reason = `${owner} bids on ${what}, but in a market with "${key}" every bid is on one single good, and values add up`;
      complain({ path: [...path, at], reason });
    }
    const [singles, query] = [bestFirst(type), { wants: wants[bidder]!, clashes }];
    const size = maxSetSize < query.wants ? largestSet(singles, query) : 0;
    const top = valueBound < Infinity ? (bestSet(singles, query)?.value ?? 0) : 0;
    const breach =
      size > maxSetSize
        ? `may win ${size} goods, but the public maxSetSize is ${maxSetSize}`
        : top > valueBound && `has a set worth ${top}, but the public valueBound is ${valueBound}`;
    if (breach) complain({ path, reason: `${owner} ${breach}` });
  };
}
