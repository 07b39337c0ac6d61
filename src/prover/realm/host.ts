// What code inside the realm asks of the prover, once an operand turns out to be no plain number.
import { AT_LEAST_ZERO, AT_MOST_ZERO, NEGATIVE, POSITIVE, ZERO } from '../geometry/vectors.js';
import type { Numbers } from '../symbolic/numbers.js';
import type { Path } from '../symbolic/path.js';
import { Unknown } from '../symbolic/unknown.js';
import type { Obstacle } from '../undecided.js';
import { PURE_MARK } from './purity.js';
import { RESERVED_KEYS } from './refusals.js';
import type { Keeper } from './seal.js';

const SIGNS = {
  less: NEGATIVE,
  atMost: AT_MOST_ZERO,
  zero: ZERO,
  atLeast: AT_LEAST_ZERO,
  greater: POSITIVE,
};

export interface Host {
  readonly isUnknown: typeof Unknown.is;
  readonly signs: typeof SIGNS;
  readonly reservedKeys: readonly string[];
  readonly pureMark: string;
  readonly keeper: Keeper;
  readonly giveUp: (why: string, obstacle?: Obstacle) => never;
  /** Each size has its own. */
  numbers: Numbers;
  path: Path;
}

export function hostFor(keeper: Keeper, giveUp: Host['giveUp']): Host {
  const host = { isUnknown: Unknown.is, signs: SIGNS, reservedKeys: RESERVED_KEYS };
  // Nothing is unknown while the rule loads, so these two can come later.
  const later = { numbers: undefined!, path: undefined! };
  return { ...host, pureMark: PURE_MARK, keeper, giveUp, ...later };
}
