// One step of the double description method, for cones that may lack some of their faces.
import { NEGATIVE, POSITIVE, ZERO, combine, dot, signAt, type Vector } from './vectors.js';

/** form > 0 if strict, else form ≥ 0. */
export interface Constraint {
  readonly form: Vector;
  readonly strict: boolean;
}

export interface Description {
  /** The extreme rays of its closure. */
  readonly rays: readonly Vector[];
  readonly constraints: readonly Constraint[];
}

/** A set of rays, in words of 16 bits. */
type Face = number[];
const SHIFT = 4;

const bitOf = (ray: number): number => 1 << (ray & ((1 << SHIFT) - 1));
const holds = (face: Face, ray: number): boolean => (face[ray >> SHIFT]! & bitOf(ray)) !== 0;

function faceOf(rays: readonly Vector[], form?: Vector): Face {
  const face: Face = [0];
  for (let at = 0; at < rays.length; at++) {
    if (at >> SHIFT === face.length) face.push(0);
    if (!form || signAt(form, rays[at]!) === ZERO) face[at >> SHIFT]! |= bitOf(at);
  }
  return face;
}

function isWithin(inner: Face, outer: Face): boolean {
  for (let word = 0; word < inner.length; word++) if (inner[word]! & ~outer[word]!) return false;
  return true;
}

/** Does the smallest face that holds the two rays hold no other? They may be the same. */
function areAlone(first: number, second: number, whole: Face, facets: readonly Face[]): boolean {
  for (let word = 0; word < whole.length; word++) {
    let others = whole[word]!;
    if (first >> SHIFT === word) others &= ~bitOf(first);
    if (second >> SHIFT === word) others &= ~bitOf(second);
    for (let at = 0; others !== 0 && at < facets.length; at++) {
      const facet = facets[at]!;
      if (holds(facet, first) && holds(facet, second)) others &= facet[word]!;
    }
    if (others !== 0) return false;
  }
  return true;
}

/** Of different rays that span the cone, those that are needed. */
export function extremeRays({ rays, constraints }: Description): Vector[] {
  const whole = faceOf(rays);
  const facets = constraints.map(({ form }) => faceOf(rays, form));
  return rays.filter((_, at) => areAlone(at, at, whole, facets));
}

/** The new rays that arise where the plane form = 0 crosses the cone's edges. */
export function crossings({ rays, constraints }: Description, form: Vector): bigint[][] {
  const signs = rays.map((ray) => signAt(form, ray));
  if (!signs.includes(POSITIVE) || !signs.includes(NEGATIVE)) return [];
  const whole = faceOf(rays);
  const facets = constraints.map((constraint) => faceOf(rays, constraint.form));
  const found: bigint[][] = [];
  rays.forEach((above, first) => {
    if (signs[first] !== POSITIVE) return;
    rays.forEach((below, second) => {
      if (signs[second] !== NEGATIVE || !areAlone(first, second, whole, facets)) return;
      found.push(combine(dot(form, above), below.exact, -dot(form, below), above.exact));
    });
  });
  return found;
}

/**
 * Drops the constraints that others imply. The key names the rays and the largest faces that are
 * left out, so equal sets get equal keys. The cone must not be empty.
 */
export function canonical({ rays, constraints }: Description): Description & { key: string } {
  const sorted = rays.toSorted((a, b) => a.id - b.id);
  const whole = faceOf(sorted);
  const faces = constraints.map(({ form }) => faceOf(sorted, form));
  const isEquation = faces.map((face) => isWithin(whole, face));
  function isImplied(at: number): boolean {
    const { form, strict } = constraints[at]!;
    for (let by = 0; by < constraints.length; by++) {
      const other = constraints[by]!;
      if (isEquation[at] && by < at && other.form === form) return true;
      if (
        by === at ||
        isEquation[by] ||
        (strict && !other.strict) ||
        !isWithin(faces[at]!, faces[by]!)
      )
        continue;
      if (by < at || strict !== other.strict || !isWithin(faces[by]!, faces[at]!)) return true;
    }
    return false;
  }
  const kept: Constraint[] = [];
  const missing: string[] = [];
  for (let at = 0; at < constraints.length; at++) {
    if (isImplied(at)) continue;
    kept.push(constraints[at]!);
    if (constraints[at]!.strict) missing.push(String.fromCharCode(...faces[at]!));
  }
  const key = `${sorted.map(({ id }) => id).join()}|${missing.sort().join('')}`;
  return { rays: sorted, constraints: kept, key };
}
