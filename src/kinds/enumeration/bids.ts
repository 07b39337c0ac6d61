// Every declaration of a finite grid, by number.
import { range } from '../../market/model/bids.js';
import { valued, type Bundle } from '../../market/model/bundles.js';
import {
  knownBundles,
  wellFormed,
  type DeclarationSpace,
} from '../../market/model/declarations.js';
import type { DeclarationGrid } from '../kind.js';

function choose(n: number, k: number): number {
  let ways = 1;
  for (let taken = 0; taken < k; taken++) ways = (ways * (n - taken)) / (taken + 1);
  return Math.max(0, Math.round(ways));
}

/** Combination number `index` of `size` among 0, 1, 2, …, in the combinatorial number system. */
function combinationAt(index: number, size: number): number[] {
  const chosen: number[] = [];
  for (let left = size, rest = index; left > 0; left--) {
    let top = left === 1 ? rest : left - 1;
    while (choose(top + 1, left) <= rest) top++;
    chosen.push(top);
    rest -= choose(top, left);
  }
  return chosen;
}

export function bidGrid(space: DeclarationSpace, values: readonly number[]): DeclarationGrid {
  const known = knownBundles(space);
  if (known) return bundleGrid(known.length, (index) => known[index]!, space, values);
  const setAt = (index: number): Bundle => ({
    goods: range(space.goodCount).filter((good) => ((index + 1) >>> good) & 1),
  });
  return bundleGrid(2 ** space.goodCount - 1, setAt, space, values);
}

/** Every list of bids on these numbered sets. */
export function bundleGrid(
  setCount: number,
  setAt: (index: number) => Bundle,
  space: DeclarationSpace,
  values: readonly number[],
): DeclarationGrid {
  const { maxBids } = space;
  const sizes: number[] = [];
  // Past any number, counting on would only delay the refusal.
  for (let length = 1; length <= Math.min(maxBids, setCount) && sizes.at(-1) !== Infinity; length++)
    sizes.push(choose(setCount, length) * values.length ** length);
  return {
    size: sizes.reduce((total, size) => total + size, 0),
    at(index) {
      let [rest, length] = [index, 1];
      while (rest >= sizes[length - 1]!) rest -= sizes[length++ - 1]!;
      const sets = combinationAt(Math.floor(rest / values.length ** length), length);
      const bids = sets.map((set, at) =>
        valued(setAt(set), values[Math.floor(rest / values.length ** at) % values.length]!),
      );
      return wellFormed(bids, space);
    },
  };
}
