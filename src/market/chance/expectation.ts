import { forEachBranch } from './branches.js';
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

/** Welford's running mean and variance. */
export class Moments {
  count = 0;
  mean = 0;
  squares = 0;

  add(sample: number): void {
    const offset = sample - this.mean;
    this.mean += offset / ++this.count;
    this.squares += offset * (sample - this.mean);
  }

  get variance(): number {
    return this.count > 1 ? this.squares / (this.count - 1) : Infinity;
  }

  /** A 95% interval for the mean. */
  interval(): readonly [number, number] {
    const freedom = this.count - 1;
    const t = STUDENT_T[freedom - 1] ?? 1.96 + 2.37 / freedom + 3 / freedom ** 2;
    const margin = t * Math.sqrt(this.variance / this.count);
    return [this.mean - margin, this.mean + margin];
  }
}

/** Large markets get fewer samples, so that the work stays about the same. */
export function samplesFor(bidCount: number): number {
  return Math.max(20, Math.min(10_000, Math.floor(4e6 / Math.max(1, bidCount))));
}

/** The expected value of each of `measure`'s figures: exact if its coins can be enumerated. */
export function expectations(
  measure: (coins: Coins) => readonly number[],
  random: Random,
  samples: number,
): Estimate[] {
  const totals: number[] = [];
  const exact = forEachBranch(measure, (figures, branch) => {
    const chance = branch.chance();
    figures.forEach((figure, at) => (totals[at] = (totals[at] ?? 0) + chance * figure));
  });
  if (exact) return totals.map((value) => ({ value, exact }));

  const moments: Moments[] = [];
  for (let sample = 0; sample < samples; sample++) {
    measure(streamedCoins(random)).forEach((figure, at) =>
      (moments[at] ??= new Moments()).add(figure),
    );
  }
  return moments.map((each) => ({ value: each.mean, exact, interval: each.interval(), samples }));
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
