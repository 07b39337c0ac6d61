// How sure a sampled gain must be before anybody is told that a lie pays.
import type { Moments } from '../market/chance/expectation.js';
import type { Valuation } from '../market/model/valuation.js';
import type { VerifierSettings } from '../market/scenario/scenario.js';

/** The numbers of samples after which a gain is tested. */
export const SAMPLE_STAGES = [256, 1024, 4096, 16_384, 65_536];
export const ERROR_CHANCE = 1e-9;

/** That a sampled conviction is right, over all stages of sampling. */
export const CONFIDENCE = 1 - ERROR_CHANCE;

/** The width of the range in which one sample of her gain lies. */
export function gainSpread(valuation: Valuation, { inspect, fine }: VerifierSettings): number {
  return 2 * valuation.ceiling + inspect * fine;
}

/**
 * How far the true mean may lie to one side of that of `count` samples like these, for each of
 * `tests` means at once: an empirical Bernstein bound (Maurer and Pontil).
 */
export function marginOf(gains: Moments, spread: number, count: number, tests = 1): number {
  const log = Math.log((2 * SAMPLE_STAGES.length * tests) / ERROR_CHANCE);
  return gains.deviation * Math.sqrt((2 * log) / count) + spread * ((7 * log) / (3 * (count - 1)));
}
