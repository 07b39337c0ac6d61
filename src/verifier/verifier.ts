// One check replaces payments: a bidder is caught if she overstated the set that she won.
import { worth, worthOfAward, type Bid, type Bids } from '../market/bids.js';
import type { Coins } from '../market/coins.js';
import type { VerifierMode, VerifierSettings } from '../market/scenario.js';

/** A bidder's round, as the verifier sees it. */
export interface Claim {
  readonly type: Bids;
  readonly declared: Bids;
  readonly award: Bid | null;
}

export interface Check {
  /** The bid that an inspection would expose. */
  readonly overstated: Bid | null;
  readonly caught: boolean;
  readonly utility: number;
}

export function overstates(type: Bids, bid: Bid): boolean {
  return bid.value > worth(type, bid.goods);
}

export function exposedBid(mode: VerifierMode, { type, declared, award }: Claim): Bid | null {
  if (mode === 'none' || declared === type) return null;
  if (award && overstates(type, award)) return award;
  return (mode === 'strong' && declared.find((bid) => overstates(type, bid))) || null;
}

/** Inspects one bidder. `label` names her coin among this round's inspections. */
export function verify(
  verifier: VerifierSettings,
  claim: Claim,
  inspections: Coins,
  label: string,
): Check {
  const overstated = exposedBid(verifier.mode, claim);
  const caught = overstated !== null && inspections.flip(label, verifier.inspect);
  // 0 - fine, because -fine would be -0 when there is none.
  const utility = caught ? 0 - verifier.fine : worthOfAward(claim.type, claim.award);
  return { overstated, caught, utility };
}

/** Her utility for one round, averaged over the inspection. */
export function expectedUtility(verifier: VerifierSettings, claim: Claim): number {
  const kept = worthOfAward(claim.type, claim.award);
  if (!exposedBid(verifier.mode, claim)) return kept;
  return (1 - verifier.inspect) * kept - verifier.inspect * verifier.fine;
}

export function canCatch({ mode, inspect }: VerifierSettings): boolean {
  return mode !== 'none' && inspect > 0;
}

export function canExpel(verifier: VerifierSettings): boolean {
  return verifier.ban === 'forever' && canCatch(verifier);
}

/** As in the paper, no gain is worth any risk of being expelled. */
export function auditUtility(verifier: VerifierSettings, claim: Claim): number {
  if (!canExpel(verifier)) return expectedUtility(verifier, claim);
  return exposedBid(verifier.mode, claim) ? -Infinity : worthOfAward(claim.type, claim.award);
}
