// The stand-in for a value. It is an object, so JavaScript could treat it unlike a number in two
// ways: by looking into it, which is trapped here, or by its identity, type or truth, for which
// every operator and built-in that the rule can reach has a model.
import type { Vector } from '../geometry/vectors.js';
import type { Obstacle, CodePlace } from '../undecided.js';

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
  readonly place: CodePlace | undefined;
  /** If present, the quantity is the linear part divided by this, which is positive on the path. */
  readonly divisor: Linear | undefined;
  /** If present, the quantity is the logarithm of the linear part, or is not to be looked at. */
  readonly veil: 'log2' | 'hidden' | undefined;
  readonly unknown: Unknown;
}

/** Text that is not known, since a name or a value went into it. It can be passed on, but not read. */
export interface Text {
  readonly holdsName: boolean;
  /** If it is JSON: the text with a mark for each unknown, and those unknowns. */
  readonly json?: { readonly marked: string; readonly parts: readonly unknown[] };
}

let onTouch: (why: string, obstacle?: Obstacle) => never;

/** A trap cannot be told which proof it serves, but only one runs at a time. */
export function reportTouchesTo(giveUp: typeof onTouch): void {
  onTouch = giveUp;
}

function onReading({ holdsName }: Text): never {
  return holdsName ? onTouch(BY_NAME, 'names') : onTouch(AS_TEXT);
}

function trapsFor(text: Text): ProxyHandler<object> {
  const refuse = (): never => onReading(text);
  const get = (_: object, key: string | symbol): undefined =>
    key === 'toJSON' ? undefined : refuse();
  return new Proxy({}, { get: (_, trap) => (trap === 'get' ? get : refuse) });
}

/** Lets a subclass put its private fields on another object. */
class Borrowing {
  constructor(self?: object) {
    if (self) return self;
  }
}

export class Unknown extends Borrowing {
  readonly #quantity: Quantity | undefined;
  readonly #text: Text | undefined;

  constructor(quantity: Quantity | undefined, text?: Text) {
    // Unlike a number, text has properties of its own, so every look at it is trapped.
    super(text && new Proxy({}, trapsFor(text)));
    this.#quantity = quantity;
    this.#text = text;
    if (!text) Object.freeze(this);
  }

  static is(this: void, value: unknown): value is Unknown {
    return typeof value === 'object' && value !== null && #quantity in value;
  }

  static quantityOf(this: void, unknown: Unknown): Quantity {
    return unknown.#quantity ?? onReading(unknown.#text!);
  }

  static textIn(this: void, value: unknown): Text | undefined {
    return Unknown.is(value) ? value.#text : undefined;
  }
}

export const NAME = new Unknown(undefined, { holdsName: true });
const PRINTED = new Unknown(undefined, { holdsName: false });

/** Text that was made of these parts. */
export function textFrom(parts: readonly unknown[], marked?: string): Unknown {
  const holdsName = parts.some((part) => Unknown.textIn(part)?.holdsName);
  if (marked !== undefined) return new Unknown(undefined, { holdsName, json: { marked, parts } });
  return holdsName ? NAME : PRINTED;
}

const LINEAR = 'use only comparisons, +, − and constant factors on values';
const AS_TEXT =
  'it reads text that was made from a value, or uses a value as a key; compare the numbers themselves';
const BY_NAME =
  'it reads a name, and a proof must hold whatever the names are; go by the index, or audit your own market';

function read(_: object, key: string | symbol): unknown {
  if (key === Symbol.isConcatSpreadable || key === 'toJSON') return undefined;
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
