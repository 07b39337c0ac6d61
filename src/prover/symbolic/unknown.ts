// The stand-in for a value. It is an object, so JavaScript could treat it unlike a number in two
// ways: by looking into it, which is trapped here, or by its identity, type or truth, for which
// every operator and built-in that the rule can reach has a model.
import type { Vector } from '../geometry/vectors.js';
import type { Place } from '../undecided.js';

/** How the double that the real rule would hold relates to the real number. */
export type Accuracy = 'exact' | 'right-sign' | 'rounded';

/** numerators · variables / denominator */
export interface Linear {
  readonly numerators: readonly bigint[];
  readonly denominator: bigint;
}

export interface Quantity extends Linear {
  readonly id: number;
  /** Has the quantity's sign. */
  readonly form: Vector;
  readonly accuracy: Accuracy;
  /** Where it was first rounded. */
  readonly place: Place | undefined;
  /** If present, the quantity is the linear part divided by this, which is positive on the path. */
  readonly divisor: Linear | undefined;
  /** If present, the quantity is the logarithm of the linear part, or is not to be looked at. */
  readonly veil: 'log2' | 'hidden' | undefined;
  readonly unknown: Unknown;
}

let onTouch: (why: string) => never;

/** A trap cannot be told which proof it serves, but only one runs at a time. */
export function reportTouchesTo(giveUp: (why: string) => never): void {
  onTouch = giveUp;
}

export class Unknown {
  readonly #quantity: Quantity;

  constructor(quantity: Quantity) {
    this.#quantity = quantity;
    Object.freeze(this);
  }

  static is(this: void, value: unknown): value is Unknown {
    return typeof value === 'object' && value !== null && #quantity in value;
  }

  static quantityOf(this: void, unknown: Unknown): Quantity {
    return unknown.#quantity;
  }
}

const LINEAR = 'use only comparisons, +, − and constant factors on values';
const AS_TEXT = 'it turns a value into text, or uses it as a key; compare the numbers themselves';

function read(_: object, key: string | symbol): unknown {
  if (key === Symbol.isConcatSpreadable) return undefined;
  if (key !== Symbol.toPrimitive) {
    return onTouch(typeof key === 'string' ? `it uses a value's ${key}; ${LINEAR}` : misused());
  }
  return (hint: string) =>
    onTouch(
      hint === 'string'
        ? AS_TEXT
        : `it computes with a value in a way that is not linear, or stores it in a typed array; ${LINEAR}`,
    );
}

const misused = (): never => onTouch(`it treats a value as an object; ${LINEAR}`);

Reflect.deleteProperty(Unknown.prototype, 'constructor');
Object.setPrototypeOf(
  Unknown.prototype,
  new Proxy(
    {},
    { get: read, set: misused, has: misused, ownKeys: misused, getPrototypeOf: misused },
  ),
);
