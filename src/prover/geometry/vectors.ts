// Exact linear algebra. A linear form and a ray are both integer vectors, up to a positive factor.

/** A set of signs, as bits. */
export type Signs = number;
export const NEGATIVE = 1;
export const ZERO = 2;
export const POSITIVE = 4;
export const AT_LEAST_ZERO = ZERO | POSITIVE;
export const AT_MOST_ZERO = NEGATIVE | ZERO;
export const ANY_SIGN = NEGATIVE | ZERO | POSITIVE;

export interface Vector {
  readonly id: number;
  readonly exact: readonly bigint[];
  readonly nearly: readonly number[];
  /** Where it is not zero. */
  readonly support: readonly number[];
}

export function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

export function lowestTerms(entries: readonly bigint[]): readonly bigint[] {
  let divisor = 0n;
  for (const entry of entries) {
    if (entry !== 0n && (divisor = gcd(divisor, entry)) === 1n) return entries;
  }
  return divisor === 0n ? entries : entries.map((entry) => entry / divisor);
}

/** a·x + b·y */
export function combine(
  a: bigint,
  x: readonly bigint[],
  b: bigint,
  y: readonly bigint[],
): bigint[] {
  return x.map((entry, at) => a * entry + b * y[at]!);
}

/** A finite double, exactly, as a numerator and a denominator. */
export function fractionOf(double: number): [bigint, bigint] {
  let denominator = 1n;
  for (; !Number.isInteger(double); double *= 2) denominator *= 2n;
  return [BigInt(double), denominator];
}

/** Close to a / b, even when neither fits a double. */
export function quotient(a: bigint, b: bigint): number {
  const excess = BigInt(Math.max(0, 4 * b.toString(16).length - 500));
  return Number(a >> excess) / Number(b >> excess);
}

export function dot(form: Vector, ray: Vector): bigint {
  let total = 0n;
  for (const at of form.support) total += form.exact[at]! * ray.exact[at]!;
  return total;
}

/** The sign of `dot`, from doubles wherever they cannot be wrong. */
export function signAt(form: Vector, ray: Vector): Signs {
  const { support, nearly } = form;
  let total = 0;
  let size = 0;
  for (let index = 0; index < support.length; index++) {
    const term = nearly[support[index]!]! * ray.nearly[support[index]!]!;
    total += term;
    size += Math.abs(term);
  }
  const isSure = size < Number.MAX_SAFE_INTEGER || Math.abs(total) > 1e-12 * size;
  if (!isSure) total = Number(dot(form, ray));
  return total > 0 ? POSITIVE : total < 0 ? NEGATIVE : ZERO;
}
