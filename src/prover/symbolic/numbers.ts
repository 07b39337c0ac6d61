// What JavaScript's operators and Math do, when an operand may be an unknown value.
import { AT_LEAST_ZERO, NEGATIVE, POSITIVE, ZERO, type Signs } from '../geometry/vectors.js';
import type { CodePlace } from '../undecided.js';
import type { Algebra, Runner } from './algebra.js';
import type { Path } from './path.js';
import { Unknown, type Quantity } from './unknown.js';

const { is: isUnknown, quantityOf } = Unknown;

export type Operator = '+' | '-' | '*' | '/';
export type Rounding = 'floor' | 'ceil' | 'round' | 'trunc';
type Operand = Unknown | number;

const LARGEST = 2 ** 50;

export class Numbers {
  /** Where the first rounded result that a decision rested on was made. */
  rounded: CodePlace | undefined;

  constructor(
    private readonly algebra: Algebra,
    private readonly path: Path,
    private readonly runner: Runner,
  ) {}

  /** Has a − b one of the signs? One of the two is unknown. */
  compare(a: unknown, b: unknown, wanted: Signs): boolean {
    const x = this.operand(a, b);
    const y = this.operand(b, a);
    if (isNonFinite(x) || isNonFinite(y)) {
      const gap = isNonFinite(x) ? (x as number) : -(y as number);
      this.relyOn(this.quantity(isNonFinite(x) ? y : x));
      return (wanted & (gap > 0 ? POSITIVE : gap < 0 ? NEGATIVE : 0)) !== 0;
    }
    const gap = this.algebra.difference(this.quantity(x), this.quantity(y));
    this.relyOn(gap);
    return this.path.has(gap.form, wanted);
  }

  /** `===`, and also how `includes`, Map and Set compare. One of the two is unknown. */
  equal(a: unknown, b: unknown): boolean {
    // Unknown text may equal any other, and asking for its quantity gives up.
    if (isText(a) && isText(b)) quantityOf(isUnknown(a) ? a : (b as Unknown));
    if (isText(a) || isText(b)) return false;
    return isNumber(a) && isNumber(b) && this.compare(a, b, ZERO);
  }

  /** One of the two is unknown. */
  calculate(operator: Operator, a: unknown, b: unknown): Operand {
    const x = this.operand(a, b);
    const y = this.operand(b, a);
    if (operator === '+' || operator === '-') {
      if (isNonFinite(x) || isNonFinite(y)) {
        this.relyOn(this.quantity(isNonFinite(x) ? y : x));
        return isNonFinite(x) ? x : operator === '+' ? y : -(y as number);
      }
      const { algebra } = this;
      if (operator === '+') return algebra.sum(this.quantity(x), this.quantity(y)).unknown;
      return algebra.difference(this.quantity(x), this.quantity(y)).unknown;
    }
    if (isNonFinite(x) || isNonFinite(y) || (operator === '/' && y === 0)) {
      // The result is infinite, zero or NaN, whatever the unknown's size.
      const [left, right] = [x, y].map((each) => (isUnknown(each) ? this.side(each) : each));
      return operator === '*' ? left! * right! : left! / right!;
    }
    if (operator === '*') return this.algebra.product(this.quantity(x), this.quantity(y)).unknown;
    let [above, below] = [this.quantity(x), this.quantity(y)];
    if (isUnknown(y) && this.side(y) < 0) {
      above = this.algebra.product(above, this.algebra.constant(-1));
      below = this.algebra.product(below, this.algebra.constant(-1));
    }
    return this.algebra.quotient(above, below).unknown;
  }

  /** Zero stays unknown, since nothing says whether it is 0 or -0. */
  sign(value: Unknown): Operand {
    return this.compare(value, 0, POSITIVE) ? 1 : this.compare(value, 0, NEGATIVE) ? -1 : value;
  }

  log2(value: Unknown): Operand {
    if (this.compare(value, 0, POSITIVE)) {
      return this.algebra.veiled(this.quantity(value), 'log2').unknown;
    }
    return this.compare(value, 0, ZERO) ? -Infinity : NaN;
  }

  /** Forks into each whole number that the result can be. */
  whole(rounding: Rounding, value: Unknown): Operand {
    const quantity = quantityOf(value);
    const isLog = quantity.veil === 'log2' && (rounding === 'floor' || rounding === 'ceil');
    const subject = isLog ? this.algebra.veiled(quantity, undefined).unknown : value;
    const sign = isLog ? undefined : this.sign(value);
    if (isUnknown(sign)) return sign;
    const isUp = rounding === 'ceil' || (rounding === 'trunc' && sign === -1);
    const reaches = (whole: number): boolean => {
      const edge = isUp ? whole - 1 : rounding === 'round' ? whole - 0.5 : whole;
      return this.compare(subject, isLog ? 2 ** edge : edge, isUp ? POSITIVE : AT_LEAST_ZERO);
    };
    const least = isLog ? 1 / LARGEST : -LARGEST;
    if (this.compare(subject, LARGEST, POSITIVE) || this.compare(subject, least, NEGATIVE)) {
      this.runner.giveUp(`Math.${rounding} has endless cases here; bound the values with --values`);
    }
    let [low, high] = [0, 1];
    while (!reaches(low)) [low, high] = [2 * low - 1, low];
    while (reaches(high)) [low, high] = [high, 2 * high];
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (reaches(middle)) low = middle;
      else high = middle;
    }
    return low === 0 && this.compare(subject, isLog ? 1 : 0, NEGATIVE) ? -0 : low;
  }

  private side(value: Unknown): number {
    const sign = this.sign(value);
    return isUnknown(sign)
      ? this.runner.giveUp(
          'it may divide by zero, or multiply zero by infinity; test for zero first',
        )
      : sign;
  }

  private relyOn({ accuracy, place }: Quantity): void {
    if (accuracy === 'rounded') this.rounded ??= place;
  }

  private quantity(operand: Operand): Quantity {
    if (typeof operand === 'number') return this.algebra.constant(operand);
    const quantity = quantityOf(operand);
    if (!quantity.veil) return quantity;
    return this.runner.giveUp(
      'a logarithm is followed only directly inside Math.floor or Math.ceil; compare the values themselves',
    );
  }

  private operand(value: unknown, other: unknown): Operand {
    if (isNumber(value)) return value;
    if (value === null || value === undefined || typeof value === 'boolean') return Number(value);
    quantityOf(other as Unknown);
    return this.runner.giveUp(
      'a value meets text or an object; use only comparisons, +, − and constant factors on values',
    );
  }
}

function isNumber(value: unknown): value is Operand {
  return typeof value === 'number' || isUnknown(value);
}

function isText(value: unknown): boolean {
  return typeof value === 'string' || Unknown.textIn(value) !== undefined;
}

function isNonFinite(operand: Operand): boolean {
  return typeof operand === 'number' && !Number.isFinite(operand);
}
