import type { Market } from '../../market/model/auction.js';
import { countBids } from '../../market/model/bids.js';
import { hasMinimums } from '../../market/model/terms.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { isBuiltIn } from '../../mechanisms/registry.js';
import { TIE_RULE_BIDS, keepsTieRule } from '../../mechanisms/solver/solve.js';
import { GuardedRule } from '../../plugins/guard.js';

// A program takes about a second a call, and its default audit a few minutes.
const PROGRAM_SLOWNESS = 2400;

/**
 * What a call of the rule costs, in calls of a quick built-in one. It comes from the kind of rule and
 * never from a clock, so that a default budget is the same everywhere.
 */
export function slownessOf(mechanism: Mechanism, market?: Market): number {
  if (mechanism instanceof GuardedRule && mechanism.isProcess)
    return mechanism.isProgram ? PROGRAM_SLOWNESS : 16;
  if (!isBuiltIn(mechanism)) return 3;
  const isSmall = !market || countBids(market.bids) <= TIE_RULE_BIDS;
  // Keeping minimums takes the solver, or else a search at each bidder's turn.
  if (!isSmall && hasMinimums(market)) return mechanism.requires?.solver ? 200 : 50;
  if (!mechanism.requires?.solver) return 1;
  if (isSmall) return 2;
  // Single goods are assigned by a flow, and only bundles need the solver.
  return keepsTieRule(market) ? 8 : 200;
}
