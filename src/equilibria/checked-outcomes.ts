// What a profile of declarations leaves one bidder with.
import { hashBids, hashNumber } from '../audit/lies/hash.js';
import { utilityOf, worthOf, type Outcome } from '../audit/outcome.js';
import type { Share } from '../market/model/allocator.js';
import { sameAward, sum, type Bid } from '../market/model/bids.js';
import type { Valuation } from '../market/model/valuation.js';
import { isWatchedAlike } from '../verifier/scrutiny.js';
import { riskOf, type Verifier } from '../verifier/verifier.js';

export interface CheckedShare extends Readonly<Share> {
  readonly worth: number;
  /** The chance that she is caught, if this is what she wins. */
  readonly risk: number;
}

export interface CheckedOutcome {
  readonly shares: readonly CheckedShare[];
  /** In expectation, if nobody checks. */
  readonly worth: number;
  /** Her part of the welfare, which leaves out what she forfeits. */
  readonly kept: number;
  readonly risk: number;
  /** As the audit counts it, but before the cost of a finite ban. */
  readonly utility: number;
}

export function checkedOutcomeOf(
  valuation: Valuation,
  outcome: Outcome,
  verifier: Verifier,
): CheckedOutcome {
  const { declared } = outcome;
  const shares = outcome.shares.map(({ award, chance }) => ({
    award,
    chance,
    worth: valuation.worth(award),
    risk: riskOf(verifier, { valuation, declared, award }),
  }));
  return {
    shares,
    worth: worthOf(valuation, outcome),
    kept: sum(shares.map(({ chance, worth, risk }) => chance * worth * (1 - risk))),
    risk: sum(shares.map(({ chance, risk }) => chance * risk)),
    utility: utilityOf(valuation, outcome, verifier),
  };
}

export function welfareOf(checked: readonly CheckedOutcome[]): number {
  return sum(checked.map(({ kept }) => kept));
}

// Chances are sums of products, whose last digits depend on the order of the branches.
const CHANCE_DIGITS = 11;

function sameOutcome(a: Outcome, b: Outcome): boolean {
  const isShared = ({ award, chance }: Share, at: number): boolean =>
    chance === b.shares[at]!.chance &&
    sameAward(award, b.shares[at]!.award) &&
    isWatchedAlike(award, b.shares[at]!.award);
  return (
    a.declared === b.declared && a.shares.length === b.shares.length && a.shares.every(isShared)
  );
}

/** One bidder's checked outcomes. Those that differ only in what she declared get the same object. */
export class OutcomeCache {
  private readonly awards: (Bid | null)[] = [];
  private readonly byKey = new Map<string, CheckedOutcome>();
  /** Making a key costs more than a run of the rule, so outcomes that recur are found by a hash. */
  private readonly met = new Map<number, { outcome: Outcome; checked: CheckedOutcome }[]>();

  constructor(
    private readonly valuation: Valuation,
    private readonly verifier: Verifier,
  ) {}

  checkedOutcomeOf(outcome: Outcome): CheckedOutcome {
    const hash = outcome.shares.reduce(
      (mixed, { chance }) => hashNumber(mixed, chance),
      hashBids(outcome.declared),
    );
    let alike = this.met.get(hash);
    if (!alike) this.met.set(hash, (alike = []));
    for (const each of alike) if (sameOutcome(each.outcome, outcome)) return each.checked;
    const checked = this.shared(outcome);
    alike.push({ outcome, checked });
    return checked;
  }

  private shared(outcome: Outcome): CheckedOutcome {
    const checked = checkedOutcomeOf(this.valuation, outcome, this.verifier);
    const key = checked.shares
      .map(
        ({ award, chance, risk }) =>
          `${this.numberOf(award)} ${chance.toPrecision(CHANCE_DIGITS)} ${risk}`,
      )
      .sort()
      // A user's penalty may tell apart lies that win the same at the same risk.
      .concat(this.verifier.policy?.penalty ? String(checked.utility) : [])
      .join();
    if (!this.byKey.has(key)) this.byKey.set(key, checked);
    return this.byKey.get(key)!;
  }

  private numberOf(award: Bid | null): number {
    const at = this.awards.findIndex((each) => sameAward(each, award));
    return at < 0 ? this.awards.push(award) - 1 : at;
  }
}
