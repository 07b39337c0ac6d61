// What code inside the realm asks of the prover, once an operand turns out to be no plain number.
import { types } from 'node:util';
import { AT_LEAST_ZERO, AT_MOST_ZERO, NEGATIVE, POSITIVE, ZERO } from '../geometry/vectors.js';
import type { Numbers } from '../symbolic/numbers.js';
import type { Path } from '../symbolic/path.js';
import { NAME, Unknown, textFrom } from '../symbolic/unknown.js';
import type { Obstacle } from '../undecided.js';
import { PURE_MARK } from './purity.js';
import { RESERVED_KEYS } from './refusals.js';
import type { Keeper } from './seal.js';

const { isArrayBuffer, isDate, isMap, isRegExp, isSet, isTypedArray } = types;

export type Native = (this: unknown, ...args: unknown[]) => unknown;

/** The part of a host that is the same for every rule. */
export const COMMON = {
  isUnknown: Unknown.is,
  textIn: Unknown.textIn,
  textFrom,
  name: NAME,
  signs: {
    less: NEGATIVE,
    atMost: AT_MOST_ZERO,
    zero: ZERO,
    atLeast: AT_LEAST_ZERO,
    greater: POSITIVE,
  },
  reservedKeys: RESERVED_KEYS,
  pureMark: PURE_MARK,
  typeTests: { isArrayBuffer, isDate, isMap, isRegExp, isSet, isTypedArray },
};

export interface Host extends Readonly<typeof COMMON> {
  readonly keeper: Keeper;
  readonly giveUp: (why: string, obstacle?: Obstacle) => never;
  /** Throws, unless the real rule would have met the very same error. */
  readonly screen: (error: unknown) => void;
  readonly isIdleClock: () => boolean;
  /** The code that Node runs. */
  readonly source: string;
  readonly globalNames: readonly string[];
  /** The explorer sets these two. Nothing is unknown while the rule loads, so they can come later. */
  numbers: Numbers;
  path: Path;
}
