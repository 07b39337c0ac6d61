// False names in a file: `aliasOf` stands in place of a type.
import { TRUTHFUL, type Bidder, type Scenario } from '../../market/scenario/scenario.js';
import { scriptOf } from '../../market/scenario/written.js';
import { quoted, unknownName } from '../../market/validation/errors.js';
import type { Complain } from '../../market/validation/named-bids.js';
import { readRanking, type Catalogue } from './rankings.js';
import type { BidderEntry } from './schema.js';
import { readStrategy } from './strategy-choice.js';
import { termKeys } from './terms.js';

const OWNERS_KEYS = [
  'types',
  'schedule',
  'cartel',
  ...Object.keys(termKeys('bidder')),
] as (keyof BidderEntry)[];

/** The entries before the first false name. No real bidder may follow one. */
export function realEntries(
  entries: readonly BidderEntry[],
  complain: Complain,
): readonly BidderEntry[] {
  const first = entries.findIndex(({ aliasOf }) => aliasOf !== undefined);
  if (first < 0) return entries;
  if (first === 0 || entries.slice(first).some(({ aliasOf }) => aliasOf === undefined)) {
    const reason = `${quoted(entries[first]!.name)} is a false name, so list it after all real bidders`;
    complain({ path: ['bidders', first, 'aliasOf'], reason });
  }
  return entries.slice(0, first);
}

/** Rewords "unknown bidder" where a priority lists a false name, since that name is known. */
export function aboutAliases({ bidders }: Scenario, complain: Complain): Complain {
  return ({ path, reason }) => {
    const alias = bidders.find(
      ({ name, aliasOf }) => aliasOf !== undefined && reason.includes(`bidder ${quoted(name)}`),
    );
    const plainer =
      alias &&
      `${quoted(alias.name)} is a false name, so it comes last in every priority; leave it out`;
    return complain({ path, reason: plainer ?? reason });
  };
}

export function readAliases(
  entries: readonly BidderEntry[],
  real: readonly Bidder[],
  catalogue: Catalogue,
): Bidder[] {
  const { goodNames, goodIndex, complain } = catalogue;
  const owners = real.map(({ name }) => name);
  return entries.slice(real.length).map((entry, offset): Bidder => {
    const { name, aliasOf, bids = [], ranking, strategy } = entry;
    const path = ['bidders', real.length + offset];
    if (!owners.includes(aliasOf!))
      complain({
        path: [...path, 'aliasOf'],
        reason: unknownName('real bidder', aliasOf!, owners),
      });
    for (const key of OWNERS_KEYS) {
      const reason = `${quoted(name)} is a false name, so its "${key}" must stand with ${quoted(aliasOf!)}`;
      if (entry[key] !== undefined) complain({ path: [...path, key], reason });
    }
    // It has no type of its own, so a list can only be what it declares.
    const list = ranking
      ? readRanking(ranking, catalogue, [...path, 'ranking'])
      : goodIndex.bidsOf(bids, [...path, 'bids']);
    const script = list.length > 0 ? scriptOf(list, goodNames) : undefined;
    if (script && strategy !== undefined) {
      const reason = `${quoted(name)} is a false name, so it takes a list to declare or a strategy, not both`;
      complain({ path, reason });
    }
    const chosen =
      strategy === undefined ? script : readStrategy(strategy, [...path, 'strategy'], complain);
    return { name, aliasOf, types: [[]], strategy: chosen ?? TRUTHFUL };
  });
}
