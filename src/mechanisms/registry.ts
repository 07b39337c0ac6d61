import type { Auction } from '../market/model/auction.js';
import { hasPriorities } from '../market/model/priorities.js';
import { InputError, unknownName } from '../market/validation/errors.js';
import type { BuiltInMechanism, Mechanism } from './mechanism.js';
import { listingPriority } from './parts/market-order.js';
import { bestOfTwo } from './rules/best-of-two.js';
import { boston } from './rules/boston.js';
import { deferredAcceptance } from './rules/deferred-acceptance.js';
import { draft } from './rules/draft.js';
import { fairShare } from './rules/fair-share.js';
import { greedySqrt } from './rules/greedy-sqrt.js';
import { greedy } from './rules/greedy.js';
import { knapsack } from './rules/knapsack.js';
import { mostPlaced } from './rules/most-placed.js';
import { optimal } from './rules/optimal.js';
import {
  priceUpdate,
  priceUpdateTopFirst,
  rounding,
  roundingTopFirst,
} from './rules/price-update.js';
import { probabilisticSerial } from './rules/probabilistic-serial.js';
import { randExp, randExpKnown } from './rules/rand-exp.js';
import { randPoly } from './rules/rand-poly.js';
import { roundingAnySize } from './rules/rounding-any-size.js';
import { randomSerialDictatorship, serialDictatorship } from './rules/serial-dictatorship.js';
import { topTradingCycles } from './rules/top-trading-cycles.js';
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
  deferredAcceptance,
  boston,
  topTradingCycles,
  randomSerialDictatorship,
  probabilisticSerial,
  mostPlaced,
  draft,
  knapsack,
  fairShare,
];

export const mechanismNames: readonly string[] = mechanisms.map(({ name }) => name);

export function isBuiltIn(mechanism: Mechanism): boolean {
  return mechanisms.some((builtIn) => builtIn === mechanism);
}

/** Whether a user's rule reads them, we cannot tell. */
export function ignoresPriorities(mechanism: Mechanism, market: Auction): boolean {
  const heeds =
    mechanism.supports?.priorities ?? (mechanism.followsOrder && listingPriority(market));
  return hasPriorities(market) && isBuiltIn(mechanism) && !heeds;
}

/** A built-in mechanism, ready to run. */
export async function loadBuiltIn(name: string): Promise<BuiltInMechanism> {
  const mechanism = mechanisms.find((each) => each.name === name);
  if (!mechanism) throw new InputError(unknownName('mechanism', name, mechanismNames));
  if (mechanism.requires?.solver) await loadSolver();
  return mechanism;
}
