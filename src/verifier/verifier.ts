// One check replaces payments: a bidder is caught if she overstated the set that she won.
import type { Coins } from '../market/chance/coins.js';
import type { Bid, Bids } from '../market/model/bids.js';
import type { Valuation } from '../market/model/valuation.js';
import type { VerifierSettings } from '../market/scenario/scenario.js';

/** A bidder's round, as the verifier sees it. */
export interface Conduct {
  readonly valuation: Valuation;
  readonly declared: Bids;
  readonly award: Bid | null;
}

/** She also forfeits her award. */
export type Penalty = Pick<VerifierSettings, 'fine' | 'ban'>;

export interface Check {
  /** The bid that an inspection would expose. */
  readonly overstated: Bid | null;
  /** Set if she was caught. */
  readonly penalty?: Penalty;
}

/** Who is caught, and what it costs. Searches ask what to expect, and the arena asks what happened. */
export interface Verifier extends VerifierSettings {
  /** The bid that an inspection would expose. */
  overstated(conduct: Conduct): Bid | null;
  /** The chance that she is caught. */
  risk(conduct: Conduct): number;
  penalty(conduct: Conduct): Penalty;
  /** One round's inspections. A bidder's name labels her coin. */
  check(conducts: readonly Conduct[], names: readonly string[], coins: Coins): Check[];
}

/** The first of her bids that claims too much. With none, no award could expose her. */
export function overstatedIn(declared: Bids, valuation: Valuation): Bid | null {
  return declared.find((bid) => valuation.overstates(bid)) ?? null;
}

export function verifierFor(settings: VerifierSettings): Verifier {
  const { mode, inspect } = settings;
  function overstated({ valuation, declared, award }: Conduct): Bid | null {
    if (mode === 'none') return null;
    if (award && valuation.overstates(award)) return award;
    return mode === 'strong' ? overstatedIn(declared, valuation) : null;
  }
  const penalty: Penalty = { fine: settings.fine, ban: settings.ban };
  return {
    ...settings,
    overstated,
    risk: (conduct) => (overstated(conduct) ? inspect : 0),
    penalty: () => penalty,
    check: (conducts, names, coins) =>
      conducts.map((conduct, at) => {
        const bid = overstated(conduct);
        return {
          overstated: bid,
          penalty: bid && coins.flip(names[at]!, inspect) ? penalty : undefined,
        };
      }),
  };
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
