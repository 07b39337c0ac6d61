// The declarations and priorities of a finite grid, numbered so that shards can divide them.
import type { Market } from '../market/model/auction.js';
import { range, sum, type Bids } from '../market/model/bids.js';
import { valued, type Bundle } from '../market/model/bundles.js';
import { knownBundles, wellFormed, type DeclarationSpace } from '../market/model/declarations.js';
import type { DeclarationGrid, Variants } from './kind.js';

/** The digits of `index`, lowest first, where each place has a base of its own. */
export function digitsOf(index: number, bases: readonly number[]): number[] {
  let rest = index;
  return bases.map((base) => {
    const digit = rest % base;
    rest = Math.floor(rest / base);
    return digit;
  });
}

export function productOf(factors: readonly number[]): number {
  return factors.reduce((product, factor) => product * factor, 1);
}

/** Number `index` of the ways to list `length` of the items in order. */
function arrangementAt(index: number, items: readonly number[], length: number): number[] {
  const left = [...items];
  let rest = index;
  return range(length).map(() => {
    const place = rest % left.length;
    rest = Math.floor(rest / left.length);
    return left.splice(place, 1)[0]!;
  });
}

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
  // Sets are numbered from the first that is not empty. Each good is a digit of the number.
  const goods = range(space.goodCount);
  const bases = space.quantities?.map((supply) => supply + 1);
  function setAt(index: number): Bundle {
    if (!bases) return { goods: goods.filter((good) => ((index + 1) >>> good) & 1) };
    const units = digitsOf(index + 1, bases);
    return { goods: goods.filter((good) => units[good]), units: units.filter(Boolean) };
  }
  return bundleGrid((bases ? productOf(bases) : 2 ** goods.length) - 1, setAt, space, values);
}

/** Every list of bids on these numbered sets. */
function bundleGrid(
  setCount: number,
  setAt: (index: number) => Bundle,
  space: DeclarationSpace,
  values: readonly number[],
): DeclarationGrid {
  const { maxBids } = space;
  const sizes: number[] = [];
  // Once the count is infinite the grid will be refused, so longer lists need not be counted.
  for (let length = 1; length <= Math.min(maxBids, setCount) && sizes.at(-1) !== Infinity; length++)
    sizes.push(choose(setCount, length) * values.length ** length);
  return {
    size: sum(sizes),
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

export function ranking(goods: readonly number[]): Bids {
  return goods.map((good, place) => ({ goods: [good], value: goods.length - place }));
}

export function rankableGoods({ knownSets, goodCount }: DeclarationSpace): number[] {
  return knownSets ? knownSets.map(([good]) => good!) : range(goodCount);
}

export function countRankings(goodCount: number, maxLength: number): number {
  let total = 0;
  for (let length = 0, ways = 1; length < Math.min(goodCount, maxLength); length++) {
    total += ways *= goodCount - length;
  }
  return total;
}

/** Ranking number `index` of these goods, shortest first. Undefined past the last. */
export function rankingAt(
  index: number,
  goods: readonly number[],
  maxLength: number,
): Bids | undefined {
  let rest = index;
  for (let length = 1, ways = 1; length <= Math.min(goods.length, maxLength); length++) {
    ways *= goods.length - length + 1;
    if (rest < ways) return ranking(arrangementAt(rest, goods, length));
    rest -= ways;
  }
  return undefined;
}

/** Every way to give each good a strict priority. */
export function strictPriorities({ supply, bidderNames }: Market): Variants {
  const bidders = range(bidderNames.length);
  const orders = productOf(bidders.map((at) => at + 1));
  const bases = supply.map(() => orders);
  const orderAt = (index: number): number[] => arrangementAt(index, bidders, bidders.length);
  return {
    size: productOf(bases),
    at: (index) => ({ priorities: digitsOf(index, bases).map(orderAt) }),
  };
}
