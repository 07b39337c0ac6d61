// What a round is worth to a bidder once the verifier has had its say. She may have several `names`:
// each is checked alone, what they keep is hers together, and every penalty falls on her.
import { sum, type Bid, type Bids } from '../market/model/bids.js';
import { unionOf } from '../market/model/bundles.js';
import type { Valuation } from '../market/model/valuation.js';
import type { VerifierSettings } from '../market/scenario/scenario.js';
import { costOfBan } from './ban.js';
import {
  canCatch,
  expelsSurely,
  overstatedIn,
  type Check,
  type Conduct,
  type Verifier,
} from './verifier.js';

function worthTogether(valuation: Valuation, awards: readonly (Bid | null)[]): number {
  return valuation.worth(unionOf(awards));
}

/** If nobody checks. */
export function worthOfNames(names: readonly Conduct[]): number {
  return worthTogether(
    names[0]!.valuation,
    names.map(({ award }) => award),
  );
}

/** The worth of what she keeps after these checks of her names, and that less her fines. */
export function realised(
  names: readonly Conduct[],
  checks: readonly Check[],
): { worth: number; utility: number } {
  const kept = names.map(({ award }, at) => (checks[at]!.penalty ? null : award));
  const worth = worthTogether(names[0]!.valuation, kept);
  return { worth, utility: worth - sum(checks.map(({ penalty }) => penalty?.fine ?? 0)) };
}

/** For one round, averaged over the inspections. */
export function expectedUtility(verifier: Verifier, names: readonly Conduct[]): number {
  function from(at: number, kept: readonly (Bid | null)[]): number {
    const name = names[at];
    if (!name) return worthTogether(names[0]!.valuation, kept);
    const [uncaught, risk] = [from(at + 1, [...kept, name.award]), verifier.risk(name)];
    if (risk === 0) return uncaught;
    return (1 - risk) * uncaught + risk * (from(at + 1, kept) - verifier.penalty(name).fine);
  }
  return from(0, []);
}

/** She is banned once, however many of her names are caught. */
export function expectedCostOfBan(
  verifier: Verifier,
  names: readonly Conduct[],
  honestUtility: number,
): number {
  let [uncaught, cost] = [1, 0];
  for (const name of names) {
    const risk = uncaught * verifier.risk(name);
    if (risk > 0) cost += risk * costOfBan(verifier, honestUtility, verifier.penalty(name).ban);
    uncaught -= risk;
  }
  return cost;
}

/**
 * What she weighs a lie by: the round, less the later ones that a ban would cost her, in each of which
 * she would have had `honestUtility`. Only in the paper's setting is no gain worth being caught.
 */
export function lastingUtility(
  verifier: Verifier,
  names: readonly Conduct[],
  honestUtility: number,
): number {
  const first = names[0]!;
  if (names.every((name) => verifier.risk(name) === 0))
    return names.length === 1 ? first.valuation.worth(first.award) : worthOfNames(names);
  if (expelsSurely(verifier)) return -Infinity;
  return expectedUtility(verifier, names) - expectedCostOfBan(verifier, names, honestUtility);
}

/** Might she be expelled for this declaration, on some fall of the coins that no sample has met? */
export function risksExpulsion(
  verifier: VerifierSettings,
  declared: Bids,
  valuation: Valuation,
): boolean {
  return expelsSurely(verifier) && overstatedIn(declared, valuation) !== null;
}

/** The most that the fines of so many names can be expected to cost in one round. */
export function worstFines(verifier: VerifierSettings, names: number): number {
  return canCatch(verifier) ? verifier.inspect * verifier.fine * names : 0;
}

/** The same for `lastingUtility`, of these declarations. */
export function worstPenalties(
  verifier: VerifierSettings,
  declarations: readonly Bids[],
  valuation: Valuation,
): number {
  const risky = declarations.filter((bids) => canCatch(verifier) && overstatedIn(bids, valuation));
  if (risky.length === 0) return 0;
  if (expelsSurely(verifier)) return Infinity;
  const bans = verifier.inspect * risky.length * costOfBan(verifier, valuation.ceiling);
  return worstFines(verifier, risky.length) + bans;
}
