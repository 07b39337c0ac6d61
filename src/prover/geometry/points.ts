// From a cone to a point of it whose coordinates are doubles that a person can read.
import { ONE, type Cone, type Space } from './space.js';
import { ZERO, quotient } from './vectors.js';

/** By variable. */
export type Point = readonly number[];

// Where a variable is free, each attempt starts on another scale.
const SCALES = [4, 12, 60, 840, 1, 0.125, 55_440];
export const ATTEMPTS = SCALES.length;

function rangeOf({ rays }: Cone, variable: number): [number, number] {
  let [low, high] = [Infinity, 0];
  for (const { exact } of rays) {
    if (exact[ONE] === 0n) {
      if (exact[variable] !== 0n) high = Infinity;
      continue;
    }
    const value = quotient(exact[variable]!, exact[ONE]!);
    [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  return [low, high];
}

/** The roundest come first. Halves and quarters add up exactly, where tenths do not. */
function* candidates(low: number, high: number, attempt: number): Generator<number> {
  const scale = SCALES[attempt]!;
  const aim = high === Infinity ? 2 * low + scale : (low + high) / 2;
  const roundings = [Math.round(aim / scale) * scale, Math.round(aim)];
  for (let digits = 1; digits < 17; digits++) {
    const step = 2 ** (Math.floor(Math.log2(aim)) - 3 * digits);
    roundings.push(attempt % 2 ? Math.round(aim / step) * step : Number(aim.toPrecision(digits)));
  }
  yield* roundings.filter((value) => low < value && value < high).slice(0, 2);
  yield* [aim, low, high];
}

/**
 * Fixes the variables one by one, each at its `wish` if that is possible. Undefined if this attempt
 * forces a value that is no double.
 */
export function pointIn(
  space: Space,
  cone: Cone,
  variables: readonly number[],
  attempt: number,
  wish?: (variable: number, fixed: Point) => number | undefined,
): Point | undefined {
  const point = new Array<number>(space.dimensions).fill(0);
  let left: Cone | undefined = cone;
  for (const variable of variables) {
    const before: Cone = left;
    left = undefined;
    const wished = wish?.(variable, point) ?? 0;
    for (const value of [wished, ...candidates(...rangeOf(before, variable), attempt)]) {
      if (!(value > 0 && value < Infinity)) continue;
      left = space.restrict(before, space.form([variable, 1], [ONE, -value]), ZERO);
      point[variable] = value;
      if (left) break;
    }
    if (!left) return undefined;
  }
  return point;
}
