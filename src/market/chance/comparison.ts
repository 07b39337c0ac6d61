// The one answer to "is this gain real?", for the audit, the arena, equilibria and tables of rules.
import { nearlyEqual } from '../model/bids.js';
import { Moments, type Average } from './expectation.js';

/** The chance that samples ever convict a lie that does not pay. */
export const ERROR_CHANCE = 1e-9;
/** How often one set of growing samples may be looked at, for `certainMargin`. */
const LOOKS = 5;

/** Her utility beside the one that the truth gives her. */
export interface Compared {
  readonly utility: number;
  readonly honestUtility: number;
  /** If they were sampled: how far their difference may be off. */
  readonly gainMargin?: number;
}

/** Only expected values get a tolerance, since only they are sums of products. */
export function changeOf(from: number, to: number, isAverage: boolean): number {
  return from === to || (isAverage && nearlyEqual(from, to)) ? 0 : to - from;
}

/** The samples cannot tell whether she gained or lost. */
export function isUnclear({ utility, honestUtility, gainMargin = 0 }: Compared): boolean {
  return gainMargin > 0 && Math.abs(utility - honestUtility) <= gainMargin;
}

/** What she is known to have gained. A loss is negative. */
export function gainOf(compared: Compared, isAverage: boolean): number {
  return isUnclear(compared) ? 0 : changeOf(compared.honestUtility, compared.utility, isAverage);
}

/** Her utilities from the truth and from a lie, on one fall of the coins. */
export type UtilityPair = readonly [honest: number, lying: number];

/** A lie beside the truth, on the same coins: over all their branches, or over samples. */
export class Comparison implements Average<UtilityPair> {
  private readonly gains = new Moments();
  private readonly sums = { weight: 0, honest: 0, lying: 0, helps: 0, hurts: 0 };

  add([honest, lying]: UtilityPair, chance?: number): void {
    const [{ sums }, weight] = [this, chance ?? 1];
    sums.weight += weight;
    sums.honest += weight * honest;
    sums.lying += weight * lying;
    if (lying !== honest) sums[lying > honest ? 'helps' : 'hurts'] += weight;
    if (chance === undefined) this.gains.add(lying - honest);
  }

  /** `helps` and `hurts` are the shares of falls on which the lie does better, and worse. */
  mean(figure: 'honest' | 'lying' | 'helps' | 'hurts'): number {
    return this.sums[figure] / this.sums.weight;
  }

  /** 0 if every branch was counted. */
  get samples(): number {
    return this.gains.count;
  }

  /** The mean gain, with no margin for the error of sampling. */
  get gain(): number {
    return gainOf(this.within(0), true);
  }

  within(gainMargin: number): Compared {
    return { utility: this.mean('lying'), honestUtility: this.mean('honest'), gainMargin };
  }

  get standardError(): number {
    return this.samples && this.gains.deviation / Math.sqrt(this.samples);
  }

  /** Half of a 95% interval. */
  get likelyMargin(): number {
    return this.samples && this.gains.interval()[1] - this.gains.mean;
  }

  /** `marginOf` for `count` samples like these. */
  certainMargin(spread: number, tests: number, count = this.samples): number {
    return marginOf(this.gains.deviation, spread, tests, count);
  }
}

/**
 * What `count` samples leave open, but for `ERROR_CHANCE` among `tests` such claims, if each gain lies
 * in a range of width `spread`: an empirical Bernstein bound (Maurer and Pontil).
 */
export function marginOf(deviation: number, spread: number, tests: number, count: number): number {
  const log = Math.log((2 * LOOKS * tests) / ERROR_CHANCE);
  return deviation * Math.sqrt((2 * log) / count) + spread * ((7 * log) / (3 * (count - 1)));
}

const HIGHEST_STAKE = 0.9;

/**
 * Proves a gain from far fewer samples, by betting a share of its wealth on each. Unless she truly
 * gains, the chance that it ever multiplies its wealth by w is at most 1/w (Ville's inequality).
 */
export class BettingComparison extends Comparison {
  isGainProven = false;
  private wealth = 1;
  private payoffs = 0;
  private squares = 0;

  /** On no fall does the lie cost her more than `worstLoss`. */
  constructor(private readonly worstLoss: number) {
    super();
  }

  override add(pair: UtilityPair): void {
    // Kelly's stake, to the second order, from the earlier samples alone.
    const stake = this.squares > 0 ? this.payoffs / this.squares : 0;
    const payoff = (pair[1] - pair[0]) / this.worstLoss;
    this.wealth *= 1 + Math.max(0, Math.min(HIGHEST_STAKE, stake)) * payoff;
    this.isGainProven ||= this.wealth * ERROR_CHANCE >= 1;
    this.payoffs += payoff;
    this.squares += payoff * payoff;
    super.add(pair);
  }
}
