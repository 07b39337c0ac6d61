// Theorem 2 as a search. Against fixed rivals, every declaration is a lie and, if somebody could
// truly hold it, also a type. So n runs of the rule test n² pairs: a declaration that wins T at z
// is a lie that pays for every type that values T at z or more, yet gets less from the truth.
import { sameAward, type Bid, type Bids } from '../../market/model/bids.js';
import type { Valuation } from '../../market/model/valuation.js';
import { isWatchedAlike } from '../../verifier/scrutiny.js';
import { expelsSurely } from '../../verifier/verifier.js';
import type { Game } from '../judge.js';
import { gainOver, honestUtilityOf, type Outcome } from '../outcome.js';

interface Candidate {
  readonly valuation: Valuation;
  readonly honestUtility: number;
}

/** All pairs of a type and a lie, taken as they arrive. */
export class TypeLiePairs {
  private readonly candidates: Candidate[] = [];
  private readonly lies: Outcome[] = [];
  private readonly expelsSurely: boolean;

  constructor(private readonly game: Game) {
    this.expelsSurely = expelsSurely(game.verifier);
  }

  /** Returns the first pair in which the lie seems to pay. A type comes with its valuation. */
  add(outcome: Outcome, valuation?: Valuation): { type: Bids; lie: Bids } | undefined {
    const honestUtility = valuation ? honestUtilityOf(valuation, outcome, this.game.verifier) : 0;
    if (valuation && honestUtility < valuation.ceiling) {
      const candidate = { valuation, honestUtility };
      this.candidates.push(candidate);
      for (const lie of this.lies)
        if (this.pays(candidate, lie)) return { type: valuation.type, lie: lie.declared };
    }
    if (!this.keepIfTempting(outcome)) return undefined;
    for (const candidate of this.candidates) {
      if (this.pays(candidate, outcome))
        return { type: candidate.valuation.type, lie: outcome.declared };
    }
    return undefined;
  }

  private pays({ valuation, honestUtility }: Candidate, lying: Outcome): boolean {
    const award = certainAward(lying);
    // Most pairs end here: she would be expelled, whatever the goods are worth to her.
    if (
      award &&
      this.expelsSurely &&
      award.value > valuation.ceiling * (1 + (this.game.verifier.tolerance ?? 0))
    )
      return false;
    return gainOver(honestUtility, valuation, lying, this.game) > 0;
  }

  /** Only the cheapest way to win a set can tempt anybody, unless all bids are checked. */
  private keepIfTempting(outcome: Outcome): boolean {
    const { lies } = this;
    const award = certainAward(outcome);
    if (award === null) return false;
    let at = award && this.game.verifier.mode !== 'strong' ? 0 : lies.length;
    for (; at < lies.length; at++) {
      const earlier = certainAward(lies[at]!);
      if (!earlier || !sameAward(earlier, award!) || !isWatchedAlike(earlier, award!)) continue;
      if (earlier.value <= award!.value) return false;
      break;
    }
    lies[at] = outcome;
    return true;
  }
}

function certainAward({ shares }: Outcome): Bid | null | undefined {
  return shares.length === 1 ? shares[0]!.award : undefined;
}
