import type { RoundRecord } from '../../arena/events.js';
import type { Bid } from '../../market/model/bids.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { namedBid, namedBids } from '../../market/validation/named-bids.js';

export const LOG_VERSION = 1;
export const LOG_FORMAT = 'bluffbox-log';

export function looksLikeLog(start: string): boolean {
  return new RegExp(`^\\W*\\{[^{]*"format":\\s*"${LOG_FORMAT}"`).test(start.slice(0, 200));
}

/** Whether a round must state each type, because the scenario does not show which one is in play. */
function hasVaryingTypes({ generator, bidders }: Scenario): boolean {
  return (
    generator?.fresh === true ||
    bidders.some(({ types, aliasOf }) => types.length > 1 || aliasOf !== undefined)
  );
}

/** A round with names in place of indices, as `run --json` and logs hold it. */
export function roundDocument(round: RoundRecord, scenario: Scenario): object {
  const { goodNames } = scenario;
  const named = (bid: Bid | null): object | null => bid && namedBid(bid, goodNames);
  const showsTypes = hasVaryingTypes(scenario);
  return {
    round: round.round,
    welfare: round.welfare,
    truthfulWelfare: round.truthfulWelfare,
    exact: round.exact,
    bidders: round.bidders.map((result, at) => ({
      name: scenario.bidders[at]!.name,
      type: showsTypes ? namedBids(result.type, goodNames) : undefined,
      declared: namedBids(result.declared, goodNames),
      state: round.agents[at]!.tactic?.state ?? round.agents[at]!.state,
      lied: result.lied,
      sittingOut: result.sittingOut,
      award: named(result.award),
      overstated: named(result.overstated),
      caught: result.caught,
      utility: result.utility,
      honestUtility: result.honestUtility,
      realisedUtility: result.realisedUtility,
      gainMargin: result.gainMargin,
    })),
  };
}
