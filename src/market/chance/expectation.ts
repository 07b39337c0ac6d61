import { MAX_BRANCHES, forEachBranch, type Branch } from './branches.js';
import { streamedCoins, type Coins } from './coins.js';
import type { Random } from './random.js';

export interface Estimate {
  readonly value: number;
  readonly exact: boolean;
  /** 95%, when sampled. */
  readonly interval?: readonly [number, number];
  readonly samples?: number;
}

// Student's t at 97.5%, by degrees of freedom from 1.
const STUDENT_T = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228];

// How far a deviation may be from `unit`. The square of this can be summed without overflow.
const WIDEST_RATIO = 1e100;

export interface Average<T> {
  /** A branch of the coins comes with its chance, and a sample without. */
  add(result: T, chance?: number): void;
}

/**
 * The one estimator. It averages each of `measure`'s results over every branch of the coins, or over
 * `samples` if there are more than `branches`. With no samples either, it returns no averages.
 */
export function averageOverCoins<T, A extends Average<T>>(
  measure: (coins: Coins) => readonly T[],
  start: () => A,
  samples: Iterable<Coins>,
  branches: number = MAX_BRANCHES,
): A[] {
  const averages: A[] = [];
  const add = (results: readonly T[], branch?: Branch): void => {
    const chance = branch?.chance();
    results.forEach((result, at) => (averages[at] ??= start()).add(result, chance));
  };
  if (branches > 0 && forEachBranch(measure, add, branches)) return averages;
  averages.length = 0;
  for (const coins of samples) add(measure(coins));
  return averages;
}

/** The exact mean of branches, or Welford's running mean and variance of samples. */
export class Moments implements Average<number> {
  count = 0;
  mean = 0;
  squares = 0;
  /** `squares` is in units of this squared, where it would overflow or vanish otherwise. */
  unit?: number;

  add(sample: number, chance?: number): void {
    if (chance !== undefined) return void (this.mean += chance * sample);
    const offset = sample - this.mean;
    this.mean += offset / ++this.count;
    const unit = this.unitFor(Math.abs(offset));
    this.squares += (offset / unit) * ((sample - this.mean) / unit);
  }

  private unitFor(size: number): number {
    const unit = this.unit ?? 1;
    const isTiny = this.squares === 0 && size > 0 && size < unit / WIDEST_RATIO;
    if (!isTiny && !(size > unit * WIDEST_RATIO && size < Infinity)) return unit;
    if (!isTiny) this.squares *= (unit / size) * (unit / size);
    return (this.unit = size);
  }

  /** The samples' standard deviation. */
  get deviation(): number {
    return this.count > 1
      ? Math.sqrt(this.squares / (this.count - 1)) * (this.unit ?? 1)
      : Infinity;
  }

  estimate(): Estimate {
    const { mean: value, count: samples } = this;
    return samples === 0
      ? { value, exact: true }
      : { value, exact: false, interval: this.interval(), samples };
  }

  /** A 95% interval for the mean. */
  interval(): readonly [number, number] {
    const freedom = this.count - 1;
    const t = STUDENT_T[freedom - 1] ?? 1.96 + 2.37 / freedom + 3 / freedom ** 2;
    const margin = (t * this.deviation) / Math.sqrt(this.count);
    return [this.mean - margin, this.mean + margin];
  }
}

/** Large markets get fewer samples, so that the work stays about the same. */
export function samplesFor(bidCount: number): number {
  return Math.max(20, Math.min(10_000, Math.floor(4e6 / Math.max(1, bidCount))));
}

export function* freshCoins(random: Random, samples: number): Generator<Coins> {
  for (let left = samples; left > 0; left--) yield streamedCoins(random);
}

/** The expected value of each of `measure`'s figures: exact if its coins can be enumerated. */
export function expectations(
  measure: (coins: Coins) => readonly number[],
  random: Random,
  samples: number,
): Estimate[] {
  const averages = averageOverCoins(measure, () => new Moments(), freshCoins(random, samples));
  return averages.map((each) => each.estimate());
}

/** Wilson's 95% interval, which stays honest for a chance near 0 or 1. */
export function asChance(estimate: Estimate): Estimate {
  const { value, samples } = estimate;
  if (samples === undefined) return estimate;
  const pull = 1.96 ** 2 / samples;
  const margin = Math.sqrt(pull * value * (1 - value) + pull ** 2 / 4);
  const bound = (side: number): number => (value + pull / 2 + side * margin) / (1 + pull);
  return { ...estimate, interval: [Math.max(0, bound(-1)), Math.min(1, bound(1))] };
}
