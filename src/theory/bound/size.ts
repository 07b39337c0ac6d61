// The programs are NP-hard, so these limits come from timing random families at each of them.
import { writtenOut } from '../../market/demand/wants.js';
import { sum } from '../../market/model/bids.js';
import { isWhollyOpen } from '../../market/placing/open-part.js';
import { profileCount, type Family } from '../../market/scenario/family.js';
import { InputError, quoted, refuseAbove } from '../../market/validation/errors.js';
import type { RuleClass } from './profiles.js';

const LIMITS: Readonly<Record<RuleClass, { profiles: number; bids: number }>> = {
  deterministic: { profiles: 256, bids: 3200 },
  universal: { profiles: 128, bids: 1600 },
  expectation: { profiles: 512, bids: 6400 },
};
const MAX_BIDDERS = 32;
const MAX_MARKET_BIDS = 64;
const MAX_ALLOCATIONS = 100_000;

/** A rule may award any allowed set, so with `wants` the programs need a column for each. */
export function withSetsWrittenOut(family: Family): Family {
  const { wants, clashes, ...market } = family.first;
  if (!isWhollyOpen(market))
    throw new InputError(
      'bounds are not worked out under minimums, bars, fixed places, filling or reserves',
    );
  if (!wants) return family;
  const domains = family.domains.map((types, bidder) =>
    types.map((type) => {
      const [sets] =
        writtenOut({ bids: [type], wants: [wants[bidder]!], clashes }, MAX_MARKET_BIDS) ?? [];
      if (sets) return sets;
      throw new InputError(
        `the family is too large: ${quoted(market.bidderNames[bidder]!)} could win more than ${MAX_MARKET_BIDS} different sets; use shorter lists or smaller wants`,
      );
    }),
  );
  const bids = domains.map(([type]) => type!);
  return { domains, first: { ...market, bids, scores: undefined, knownSets: undefined } };
}

export function refuseIfTooLarge(family: Family, ruleClass: RuleClass): void {
  const { domains } = family;
  const check = (what: string, size: number, limit: number): void =>
    refuseAbove(
      limit,
      size,
      `the family is too large: ${what} number`,
      'use fewer bidders, types or bids',
    );

  const profiles = profileCount(family);
  check('its type profiles', profiles, LIMITS[ruleClass].profiles);
  check('its bidders', domains.length, MAX_BIDDERS);
  const longest = domains.map((types) => Math.max(...types.map((type) => type.length)));
  check('the bids of its largest market', sum(longest), MAX_MARKET_BIDS);
  const bids = domains.map((types) => (profiles / types.length) * types.flat().length);
  check('the bids of all its profiles', sum(bids), LIMITS[ruleClass].bids);
  if (ruleClass !== 'expectation') return;
  const choices = domains.map((types) => types.flat().length + types.length);
  check(
    'its profiles’ possible allocations',
    choices.reduce((all, own) => all * own, 1),
    MAX_ALLOCATIONS,
  );
}
