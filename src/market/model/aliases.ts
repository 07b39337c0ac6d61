// False names: bidders who are listed last, are lowest in priority, and have their owner’s type.
import type { Market } from './auction.js';
import { hasPriorities, withRows, type MatchingTerms, type Priority } from './priorities.js';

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

/** The terms for `count` bidders, of whom all but the first `real` come last everywhere. */
function termsWithAliases(
  terms: MatchingTerms & Pick<Market, 'supply'>,
  real: number,
  count: number,
): MatchingTerms {
  // Where everybody ties, the listed order puts them last already, but a lottery would not.
  const needsOrder = !terms.priorities && (terms.ties === 'lottery' || hasPriorities(terms));
  const tie: Priority = new Array<number>(real).fill(0);
  const priorities = needsOrder ? terms.supply.map(() => tie) : terms.priorities;
  return withRows({ ...terms, priorities }, (row) => {
    const own = row.slice(0, real);
    const last = own.reduce((worst, level) => Math.max(worst, level), 0) + 1;
    return own.concat(new Array<number>(count - real).fill(last));
  });
}

/** The market with one more name for each of `owners`. The public facts stay as they are. */
export function withAliases(market: Market, owners: readonly number[]): Market {
  const { bids, bidderNames, knownSets, knownUnits, wants } = market;
  const hers = <T>(list: readonly T[]): T[] => [...list, ...owners.map((owner) => list[owner]!)];
  return {
    ...market,
    bids: hers(bids),
    bidderNames: [...bidderNames, ...aliasNames(bidderNames, owners)],
    knownSets: knownSets && hers(knownSets),
    knownUnits: knownUnits && hers(knownUnits),
    wants: wants && hers(wants),
    ...termsWithAliases(market, bids.length, bids.length + owners.length),
  };
}
