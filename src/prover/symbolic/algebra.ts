// Exact arithmetic on quantities, with a note of where doubles would have rounded.
import { ONE, type Space } from '../geometry/space.js';
import { Interned, TripleMemo } from '../geometry/memos.js';
import { combine, fractionOf, gcd } from '../geometry/vectors.js';
import type { CodePlace } from '../undecided.js';
import { Unknown, type Accuracy, type Linear, type Quantity } from './unknown.js';

export interface Runner {
  /** The line that the rule has reached. */
  place(): CodePlace;
  giveUp(why: string): never;
}

type Traits = Pick<Quantity, 'accuracy'> & Partial<Pick<Quantity, 'divisor' | 'veil'>>;

const [SUM, DIFFERENCE, PRODUCT, QUOTIENT] = [0, 1, 2, 3];
// Values stay below 2^997, so this much doubling cannot overflow. Halving can underflow.
const EXACT_FACTORS = new Set([0, ...Array.from({ length: 11 }, (_, power) => 2 ** power)]);

const keyOf = (linear?: Linear): string =>
  linear ? `${linear.numerators.join()}/${linear.denominator}` : '';

function isConstant({ numerators, divisor }: Quantity): boolean {
  return !divisor && numerators.every((entry, at) => at === ONE || entry === 0n);
}

function times({ numerators, denominator }: Linear, above: bigint, below: bigint): Linear {
  const factor = below < 0n ? -above : above;
  return {
    numerators: numerators.map((entry) => entry * factor),
    denominator: denominator * (below < 0n ? -below : below),
  };
}

export class Algebra {
  private readonly quantities = new Interned<Quantity>();
  private readonly constants = new Map<number, Quantity>();
  private readonly results = new TripleMemo();

  constructor(
    private readonly space: Space,
    private readonly runner: Runner,
  ) {}

  variable(variable: number): Quantity {
    const numerators = this.space.form([variable, 1]).exact;
    return this.make({ numerators, denominator: 1n }, { accuracy: 'exact' });
  }

  constant(double: number): Quantity {
    let constant = this.constants.get(double);
    if (!constant) {
      const linear = times(this.variable(ONE), ...fractionOf(double));
      this.constants.set(double, (constant = this.make(linear, { accuracy: 'exact' })));
    }
    return constant;
  }

  veiled(quantity: Quantity, veil: Quantity['veil']): Quantity {
    return this.make(quantity, { ...quantity, accuracy: 'rounded', veil }, quantity);
  }

  sum(a: Quantity, b: Quantity): Quantity {
    return this.result(SUM, a, b);
  }

  difference(a: Quantity, b: Quantity): Quantity {
    return this.result(DIFFERENCE, a, b);
  }

  product(a: Quantity, b: Quantity): Quantity {
    return this.result(PRODUCT, a, b);
  }

  /** A divisor that is not constant must be positive on the path. */
  quotient(a: Quantity, b: Quantity): Quantity {
    return this.result(QUOTIENT, a, b);
  }

  private result(operation: number, a: Quantity, b: Quantity): Quantity {
    let id = this.results.get(operation, a.id, b.id);
    if (id < 0) {
      const result =
        operation < PRODUCT
          ? this.add(a, operation === SUM ? 1n : -1n, b)
          : this.scale(operation, a, b);
      id = this.results.set(operation, a.id, b.id, result.id);
    }
    return this.quantities.all[id]!;
  }

  private add(a: Quantity, sign: bigint, b: Quantity): Quantity {
    const divisor = a.divisor ?? b.divisor;
    const [x, y] = [this.over(divisor, a), this.over(divisor, b)];
    const numerators = combine(y.denominator, x.numerators, sign * x.denominator, y.numerators);
    const zero = this.constant(0);
    const bothExact = a.accuracy === 'exact' && b.accuracy === 'exact';
    const accuracy: Accuracy =
      a === zero ? b.accuracy : b === zero ? a.accuracy : bothExact ? 'right-sign' : 'rounded';
    const denominator = x.denominator * y.denominator;
    return this.make({ numerators, denominator }, { accuracy, divisor }, a, b);
  }

  /** The quantity's linear part, if it is written over that divisor. */
  private over(divisor: Linear | undefined, quantity: Quantity): Linear {
    if (keyOf(divisor) === keyOf(quantity.divisor)) return quantity;
    if (isConstant(quantity))
      return times(divisor!, quantity.numerators[ONE]!, quantity.denominator);
    return this.runner.giveUp(
      'it compares or adds ratios with different values below the line, which is not linear; divide only by constants or by one and the same value',
    );
  }

  private scale(operation: number, a: Quantity, b: Quantity): Quantity {
    if (operation === PRODUCT && !isConstant(b) && isConstant(a)) [a, b] = [b, a];
    if (!isConstant(b)) {
      if (operation === PRODUCT || a.divisor || b.divisor) {
        this.runner.giveUp('it multiplies two values, which is not linear; compare them unsquared');
      }
      return this.make(a, { accuracy: 'rounded', divisor: b }, a, b);
    }
    const [top, bottom] = [b.numerators[ONE]!, b.denominator];
    const [above, below] = operation === PRODUCT ? [top, bottom] : [bottom, top];
    const factor = above % below === 0n ? Math.abs(Number(above / below)) : NaN;
    const small = a.numerators.every((entry) => entry < 1n << 15n && -entry < 1n << 15n);
    const isExact = b.accuracy === 'exact' && EXACT_FACTORS.has(factor) && (small || factor <= 1);
    const accuracy = isExact ? a.accuracy : 'rounded';
    return this.make(times(a, above, below), { accuracy, divisor: a.divisor }, a, b);
  }

  private make(linear: Linear, traits: Traits, ...operands: readonly Quantity[]): Quantity {
    const { accuracy, divisor, veil } = traits;
    const common = linear.numerators.reduce(gcd, linear.denominator);
    const numerators = linear.numerators.map((entry) => entry / common);
    const denominator = linear.denominator / common;
    const key = [keyOf({ numerators, denominator }), keyOf(divisor), accuracy, veil].join(' ');
    return this.quantities.of(key, (id) => {
      const inherited = operands.find(({ place }) => place)?.place;
      const place = accuracy === 'exact' ? undefined : (inherited ?? this.runner.place());
      const form = this.space.vector(numerators);
      const unknown = undefined as unknown as Unknown;
      const whole = { id, numerators, denominator, form, accuracy, place, divisor, veil, unknown };
      whole.unknown = new Unknown(whole);
      return whole;
    });
  }
}
