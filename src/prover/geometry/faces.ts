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

/** A set of rays, as bits. */
type Face = number[];
const BITS = 30;

function faceOf(rays: readonly Vector[], form?: Vector): Face {
  const face: Face = [];
  for (let at = 0; at < rays.length; at++) {
    if (at % BITS === 0) face.push(0);
    if (!form || signAt(form, rays[at]!) === ZERO) face[face.length - 1]! |= 1 << (at % BITS);
  }
  return face;
}

function holds(face: Face, ray: number): boolean {
  return (face[Math.floor(ray / BITS)]! & (1 << (ray % BITS))) !== 0;
}

function isWithin(inner: Face, outer: Face): boolean {
  for (let word = 0; word < inner.length; word++) if (inner[word]! & ~outer[word]!) return false;
  return true;
}

/** Two rays span an edge if the smallest face that holds both holds no third. */
function spanEdge(first: number, second: number, whole: Face, facets: readonly Face[]): boolean {
  const others = whole.slice();
  for (const ray of [first, second]) others[Math.floor(ray / BITS)]! ^= 1 << (ray % BITS);
  for (const facet of facets) {
    if (!holds(facet, first) || !holds(facet, second)) continue;
    for (let word = 0; word < others.length; word++) others[word]! &= facet[word]!;
  }
  return others.every((word) => word === 0);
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
      if (signs[second] !== NEGATIVE || !spanEdge(first, second, whole, facets)) return;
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
  const missing: string[] = [];
  const kept = constraints.filter(({ form, strict }, at) => {
    if (isEquation[at]) return constraints.findIndex((other) => other.form === form) === at;
    const isImplied = constraints.some((other, by) => {
      if (by === at || isEquation[by] || (strict && !other.strict)) return false;
      if (!isWithin(faces[at]!, faces[by]!)) return false;
      return by < at || strict !== other.strict || !isWithin(faces[by]!, faces[at]!);
    });
    if (!isImplied && strict) missing.push(faces[at]!.join('.'));
    return !isImplied;
  });
  const key = [sorted.map(({ id }) => id).join(), ...missing.sort()].join('|');
  return { rays: sorted, constraints: kept, key };
}
