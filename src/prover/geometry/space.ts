// Sets of values, as half-open polyhedral cones in the positive orthant. Variable 0 stands for the
// constant 1, which makes affine conditions homogeneous too. Millions of paths meet only thousands
// of cones, so each is made once and every question about it is remembered.
import { range } from '../../market/model/bids.js';
import { canonical, crossings, extremeRays, type Constraint, type Description } from './faces.js';
import { Interned, TripleMemo } from './memos.js';
import {
  AT_LEAST_ZERO,
  NEGATIVE,
  POSITIVE,
  ZERO,
  combine,
  fractionOf,
  lowestTerms,
  signAt,
  type Signs,
  type Vector,
} from './vectors.js';

export const ONE = 0;

/** Never empty: an empty set is `undefined`. */
export interface Cone extends Description {
  readonly id: number;
}

export type LinearTerm = readonly [variable: number, coefficient: number];

const signsOf = ({ strict }: Constraint): Signs => (strict ? POSITIVE : AT_LEAST_ZERO);

// Making a cone costs about as much as following this many paths.
const WORK_PER_CONE = 40;

export class Space {
  readonly whole: Cone;
  private readonly vectors = new Interned<Vector>();
  private readonly cones = new Interned<Cone>();
  private readonly constraints: Constraint[] = [];
  private readonly differences: Vector[] = [];
  /** (cone, form, 0) gives the form's signs there; (cone, form, signs) gives that part. */
  private readonly known = new TripleMemo();

  constructor(
    readonly dimensions: number,
    private readonly spend: (work: number) => void = () => {},
  ) {
    const axes = range(dimensions).map((variable) => this.form([variable, 1]));
    // Vectors are numbered as they come, so ray i of the whole is the axis of variable i.
    this.whole = this.cone(
      axes,
      axes.map((axis) => this.constraint(axis, true)),
    );
  }

  vector(entries: readonly bigint[]): Vector {
    const exact = lowestTerms(entries);
    return this.vectors.of(exact.join(), (id) => ({
      id,
      exact,
      nearly: exact.map(Number),
      support: range(exact.length).filter((at) => exact[at] !== 0n),
    }));
  }

  /** A sum of terms, whose coefficients are taken exactly. */
  form(...terms: readonly LinearTerm[]): Vector {
    const fractions = terms.map(([, coefficient]) => fractionOf(coefficient));
    const common = fractions.reduce((most, [, below]) => (below > most ? below : most), 1n);
    const entries = new Array<bigint>(this.dimensions).fill(0n);
    fractions.forEach(
      ([above, below], at) => (entries[terms[at]![0]]! += (above * common) / below),
    );
    return this.vector(entries);
  }

  /** a − b */
  difference(a: number, b: number): Vector {
    return (this.differences[a * this.dimensions + b] ??= this.form([a, 1], [b, -1]));
  }

  get coneCount(): number {
    return this.cones.all.length;
  }

  /** The signs that `form` takes on the cone. */
  signs(cone: Cone, form: Vector): Signs {
    const signs = this.known.get(cone.id, form.id, 0);
    return signs >= 0 ? signs : this.known.set(cone.id, form.id, 0, signsOn(cone, form));
  }

  /** The part where `form` has one of the signs. They must not be just negative and positive. */
  restrict(cone: Cone | undefined, form: Vector, wanted: Signs): Cone | undefined {
    if (!cone) return undefined;
    const possible = this.signs(cone, form);
    const signs = wanted & possible;
    if (signs === possible) return cone;
    return signs === 0 ? undefined : this.part(cone, form, signs);
  }

  /** `restrict`, for a caller who knows that the signs are some but not all of the possible ones. */
  part(cone: Cone, form: Vector, signs: Signs): Cone {
    let id = this.known.get(cone.id, form.id, signs);
    if (id < 0) id = this.known.set(cone.id, form.id, signs, this.cut(cone, form, signs).id);
    return this.cones.all[id]!;
  }

  meet(cone: Cone | undefined, constraints: readonly Constraint[]): Cone | undefined {
    // Most empty meets show in one constraint, and then need no new cone.
    if (!cone || !this.allowsEach(cone, constraints)) return undefined;
    for (const each of constraints) cone = this.restrict(cone, each.form, signsOf(each));
    return cone;
  }

  /** Can each constraint be met, taken alone? */
  allowsEach(cone: Cone, constraints: readonly Constraint[]): boolean {
    for (const each of constraints)
      if (!(this.signs(cone, each.form) & signsOf(each))) return false;
    return true;
  }

  isInside(inner: Cone, outer: Cone): boolean {
    return outer.constraints.every((each) => !(this.signs(inner, each.form) & ~signsOf(each)));
  }

  /** The cone's shadow along a variable, which is left free (Fourier and Motzkin). */
  eliminate({ rays, constraints }: Cone, variable: number): Cone {
    this.spend(WORK_PER_CONE);
    const axis = this.whole.rays[variable]!;
    const weight = ({ form }: Constraint): bigint => form.exact[variable]!;
    const shadow = constraints.filter((each) => weight(each) === 0n);
    for (const low of constraints.filter((each) => weight(each) > 0n)) {
      for (const high of constraints.filter((each) => weight(each) < 0n)) {
        const sum = combine(-weight(high), low.form.exact, weight(low), high.form.exact);
        shadow.push(this.constraint(this.vector(sum), low.strict || high.strict));
      }
    }
    shadow.push(this.constraint(axis, true));
    const flattened = rays
      .filter((ray) => ray !== axis)
      .map((ray) => (ray.exact[variable] ? this.vector(ray.exact.with(variable, 0n)) : ray));
    const spanning = {
      rays: [...new Set([axis, ...flattened])],
      constraints: [...new Set(shadow)],
    };
    return this.cone(extremeRays(spanning), spanning.constraints);
  }

  constraint(form: Vector, strict: boolean): Constraint {
    return (this.constraints[2 * form.id + Number(strict)] ??= { form, strict });
  }

  private cut(cone: Cone, form: Vector, signs: Signs): Cone {
    this.spend(WORK_PER_CONE);
    const sides = [];
    if (!(signs & NEGATIVE)) sides.push(form);
    if (!(signs & POSITIVE)) sides.push(this.vector(form.exact.map((entry) => -entry)));
    const kept = cone.rays.filter((ray) => signAt(form, ray) & (signs | ZERO));
    return this.cone(
      [...kept, ...crossings(cone, form).map((ray) => this.vector(ray))],
      [...cone.constraints, ...sides.map((side) => this.constraint(side, !(signs & ZERO)))],
    );
  }

  private cone(rays: readonly Vector[], constraints: readonly Constraint[]): Cone {
    const least = canonical({ rays, constraints });
    return this.cones.of(least.key, (id) => ({
      id,
      rays: least.rays,
      constraints: least.constraints,
    }));
  }
}

function signsOn({ rays, constraints }: Cone, form: Vector): Signs {
  let signs = 0;
  for (const ray of rays) signs |= signAt(form, ray);
  if (signs & NEGATIVE && signs & POSITIVE) return signs | ZERO;
  if (!(signs & ZERO) || signs === ZERO) return signs;
  // The plane only touches the closure, perhaps in a face that the cone lacks.
  const face = rays.filter((ray) => signAt(form, ray) === ZERO);
  const isMissing = constraints.some(
    (each) => each.strict && face.every((ray) => signAt(each.form, ray) === ZERO),
  );
  return isMissing ? signs & ~ZERO : signs;
}
