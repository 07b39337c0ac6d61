// The mean of a cell's runs, and how far it may be off. docs/tournament.md has the method.
import { Moments } from '../../market/chance/expectation.js';
import { range, sum } from '../../market/model/bids.js';
import type { Interval } from './document.js';

export const ERROR_CHANCE = 0.05;
/** With fewer runs for each bidder, her own spread is too uncertain to use. */
const FEWEST_TURNS = 4;
// Student's t hardly changes beyond this, and a lower figure errs wide.
const MOST_FREEDOM = 200;

/** The chance that Student's t lies within ±√freedom × tan(angle), by the finite series for whole `freedom`. */
function chanceWithin(angle: number, freedom: number): number {
  const cosine = Math.cos(angle);
  const isOdd = freedom % 2 === 1;
  let series = 0;
  for (let power = freedom % 2, term = isOdd ? cosine : 1; power <= freedom - 2; power += 2) {
    series += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  const part = Math.sin(angle) * series;
  return isOdd ? (2 / Math.PI) * (angle + part) : part;
}

/** The t beyond which, on either side, lies `error` in all. */
export function studentQuantile(error: number, freedom: number): number {
  let [low, high] = [0, Math.PI / 2];
  for (let step = 0; step < 50; step++) {
    const middle = (low + high) / 2;
    if (1 - chanceWithin(middle, freedom) > error) low = middle;
    else high = middle;
  }
  return Math.sqrt(freedom) * Math.tan(high);
}

export interface Design {
  /** Sample s is that of bidder s mod `bidders`. */
  readonly bidders?: number;
  /** Each bidder's runs were all alike, in every figure. */
  readonly isSteady?: boolean;
  /** What one inspection can change, and how many that were not seen might lower or raise the mean. */
  readonly unseen?: { readonly stake: number; readonly down: number; readonly up: number };
}

function momentsOf(samples: readonly number[]): Moments {
  const moments = new Moments();
  for (const sample of samples) moments.add(sample);
  return moments;
}

function spreadOf(samples: readonly number[]): number {
  return samples.reduce((a, b) => Math.max(a, b)) - samples.reduce((a, b) => Math.min(a, b));
}

/** Welch's interval. Bidders take turns and are not drawn, so their differences are no noise. */
function sampledMargin(
  samples: readonly number[],
  { bidders = 1, isSteady }: Design,
  error: number,
): number {
  const count = samples.length;
  const strata = count >= FEWEST_TURNS * bidders ? bidders : 1;
  const turns = range(strata).map((stratum) => samples.filter((_, at) => at % strata === stratum));
  const parts = turns.map((own) => ({
    size: (momentsOf(own).deviation * Math.sqrt(own.length)) / count,
    freedom: own.length - 1,
  }));
  // A bidder's few runs may miss what is rare, so allow for one more that is as far out as any. If
  // hers were all alike, another might have come to nothing.
  const reach = turns.map((own) => spreadOf(own) || Math.min(Math.abs(own[0]!), spreadOf(samples)));
  if (!isSteady)
    parts.push({ size: reach.reduce((a, b) => Math.max(a, b)) / count, freedom: count - 1 });
  const standardError = Math.hypot(...parts.map(({ size }) => size));
  if (standardError === 0) return 0;
  const freedom = 1 / sum(parts.map((part) => (part.size / standardError) ** 4 / part.freedom));
  return standardError * studentQuantile(error, Math.min(MOST_FREEDOM, Math.floor(freedom + 1e-9)));
}

/** An interval that misses with the chance `error`. One sample gives an endless one. */
export function intervalOf(
  samples: readonly number[],
  design: Design = {},
  error = ERROR_CHANCE,
): Interval {
  const count = samples.length;
  const value = samples.every((sample) => sample === samples[0])
    ? samples[0]!
    : sum(samples) / count;
  const margin = count > 1 ? sampledMargin(samples, design, error) : Infinity;
  const { stake = 0, down = 0, up = 0 } = design.unseen ?? {};
  // An event that is expected more often than this goes unseen with a chance below `error` / 2.
  const mostUnseen = Math.log(2 / error);
  const side = (due: number): number =>
    Math.hypot(margin, (stake * Math.min(mostUnseen, due)) / count);
  return { value, low: value - side(down), high: value + side(up) };
}
