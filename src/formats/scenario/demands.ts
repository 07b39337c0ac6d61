// What must hold where a market has minimums, fixed places, filling or reserves.
import { auctionWith } from '../../market/model/auction.js';
import { sum } from '../../market/model/bids.js';
import { bundleSize } from '../../market/model/bundles.js';
import { needsSingleGoods } from '../../market/model/terms.js';
import { conflictIn } from '../../market/placing/conflicts.js';
import { familyOf } from '../../market/scenario/family.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { nearestName, quoted, type Problem } from '../../market/validation/errors.js';

function problemWithReserves({
  reserves = [],
  tags = [],
  supply,
  goodNames,
  bidders,
}: Scenario): Problem | undefined {
  const several = bidders.findIndex(({ wants = 1 }) => wants > 1);
  if (several >= 0)
    return {
      path: ['bidders', several],
      reason: 'reserves are for markets in which each bidder wants one good',
    };
  const given = new Set(tags.filter((tag) => tag !== null));
  const reserved = new Set(reserves.flat().map(({ tag }) => tag));
  const unreserved = [...given].filter((tag) => !reserved.has(tag));
  for (const [good, own] of reserves.entries()) {
    const [path, total] = [['goods', good], sum(own.map(({ places }) => places))];
    if (total > supply[good]! && supply[good] !== 0)
      return {
        path,
        reason: `${quoted(goodNames[good]!)} reserves ${total} places, but has only ${supply[good]}`,
      };
    for (const { tag } of own) {
      const meant = given.has(tag) ? undefined : nearestName(tag, unreserved);
      if (meant)
        return {
          path,
          reason: `nobody has the tag ${quoted(tag)}; did you mean ${quoted(meant)}?`,
        };
    }
  }
  return undefined;
}

export function problemWithDemands(scenario: Scenario): Problem | undefined {
  const countsHeads = needsSingleGoods(scenario);
  if (!countsHeads && !scenario.fixed) return undefined;
  if (scenario.generator?.fresh)
    return {
      path: ['generator'],
      reason: 'a fresh market each round cannot have minimums, fixed places or filling',
    };
  for (const [at, { name, types, wants = 1 }] of scenario.bidders.entries()) {
    const [path, least] = [['bidders', at], scenario.wantsAtLeast?.[at] ?? 0];
    if (countsHeads && types.some((type) => type.some((bid) => bundleSize(bid) > 1)))
      return {
        path,
        reason: `${quoted(name)} bids on a bundle, but minimums, filling and reserves are for single goods`,
      };
    if (least > wants)
      return {
        path,
        reason: `${quoted(name)} must be given at least ${least} goods, but wants at most ${wants}`,
      };
  }
  const problem = scenario.reserves && problemWithReserves(scenario);
  const { first } = familyOf(scenario);
  const reason = problem ? undefined : conflictIn(auctionWith(first, first.bids));
  return reason ? { path: [], reason } : problem;
}
