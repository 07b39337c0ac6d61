// Cycles and potentials of a complete graph, given as a matrix of edge weights.
import { range } from '../market/bids.js';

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

/** Held and Karp's recurrence, over paths that start at their lowest vertex. */
function mostNegativeCycle(weights: Weights, slack: number): Cycle | undefined {
  const count = weights.length;
  const paths = range(1 << count).map(() => new Map<number, Cycle>());
  let best: Cycle | undefined;
  for (const start of range(count)) paths[1 << start]!.set(start, { vertices: [start], weight: 0 });
  paths.forEach((ends, visited) => {
    for (const [end, { vertices, weight }] of ends) {
      const closed = weight + weights[end]![vertices[0]!]!;
      const margin = closed - (best?.weight ?? 0);
      const isShorterTie = best && margin <= slack && vertices.length < best.vertices.length;
      if (closed < -slack && (margin < -slack || isShorterTie)) best = { vertices, weight: closed };
      for (let next = vertices[0]! + 1; next < count; next++) {
        if (visited & (1 << next)) continue;
        const longer = paths[visited | (1 << next)]!;
        const extended = weight + weights[end]![next]!;
        if (extended < (longer.get(next)?.weight ?? Infinity)) {
          longer.set(next, { vertices: [...vertices, next], weight: extended });
        }
      }
    }
  });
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
