// The worst ratio of the optimum to the rule's expected welfare. On a cone the optimum is convex and
// the welfare linear, so the least upper bound lies on an extreme ray, and needs no solver.
import type { Market } from '../market/model/auction.js';
import { BOUND, type BidLists, type List } from './domain.js';
import type { Cone, LinearTerm } from './geometry/space.js';
import { Interned, TripleMemo } from './geometry/memos.js';
import { AT_LEAST_ZERO, POSITIVE, quotient } from './geometry/vectors.js';
import { lotteriesOf } from './lotteries.js';
import type { Forest, Tree } from './trees.js';

export interface WorstRatio {
  readonly ratio: number;
  /** Markets that reach it, or come near. */
  readonly markets: readonly Market[];
}

/** The variables of the bids in an allocation. */
type Packing = readonly number[];

interface Worst {
  readonly ratio: number;
  readonly profile: readonly List[];
  readonly maxSetSize: number;
  readonly cone: Cone;
  readonly packing: Packing;
  readonly chances: readonly number[];
}

// An upper bound may not be reached, so a market is also sought for a ratio just below it.
const NEARLY = 1 - 2 ** -8;
const NEARLY_INFINITE = 1024;

function packingsOf(domain: BidLists, profile: readonly List[]): Packing[] {
  const packings: Packing[] = [];
  (function extend(bidder: number, packing: Packing, stock: readonly number[]): void {
    if (bidder === profile.length) return void packings.push(packing);
    extend(bidder + 1, packing, stock);
    profile[bidder]!.sets.forEach((set, rank) => {
      const { goods, units } = domain.sets[set]!;
      const left = stock.slice();
      if (goods.some((good, at) => (left[good]! -= units?.[at] ?? 1) < 0)) return;
      extend(bidder + 1, [...packing, domain.variable(bidder, rank)], left);
    });
  })(0, [], domain.setting.supply);
  return packings;
}

/** The parts of the cone in which μ/2 ≤ the top value < μ. */
function withTightBound(
  { space }: BidLists,
  cone: Cone | undefined,
  tops: readonly number[],
): Cone[] {
  for (const top of tops) cone = space.restrict(cone, space.difference(BOUND, top), POSITIVE);
  return tops.flatMap(
    (top) => space.restrict(cone, space.form([top, 2], [BOUND, -1]), AT_LEAST_ZERO) ?? [],
  );
}

/** Over the profiles in [from, to), with everybody truthful. */
export function worstRatio(
  domain: BidLists,
  forest: Forest,
  treeOf: (profile: number) => Tree,
  [from, to]: readonly [number, number],
  spend: (work: number) => void,
): WorstRatio {
  const seen = new TripleMemo();
  const patterns = new Interned<number>();
  let worst: Worst | undefined;

  function weigh(
    tree: Tree,
    types: Cone,
    profile: List[],
    packings: Packing[],
    maxSetSize: number,
  ): void {
    const tops = profile.flatMap(({ sets }, bidder) =>
      sets.length > 0 ? domain.variable(bidder, 0) : [],
    );
    for (const { cone: leaf, chances } of lotteriesOf(domain, tree, types)) {
      for (const cone of withTightBound(domain, leaf, tops)) {
        spend(cone.rays.length);
        for (const { exact, nearly } of cone.rays) {
          const ray = nearly.includes(Infinity)
            ? exact.map((entry) => quotient(entry, exact[BOUND]!))
            : nearly;
          const welfare = chances.reduce((sum, chance, at) => sum + chance * ray[at]!, 0);
          for (const packing of packings) {
            const ratio = packing.reduce((sum, at) => sum + ray[at]!, 0) / welfare;
            if (ratio > (worst?.ratio ?? 0))
              worst = { ratio, profile, maxSetSize, cone, packing, chances };
          }
        }
      }
    }
  }

  for (let code = from; code < to; code++) {
    spend(2);
    const profile = domain.profile(code);
    const types = profile.reduce<Cone | undefined>(
      (cone, list, bidder) => domain.truthful(domain.declared(cone, bidder, list), bidder, list),
      domain.start,
    );
    if (!types) continue;
    const packings = packingsOf(domain, profile);
    const pattern = patterns.of(packings.join(';'), (id) => id);
    const leastSize = Math.max(...profile.map((list) => list.size));
    for (let size = leastSize; size <= domain.largestSet; size++) {
      const atLeast = forest.given(forest.cut(null, size), false, treeOf(code));
      const tree = forest.given(forest.cut(null, size + 1), true, atLeast);
      if (seen.get(tree.id, types.id, pattern) > 0) continue;
      seen.set(tree.id, types.id, pattern, 1);
      weigh(tree, types, profile, packings, size);
    }
  }
  return worst
    ? { ratio: worst.ratio, markets: marketsNear(domain, worst) }
    : { ratio: 1, markets: [] };
}

function marketsNear(domain: BidLists, worst: Worst): Market[] {
  const { space } = domain;
  const { ratio, profile } = worst;
  const aims = ratio === Infinity ? [NEARLY_INFINITE] : [ratio, ratio * NEARLY];
  return aims.flatMap((aim) => {
    const optimum = worst.packing.map((variable): LinearTerm => [variable, 1]);
    const welfare = worst.chances.map((chance, variable): LinearTerm => [variable, -aim * chance]);
    const near = space.restrict(worst.cone, space.form(...optimum, ...welfare), AT_LEAST_ZERO);
    const points = near ? domain.pointsIn(near, profile) : [];
    return points.map((point) => domain.marketAt(profile, point, worst.maxSetSize));
  });
}
