// One bidder under several names. Each is checked against the worth of its own award, what they
// keep is hers together, and every fine falls on her.
import { unionOf, type Bid } from '../market/model/bundles.js';
import type { VerifierSettings } from '../market/scenario/scenario.js';
import { expectedUtility, exposedBid, type Conduct } from './verifier.js';

/** What the awards of her names are worth to her together. */
export function pooledWorth(names: readonly Conduct[]): number {
  return names[0]!.valuation.worth(unionOf(names.map(({ award }) => award)));
}

/** Her utility for one round, averaged over which of her names are inspected. */
export function pooledUtility(verifier: VerifierSettings, names: readonly Conduct[]): number {
  if (names.length === 1) return expectedUtility(verifier, names[0]!);
  const { mode, inspect, fine } = verifier;
  function from(at: number, kept: readonly (Bid | null)[]): number {
    const name = names[at];
    if (!name) return names[0]!.valuation.worth(unionOf(kept));
    const unchecked = from(at + 1, [...kept, name.award]);
    if (!exposedBid(mode, name)) return unchecked;
    return (1 - inspect) * unchecked + inspect * (from(at + 1, kept) - fine);
  }
  return from(0, []);
}
