// Cycles and potentials of a complete graph, given as a matrix of edge weights.
import { range } from '../market/model/bids.js';

export type Weights = readonly (readonly number[])[];

export interface Cycle {
  readonly vertices: readonly number[];
  readonly weight: number;
}

/** Up to this many vertices, the cycle found is the most negative simple one. */
export const EXACT_CYCLE_VERTICES = 12;

function cycleOf(vertices: readonly number[], weights: Weights): Cycle {
  const weight = vertices.reduce(
    (total, from, at) => total + weights[from]![vertices[(at + 1) % vertices.length]!]!,
    0,
  );
  return { vertices, weight };
}

/** Held and Karp's recurrence, over paths that start at their lowest vertex. Ties go to the shorter. */
function mostNegativeCycle(weights: Weights, slack: number): Cycle | undefined {
  const count = weights.length;
  // For a set of vertices and an end: the lightest path, and the vertex before that end.
  const lightest = new Float64Array(count << count).fill(Infinity);
  const before = new Int8Array(count << count);
  function pathTo(visited: number, end: number): number[] {
    const rest = visited ^ (1 << end);
    return rest === 0 ? [end] : [...pathTo(rest, before[visited * count + end]!), end];
  }
  let best: Cycle | undefined;
  for (let visited = 1; visited < 1 << count; visited++) {
    const start = 31 - Math.clz32(visited & -visited);
    if (visited === 1 << start) lightest[visited * count + start] = 0;
    for (let end = start; end < count; end++) {
      const weight = lightest[visited * count + end]!;
      if (weight === Infinity) continue;
      const closed = weight + weights[end]![start]!;
      const margin = closed - (best?.weight ?? 0);
      if (closed < -slack && margin <= slack) {
        const vertices = pathTo(visited, end);
        if (!best || margin < -slack || vertices.length < best.vertices.length)
          best = { vertices, weight: closed };
      }
      for (let next = start + 1; next < count; next++) {
        const longer = (visited | (1 << next)) * count + next;
        const extended = weight + weights[end]![next]!;
        if (visited & (1 << next) || extended >= lightest[longer]!) continue;
        lightest[longer] = extended;
        before[longer] = end;
      }
    }
  }
  return best;
}

/**
 * The highest payments p ≤ `caps` with p(a) − p(b) ≤ weight(a, b) on every edge, or a negative
 * cycle if there are none (Bellman and Ford). `slack` absorbs rounding.
 */
export function paymentsOrCycle(
  weights: Weights,
  caps: readonly number[],
  slack: number,
): { payments: number[] } | { cycle: Cycle } {
  const count = weights.length;
  const payments = [...caps];
  const successor = range(count);
  let lowered = -1;
  for (let pass = 0; pass <= count; pass++) {
    lowered = -1;
    for (let from = 0; from < count; from++) {
      for (let to = 0; to < count; to++) {
        const limit = weights[from]![to]! + payments[to]!;
        if (limit < payments[from]! - slack)
          [payments[from], successor[from], lowered] = [limit, to, from];
      }
    }
    if (lowered < 0) return { payments };
  }
  const exact = count <= EXACT_CYCLE_VERTICES ? mostNegativeCycle(weights, slack) : undefined;
  if (exact) return { cycle: exact };
  for (let step = 0; step < count; step++) lowered = successor[lowered]!;
  const vertices = [lowered];
  while (successor[vertices.at(-1)!] !== lowered) vertices.push(successor[vertices.at(-1)!]!);
  return { cycle: cycleOf(vertices, weights) };
}
