// One check replaces payments: a bidder is caught if she overstated the set that she won.
import type { Coins } from '../market/chance/coins.js';
import type { Bid, Bids } from '../market/model/bids.js';
import type { Valuation } from '../market/model/valuation.js';
import type { VerifierMode, VerifierSettings } from '../market/scenario/scenario.js';

/** A bidder's round, as the verifier sees it. */
export interface Conduct {
  readonly valuation: Valuation;
  readonly declared: Bids;
  readonly award: Bid | null;
}

export interface Check {
  /** The bid that an inspection would expose. */
  readonly overstated: Bid | null;
  readonly caught: boolean;
  readonly utility: number;
}

/** The first of her bids that claims too much. With none, no award could expose her. */
export function overstatedIn(declared: Bids, valuation: Valuation): Bid | null {
  return declared.find((bid) => valuation.overstates(bid)) ?? null;
}

export function exposedBid(
  mode: VerifierMode,
  { valuation, declared, award }: Conduct,
): Bid | null {
  if (mode === 'none' || declared === valuation.type) return null;
  if (award && valuation.overstates(award)) return award;
  return mode === 'strong' ? overstatedIn(declared, valuation) : null;
}

/** Inspects one bidder. `label` names her coin among this round's inspections. */
export function verify(
  verifier: VerifierSettings,
  conduct: Conduct,
  inspections: Coins,
  label: string,
): Check {
  const overstated = exposedBid(verifier.mode, conduct);
  const caught = overstated !== null && inspections.flip(label, verifier.inspect);
  // 0 - fine, because -fine would be -0 when there is none.
  const utility = caught ? 0 - verifier.fine : conduct.valuation.worth(conduct.award);
  return { overstated, caught, utility };
}

/** Her utility for one round, averaged over the inspection. */
export function expectedUtility(verifier: VerifierSettings, conduct: Conduct): number {
  const kept = conduct.valuation.worth(conduct.award);
  if (!exposedBid(verifier.mode, conduct)) return kept;
  return (1 - verifier.inspect) * kept - verifier.inspect * verifier.fine;
}

export function canCatch({ mode, inspect }: VerifierSettings): boolean {
  return mode !== 'none' && inspect > 0;
}

export function canExpel(verifier: VerifierSettings): boolean {
  return verifier.ban === 'forever' && canCatch(verifier);
}

/** The paper's own setting: every winner is checked, and whoever is caught is out for ever. */
export function expelsSurely(verifier: VerifierSettings): boolean {
  return canExpel(verifier) && verifier.inspect === 1;
}

/** Only in the paper's setting is no gain worth being caught. Any other risk has a price. */
export function auditUtility(verifier: VerifierSettings, conduct: Conduct): number {
  if (!expelsSurely(verifier)) return expectedUtility(verifier, conduct);
  return exposedBid(verifier.mode, conduct) ? -Infinity : conduct.valuation.worth(conduct.award);
}
