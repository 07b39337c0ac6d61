// Which of a market's bidders, or goods, a smaller market keeps, and in what order.
import { range } from '../../market/model/bids.js';

// Up to this many, blocks of every length are tried.
const FEW = 16;
const MOST_PLACINGS = 500;
const MOST_TO_REORDER = 3;

export function allBut(count: number, gone: readonly number[]): number[] {
  return range(count).filter((at) => !gone.includes(at));
}

/** Runs of two or more indices, the longest first. */
export function* blocksOf(count: number): Generator<number[]> {
  for (let length = count - 1; length >= 2; length = count <= FEW ? length - 1 : length >> 1) {
    const stride = count <= FEW ? 1 : length;
    for (let end = count; end >= length; end -= stride)
      yield range(length).map((at) => end - length + at);
  }
}

/** The ways to give `count` items different places below `size`. Only a few may change their order. */
function* placings(
  count: number,
  size: number,
  taken: readonly number[] = [],
): Generator<readonly number[]> {
  if (taken.length === count) {
    yield taken;
    return;
  }
  const keepsOrder = count > MOST_TO_REORDER;
  const [from, to] = keepsOrder
    ? [(taken.at(-1) ?? -1) + 1, size - count + taken.length + 1]
    : [0, size];
  for (let place = from; place < to; place++) {
    if (!taken.includes(place)) yield* placings(count, size, [...taken, place]);
  }
}

/**
 * A rule that depends on indices needs the items that matter in the right places, and others only
 * as padding. These are shorter orders, with the used items in every place.
 */
export function* repaddings(isUsed: readonly boolean[]): Generator<number[]> {
  const [used, padding] = [true, false].map((side) =>
    range(isUsed.length).filter((at) => isUsed[at] === side),
  ) as [number[], number[]];
  let left = MOST_PLACINGS;
  for (let size = used.length; size < isUsed.length; size++) {
    for (const places of placings(used.length, size)) {
      if (left-- === 0) return;
      let next = 0;
      yield range(size).map((place) => used[places.indexOf(place)] ?? padding[next++]!);
    }
  }
}
