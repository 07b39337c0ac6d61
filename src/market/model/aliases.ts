// False names: bidders who are listed last, are lowest in priority, and have their owner’s type.
import { termsWithAliases } from '../terms/registry.js';
import type { Market } from './auction.js';

/** A name for each of `owners`' new aliases that nobody has yet. */
export function aliasNames(taken: readonly string[], owners: readonly number[]): string[] {
  const names: string[] = [];
  for (const owner of owners) {
    let name = `${taken[owner]!}-alias`;
    for (let number = 2; taken.includes(name) || names.includes(name); number++) {
      name = `${taken[owner]!}-alias-${number}`;
    }
    names.push(name);
  }
  return names;
}

/** The market with one more name for each of `owners`. The public facts stay as they are. */
export function withAliases(market: Market, owners: readonly number[]): Market {
  const { bids, bidderNames, knownSets, knownUnits } = market;
  const hers = <T>(list: readonly T[]): T[] => [...list, ...owners.map((owner) => list[owner]!)];
  return {
    ...market,
    bids: hers(bids),
    bidderNames: [...bidderNames, ...aliasNames(bidderNames, owners)],
    knownSets: knownSets && hers(knownSets),
    knownUnits: knownUnits && hers(knownUnits),
    ...termsWithAliases(market, owners),
  };
}
