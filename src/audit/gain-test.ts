import { valuationOf } from '../kinds/registry.js';
import { streamedCoins, type Coins } from '../market/chance/coins.js';
import { Moments } from '../market/chance/expectation.js';
import type { Random } from '../market/chance/random.js';
import type { Deviation } from '../market/model/deviation.js';
import type { Valuation } from '../market/model/valuation.js';
import type { VerifierSettings } from '../market/scenario/scenario.js';
import { costOfBan, expectedCostOfBan } from '../verifier/ban.js';
import { expelsSurely, overstatedIn } from '../verifier/verifier.js';
import { SAMPLE_STAGES, gainSpread, marginOf } from './confidence.js';
import { conductsOf, utilityOfNames, type Won } from './payoffs.js';

interface Person {
  readonly bidder: number;
  /** Her place among the members. */
  readonly at: number;
  readonly valuation: Valuation;
  readonly names: number;
  readonly gains: Moments;
}

/**
 * Samples until every member's gain is proven, or hope is gone. Samples cannot prove that somebody
 * is exactly as well off, so that holds for `--gain some` too.
 */
export class GainTest {
  proven = false;
  private readonly people: Person[];

  constructor(
    private readonly deviation: Deviation,
    private readonly verifier: VerifierSettings,
  ) {
    const bidders = deviation.members.map(({ bidder }) => bidder);
    this.people = [...new Set(bidders)].map((bidder) => ({
      bidder,
      at: bidders.indexOf(bidder),
      valuation: valuationOf(deviation.market, bidder),
      names: bidders.filter((other) => other === bidder).length,
      gains: new Moments(),
    }));
  }

  /** `later` is the truth on other coins: what a ban would make her miss. */
  add(honest: Won, lying: Won, later?: Won): Won[] {
    const { verifier } = this;
    for (const { bidder, at, valuation, gains } of this.people) {
      const names = conductsOf(this.deviation.members, bidder, valuation, lying);
      const banCost = later ? expectedCostOfBan(verifier, names, valuation.worth(later[at]!)) : 0;
      gains.add(utilityOfNames(verifier, names) - banCost - valuation.worth(honest[at]!));
    }
    return [honest, lying];
  }

  *samples(random: Random): Generator<Coins> {
    for (const count of SAMPLE_STAGES) {
      while (this.people[0]!.gains.count < count) yield streamedCoins(random);
      this.proven = this.wouldProve(count);
      if (this.proven || !this.wouldProve(SAMPLE_STAGES.at(-1)!)) return;
    }
  }

  private wouldProve(count: number): boolean {
    const { verifier, people, deviation } = this;
    return people.every(({ bidder, valuation, names, gains }) => {
      // No sample can rule out a rare branch on which she would be expelled.
      const isRisky = (member: Deviation['members'][number]): boolean =>
        member.bidder === bidder && overstatedIn(member.lie, valuation) !== null;
      const mayBeCaught = deviation.members.some(isRisky);
      if (mayBeCaught && expelsSurely(verifier)) return false;
      const penalty = verifier.fine + costOfBan(verifier, valuation.ceiling);
      const fine = mayBeCaught ? names * penalty : 0;
      const spread = gainSpread(valuation, { ...verifier, fine });
      return gains.mean > marginOf(gains, spread, count, people.length);
    });
  }
}
