import { valuationOf } from '../kinds/registry.js';
import { streamedCoins, type Coins } from '../market/chance/coins.js';
import { BettingComparison } from '../market/chance/comparison.js';
import type { Random } from '../market/chance/random.js';
import { range } from '../market/model/bids.js';
import type { Deviation } from '../market/model/deviation.js';
import type { Valuation } from '../market/model/valuation.js';
import { lastingUtility, risksExpulsion, worstPenalties } from '../verifier/utility.js';
import type { Conduct, Verifier } from '../verifier/verifier.js';
import { conductsOf, type Won } from './payoffs.js';

/** The numbers of samples after which it looks at the gains. */
const STAGES = range(9).map((doublings) => 256 * 2 ** doublings);

interface Person {
  readonly bidder: number;
  /** Her place among the members. */
  readonly at: number;
  readonly valuation: Valuation;
  readonly worstLoss: number;
  readonly comparison: BettingComparison;
}

/**
 * Samples until every member's gain is proven, or some gain looks too small to prove. Samples cannot
 * show that somebody is exactly as well off, so even under `--gain some` every member must gain.
 */
export class SampledGain {
  proven = false;
  private readonly people: Person[];

  constructor(
    private readonly deviation: Deviation,
    private readonly verifier: Verifier,
  ) {
    const { market, members } = deviation;
    const bidders = members.map(({ bidder }) => bidder);
    this.people = [...new Set(bidders)].map((bidder) => {
      const valuation = valuationOf(market, bidder);
      const names = members.filter((member) => member.bidder === bidder);
      const penalties = names.some(({ lie }) => risksExpulsion(verifier, lie, valuation))
        ? Infinity
        : worstPenalties(verifier, names, valuation, valuation.ceiling);
      const worstLoss = valuation.ceiling + penalties;
      const comparison = new BettingComparison(worstLoss);
      return { bidder, at: bidders.indexOf(bidder), valuation, worstLoss, comparison };
    });
  }

  /** `later` is the truth on other coins: what a ban would make her miss. */
  add(honest: Won, lying: Won, later?: Won): Won[] {
    const { market, members } = this.deviation;
    for (const { bidder, at, valuation, comparison } of this.people) {
      const names = conductsOf(members, bidder, valuation, lying);
      const missed = valuation.worth(later?.[at] ?? null);
      const truth = { valuation, declared: market.bids[bidder]!, award: honest[at]! };
      const utilityOf = (conducts: Conduct[]): number =>
        lastingUtility(this.verifier, conducts, missed);
      comparison.add([utilityOf([truth]), utilityOf(names)]);
    }
    return [honest, lying];
  }

  *samples(random: Random): Generator<Coins> {
    const { people } = this;
    // A gain must be large enough for a run of its witness to show it.
    const isLarge = ({ comparison, valuation, worstLoss }: Person): boolean =>
      comparison.gain >
      comparison.certainMargin(valuation.ceiling + worstLoss, people.length, STAGES.at(-1));
    for (const count of STAGES) {
      while (people[0]!.comparison.samples < count) yield streamedCoins(random);
      if (!people.every(isLarge)) return;
      this.proven = people.every(({ comparison }) => comparison.isGainProven);
      if (this.proven) return;
    }
  }
}
