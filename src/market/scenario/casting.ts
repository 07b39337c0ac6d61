import { Random } from '../chance/random.js';
import { range } from '../model/bids.js';
import { InputError } from '../validation/errors.js';
import { realBidders, withNamesToPlay } from './roster.js';
import type { Scenario, StrategyChoice } from './scenario.js';

/** Gives a strategy to the listed bidders, to a share of them, or else to all. */
export interface Casting {
  readonly strategy: StrategyChoice;
  readonly bidders?: readonly number[];
  readonly share?: number;
}

/** Whatever their order: a listed bidder comes before a share, and a share before "all". */
export function cast(scenario: Scenario, castings: readonly Casting[]): Scenario {
  if (castings.length === 0) return scenario;
  const count = realBidders(scenario.bidders).length;
  const chosen = new Map<number, StrategyChoice>();
  for (const { strategy, bidders = [] } of castings) {
    for (const bidder of bidders) chosen.set(bidder, strategy);
  }

  const free = new Random(scenario.seed, 'casting')
    .shuffled(range(count))
    .filter((bidder) => !chosen.has(bidder));
  let shared = 0;
  for (const { strategy, share } of castings) {
    if (share === undefined) continue;
    // Rounding the running total keeps shares that add up to 1 from missing anybody.
    const from = Math.round(shared * count);
    if ((shared += share) > 1 + 1e-9) throw new InputError('the shares add up to more than 100%');
    for (const bidder of free.slice(from, Math.round(shared * count))) chosen.set(bidder, strategy);
  }

  const forAll = castings.findLast(({ bidders, share }) => !bidders && share === undefined);
  const bidders = scenario.bidders.map((bidder, at) => ({
    ...bidder,
    strategy: chosen.get(at) ?? (at < count ? forAll?.strategy : undefined) ?? bidder.strategy,
  }));
  return withNamesToPlay({ ...scenario, bidders });
}
