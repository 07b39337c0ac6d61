import { InputError, unknownName } from '../market/errors.js';
import { bestOfTwo } from './best-of-two.js';
import { greedySqrt } from './greedy-sqrt.js';
import { greedy } from './greedy.js';
import type { BuiltInMechanism, Mechanism } from './mechanism.js';
import { optimal } from './optimal.js';
import { priceUpdate, priceUpdateTopFirst, rounding, roundingTopFirst } from './price-update.js';
import { randExpKnown } from './rand-exp-known.js';
import { randExp } from './rand-exp.js';
import { randPoly } from './rand-poly.js';
import { roundingAnySize } from './rounding-any-size.js';
import { serialDictatorship } from './serial-dictatorship.js';
import { loadSolver } from './solver/highs.js';

export const mechanisms: readonly BuiltInMechanism[] = [
  greedy,
  priceUpdate,
  priceUpdateTopFirst,
  rounding,
  roundingTopFirst,
  roundingAnySize,
  randExp,
  randExpKnown,
  randPoly,
  optimal,
  greedySqrt,
  bestOfTwo,
  serialDictatorship,
];

export const mechanismNames: readonly string[] = mechanisms.map(({ name }) => name);

export function isBuiltIn(mechanism: Mechanism): boolean {
  return mechanisms.some((builtIn) => builtIn === mechanism);
}

/** A built-in mechanism, ready to run. */
export async function loadBuiltIn(name: string): Promise<BuiltInMechanism> {
  const mechanism = mechanisms.find((each) => each.name === name);
  if (!mechanism) throw new InputError(unknownName('mechanism', name, mechanismNames));
  if (mechanism.requires?.solver) await loadSolver();
  return mechanism;
}
