// What a profile of declarations leaves one bidder with.
import { utilityOf, worthOf, type Outcome } from '../audit/outcome.js';
import type { Share } from '../market/model/allocator.js';
import { sameAward, sum, type Bid } from '../market/model/bids.js';
import type { Valuation } from '../market/model/valuation.js';
import type { VerifierSettings } from '../market/scenario/scenario.js';
import { exposedBid } from '../verifier/verifier.js';

export interface CheckedShare extends Readonly<Share> {
  readonly worth: number;
  /** The chance that she is caught, if this is what she wins. */
  readonly risk: number;
}

export interface Lot {
  readonly shares: readonly CheckedShare[];
  /** In expectation, if nobody checks. */
  readonly worth: number;
  /** Her part of the welfare, which leaves out what she forfeits. */
  readonly kept: number;
  readonly risk: number;
  /** The audit's, before the cost of a finite ban. */
  readonly utility: number;
}

export function lotOf(valuation: Valuation, outcome: Outcome, verifier: VerifierSettings): Lot {
  const { declared } = outcome;
  const shares = outcome.shares.map(({ award, chance }) => ({
    award,
    chance,
    worth: valuation.worth(award),
    risk: exposedBid(verifier.mode, { valuation, declared, award }) ? verifier.inspect : 0,
  }));
  return {
    shares,
    worth: worthOf(valuation, outcome),
    kept: sum(shares.map(({ chance, worth, risk }) => chance * worth * (1 - risk))),
    risk: sum(shares.map(({ chance, risk }) => chance * risk)),
    utility: utilityOf(valuation, outcome, verifier),
  };
}

export function welfareOf(lots: readonly Lot[]): number {
  return sum(lots.map(({ kept }) => kept));
}

// Chances are sums of products, whose last digits depend on the order of the branches.
const CHANCE_DIGITS = 11;

/** One bidder's lots. Outcomes that differ only in what she declared get the same object. */
export class LotBook {
  private readonly awards: (Bid | null)[] = [];
  private readonly byKey = new Map<string, Lot>();
  private readonly sure = new Map<Outcome['declared'], { award: Bid | null; lot: Lot }[]>();

  constructor(
    private readonly valuation: Valuation,
    private readonly verifier: VerifierSettings,
  ) {}

  lotOf(outcome: Outcome): Lot {
    if (outcome.shares.length > 1) return this.shared(outcome);
    const { award } = outcome.shares[0]!;
    let met = this.sure.get(outcome.declared);
    if (!met) this.sure.set(outcome.declared, (met = []));
    for (const each of met) if (sameAward(each.award, award)) return each.lot;
    const lot = this.shared(outcome);
    met.push({ award, lot });
    return lot;
  }

  private shared(outcome: Outcome): Lot {
    const lot = lotOf(this.valuation, outcome, this.verifier);
    const key = lot.shares
      .map(
        ({ award, chance, risk }) =>
          `${this.numberOf(award)} ${chance.toPrecision(CHANCE_DIGITS)} ${risk}`,
      )
      .sort()
      .join();
    if (!this.byKey.has(key)) this.byKey.set(key, lot);
    return this.byKey.get(key)!;
  }

  private numberOf(award: Bid | null): number {
    const at = this.awards.findIndex((each) => sameAward(each, award));
    return at < 0 ? this.awards.push(award) - 1 : at;
  }
}
