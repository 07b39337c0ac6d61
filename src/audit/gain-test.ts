import { valuationOf } from '../kinds/registry.js';
import { streamedCoins, type Coins } from '../market/chance/coins.js';
import { Moments } from '../market/chance/expectation.js';
import type { Random } from '../market/chance/random.js';
import { range } from '../market/model/bids.js';
import type { Deviation } from '../market/model/deviation.js';
import type { Valuation } from '../market/model/valuation.js';
import type { VerifierSettings } from '../market/scenario/scenario.js';
import { costOfBan, expectedCostOfBan } from '../verifier/ban.js';
import { canCatch, expelsSurely, overstatedIn } from '../verifier/verifier.js';
import { ERROR_CHANCE, gainSpread, marginOf } from './confidence.js';
import { conductsOf, utilityOfNames, type Won } from './payoffs.js';

/** The numbers of samples after which the test looks at its bets. */
const STAGES = range(9).map((doublings) => 256 * 2 ** doublings);
const HIGHEST_STAKE = 0.9;

/**
 * Bets a share of its wealth on each sample of her gain. Unless she truly gains, the chance that
 * it ever multiplies its wealth by w is at most 1/w (Ville's inequality).
 */
class Bettor {
  readonly gains = new Moments();
  hasWon = false;
  private wealth = 1;
  private squares = 0;

  /** No sample is below `-worstLoss`. */
  constructor(private readonly worstLoss: number) {}

  add(gain: number): void {
    const { gains, squares, worstLoss } = this;
    // Kelly's stake, to the second order, from the earlier samples alone.
    const stake = squares > 0 ? ((gains.mean / worstLoss) * gains.count) / squares : 0;
    const payoff = gain / worstLoss;
    this.wealth *= 1 + Math.max(0, Math.min(HIGHEST_STAKE, stake)) * payoff;
    this.hasWon ||= this.wealth * ERROR_CHANCE >= 1;
    this.squares += payoff * payoff;
    gains.add(gain);
  }
}

interface Person {
  readonly bidder: number;
  /** Her place among the members. */
  readonly at: number;
  readonly valuation: Valuation;
  /** The width of the range in which one sample of her gain lies. */
  readonly spread: number;
  readonly bettor: Bettor;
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
    this.people = [...new Set(bidders)].map((bidder) => {
      const valuation = valuationOf(deviation.market, bidder);
      const names = deviation.members.filter((member) => member.bidder === bidder);
      const risky = names.filter(({ lie }) => canCatch(verifier) && overstatedIn(lie, valuation));
      // No sample can rule out a rare branch on which she would be expelled.
      const penalty = expelsSurely(verifier)
        ? Infinity
        : verifier.fine + costOfBan(verifier, valuation.ceiling);
      const fine = risky.length > 0 ? risky.length * penalty : 0;
      const spread = gainSpread(valuation, { ...verifier, fine });
      const bettor = new Bettor(spread - valuation.ceiling);
      return { bidder, at: bidders.indexOf(bidder), valuation, spread, bettor };
    });
  }

  /** `later` is the truth on other coins: what a ban would make her miss. */
  add(honest: Won, lying: Won, later?: Won): Won[] {
    const { verifier } = this;
    for (const { bidder, at, valuation, bettor } of this.people) {
      const names = conductsOf(this.deviation.members, bidder, valuation, lying);
      const banCost = later ? expectedCostOfBan(verifier, names, valuation.worth(later[at]!)) : 0;
      bettor.add(utilityOfNames(verifier, names) - banCost - valuation.worth(honest[at]!));
    }
    return [honest, lying];
  }

  *samples(random: Random): Generator<Coins> {
    const { people } = this;
    // A gain must be large enough for a run of its witness to show it.
    const isLarge = ({ bettor: { gains }, spread }: Person): boolean =>
      gains.mean > marginOf(gains, spread, STAGES.at(-1)!, people.length);
    for (const count of STAGES) {
      while (people[0]!.bettor.gains.count < count) yield streamedCoins(random);
      if (!people.every(isLarge)) return;
      this.proven = people.every(({ bettor }) => bettor.hasWon);
      if (this.proven) return;
    }
  }
}
