// The draws, and the values of d, that agree with the cuts taken so far.
import type { Cut } from './trees.js';

/** A later link narrows an earlier one. */
export interface Box {
  readonly label: string | null;
  readonly low: number;
  readonly high: number;
  readonly earlier: Box | undefined;
}

export function intervalOf(box: Box | undefined, label: string | null): readonly [number, number] {
  for (let link = box; link; link = link.earlier)
    if (link.label === label) return [link.low, link.high];
  return [0, label === null ? Infinity : 1];
}

export function narrowed(box: Box | undefined, { label, cut }: Cut, isBelow: boolean): Box {
  const [low, high] = intervalOf(box, label);
  return { label, low: isBelow ? low : cut, high: isBelow ? cut : high, earlier: box };
}

/** The largest d in the box, which admits the most true types. */
export function setSizeIn(box: Box | undefined, largestSet: number): number {
  return Math.min(largestSet, intervalOf(box, null)[1] - 1);
}

export function drawsIn(box: Box | undefined): [string, number][] {
  const draws = new Map<string, number>();
  for (let link = box; link; link = link.earlier) {
    const { label, low, high } = link;
    const middle = (low + high) / 2;
    if (label !== null && !draws.has(label)) draws.set(label, middle < high ? middle : low);
  }
  return [...draws].reverse();
}
