// What a round is worth to a bidder once the verifier has had its say. She may have several `names`:
// each is checked alone, what they keep is hers together, and every penalty falls on her.
import { sum, type Bid, type Bids } from '../market/model/bids.js';
import { unionOf } from '../market/model/bundles.js';
import type { Misreport } from '../market/model/deviation.js';
import type { Valuation } from '../market/model/valuation.js';
import type { VerifierSettings } from '../market/scenario/scenario.js';
import { costOfBan } from './ban.js';
import { WatchedAward } from './scrutiny.js';
import { expelsSurely, overstatedIn, type Check, type Conduct, type Verifier } from './verifier.js';

function worthTogether(names: readonly Conduct[], awards: readonly (Bid | null)[]): number {
  return names[0]!.valuation.worth(unionOf(awards));
}

/** What her names won together, if nobody checks. */
export function worthOfNames(names: readonly Conduct[]): number {
  const awards = names.map(({ award }) => award);
  return worthTogether(names, awards);
}

/** The worth of what she keeps, and that less her fines. */
export interface Kept {
  readonly worth: number;
  readonly utility: number;
}

/** What she is left with after these checks of her names. */
export function realised(names: readonly Conduct[], checks: readonly Check[]): Kept {
  const kept = names.map(({ award }, at) => (checks[at]!.penalty ? null : award));
  const worth = worthTogether(names, kept);
  return { worth, utility: worth - sum(checks.map(({ penalty }) => penalty?.fine ?? 0)) };
}

/** For one round, averaged over the inspections. */
export function expectedUtility(verifier: Verifier, names: readonly Conduct[]): number {
  function from(at: number, kept: readonly (Bid | null)[]): number {
    const name = names[at];
    if (!name) return worthTogether(names, kept);
    const [uncaught, risks] = [from(at + 1, [...kept, name.award]), verifier.risks(name)];
    if (risks.length === 0) return uncaught;
    const rest = from(at + 1, kept);
    const caught = sum(risks.map(({ chance, fine }) => chance * (rest - fine)));
    return (1 - sum(risks.map(({ chance }) => chance))) * uncaught + caught;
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
    const before = uncaught;
    for (const { chance, ban } of before > 0 ? verifier.risks(name) : []) {
      cost += before * chance * costOfBan(verifier, honestUtility, ban);
      uncaught -= before * chance;
    }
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
  if (names.every((name) => verifier.risks(name).length === 0)) return worthOfNames(names);
  if (expelsSurely(verifier)) return -Infinity;
  return expectedUtility(verifier, names) - expectedCostOfBan(verifier, names, honestUtility);
}

/** From an honest declaration, for one round. Only noise can get her caught. */
export function honestWorth(verifier: Verifier, conduct: Conduct): number {
  return verifier.noise
    ? expectedUtility(verifier, [conduct])
    : conduct.valuation.worth(conduct.award);
}

/** Might she be expelled for this declaration, on some fall of the coins that no sample has met? */
export function risksExpulsion(
  verifier: VerifierSettings,
  declared: Bids,
  valuation: Valuation,
): boolean {
  return expelsSurely(verifier) && overstatedIn(declared, valuation, verifier.tolerance) !== null;
}

/** The most that a round's fines, and bans if she would miss `missed` a round, can be expected to cost these names. */
export function worstPenalties(
  verifier: Verifier,
  names: readonly Misreport[],
  valuation: Valuation,
  missed = 0,
): number {
  function worstOf({ bidder, lie: declared }: Misreport): number {
    // Each bid in turn is the award, and is sure to be picked.
    const costs = declared.map((bid) => {
      const award = new WatchedAward(bid, bidder, () => ({ [bidder]: 1 }));
      const risks = verifier.risks({ valuation, declared, award });
      return Math.max(0, ...risks.map(({ fine, ban }) => fine + costOfBan(verifier, missed, ban)));
    });
    return verifier.inspect * costs.reduce((a, b) => Math.max(a, b), 0);
  }
  return sum(names.map(worstOf));
}
