// The first decision that the truth and the lie settle differently, of those that bear on the
// liar's award. One bears on it if forcing it to go the other run's way changes what she wins.
import { range } from '../../market/model/bids.js';
import {
  counterparts,
  decisionsIn,
  sharedDecisions,
  sharedSorts,
  soleBid,
  traitsOf,
  type Sources,
  type ValueTraits,
} from './counterparts.js';
import type { Site } from './instrument.js';
import type { Decision, Frame, Intervention, Sort, Test } from './tracer.js';

const MOST_SWAPS = 2e6;

/** A recorded run, which can be made again with one decision forced. */
export interface RecordedRun {
  readonly root: Frame;
  readonly sources: Sources;
  /** Does she then gain, if this is the truth's run, or lose, if it is the lie's? */
  isTurnedBy(intervention: Intervention): boolean;
}

type Sites = readonly Site[];
type Both<T> = readonly [truth: T, lie: T];

/** The places of two items in a sort's result. One may be missing from the other run. */
export type SortPositions = readonly [number | undefined, number | undefined];

export interface Fork {
  /** The lie's run may never come to it. */
  readonly decisions: readonly [truth: Decision, lie?: Decision];
  /** For a sort, the two items whose order matters. */
  readonly places?: Both<SortPositions>;
  /** It shows no more than that one run has an item which the other lacks, or a longer list. */
  readonly isWeak?: boolean;
}

/** An insertion sort by `ranks`, stopped after `most` swaps. `last` is the two that it swapped last. */
function partlySorted(
  ranks: readonly number[],
  most: number,
): { order: number[]; swaps: number; last: [number, number] } {
  const order = range(ranks.length);
  let [swaps, last] = [0, [0, 0] as [number, number]];
  for (let next = 1; next < order.length; next++) {
    for (let at = next; at > 0 && swaps < most; at--, swaps++) {
      if (ranks[order[at - 1]!]! <= ranks[order[at]!]!) break;
      last = [order[at - 1]!, order[at]!];
      [order[at], order[at - 1]] = last;
    }
  }
  return { order, swaps, last };
}

/** Moves a sort's result towards `ranks` one swap at a time, and finds a swap that turns the run. */
function decisiveSwap(
  run: RecordedRun,
  { index }: Sort,
  ranks: number[],
): [number, number] | undefined {
  const turns = (swaps: number): boolean =>
    run.isTurnedBy({ index, order: partlySorted(ranks, swaps).order });
  let [low, high] = [0, partlySorted(ranks, MOST_SWAPS).swaps];
  if (high === 0 || !turns(high)) return undefined;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (turns(middle)) high = middle;
    else low = middle;
  }
  return partlySorted(ranks, high).last;
}

/** The other run's order. What it lacks stays where it is, or else goes last. */
function ranksFrom(others: readonly (number | undefined)[], missingGoLast: boolean): number[] {
  if (missingGoLast) return others.map((other) => other ?? Infinity);
  const shared = range(others.length).filter((at) => others[at] !== undefined);
  const ranks = range(others.length);
  shared.toSorted((a, b) => others[a]! - others[b]!).forEach((at, k) => (ranks[at] = shared[k]!));
  return ranks;
}

/** Serving a bidder's lesser bid before her better one is suspect whatever the other run does. */
function isLesserFirst(first: ValueTraits, second: ValueTraits): boolean {
  const [a, b] = [soleBid(first), soleBid(second)];
  return !!a && !!b && a.bidder === b.bidder && a.rank > b.rank;
}

function forkInSort(runs: Both<RecordedRun>, sorts: Both<Sort>): Fork | undefined {
  const traits = sorts.map(({ sorted }, side) =>
    sorted.map((item) => traitsOf([item], runs[side]!.sources)),
  );
  const others = [counterparts(traits[0]!, traits[1]!), counterparts(traits[1]!, traits[0]!)];
  for (const missingGoLast of [false, true]) {
    for (const side of [0, 1] as const) {
      const own = decisiveSwap(runs[side], sorts[side], ranksFrom(others[side]!, missingGoLast));
      if (!own) continue;
      const other: SortPositions = [others[side]![own[0]], others[side]![own[1]]];
      const [first, second] = own.map((place) => traits[side]![place]!);
      return {
        decisions: sorts,
        places: side === 0 ? [own, other] : [other, own],
        isWeak: other.includes(undefined) && !isLesserFirst(first!, second!),
      };
    }
  }
  return undefined;
}

function forkBetween(
  runs: Both<RecordedRun>,
  decisions: Both<Decision>,
  sites: Sites,
): Fork | undefined {
  const [ours, theirs] = decisions;
  if ('sorted' in ours) return forkInSort(runs, [ours, theirs as Sort]);
  const isFork =
    ours.outcome !== (theirs as Test).outcome &&
    runs.some((run, side) => run.isTurnedBy({ index: decisions[side]!.index }));
  return isFork ? { decisions, isWeak: sites[ours.site]!.isEndTest } : undefined;
}

export function firstFork(runs: Both<RecordedRun>, sites: Sites): Fork | undefined {
  const [truth, lie] = runs;
  const [roots, known] = [
    [truth.root, lie.root],
    [truth.sources, lie.sources],
  ] as const;
  const shared = [...sharedDecisions(roots, known), ...sharedSorts(roots, known)];
  const timeOf = ([a, b]: Both<Decision>): number => a.index + b.index;
  let weak: Fork | undefined;
  for (const decisions of shared.sort((a, b) => timeOf(a) - timeOf(b))) {
    const fork = forkBetween(runs, decisions, sites);
    if (fork && !fork.isWeak) return fork;
    weak ??= fork;
  }
  // A bid that she hid meets tests in the truth's run alone. The last that matters is the one to
  // show, since reversing an early one only drops the bid, as hiding does.
  const paired = new Set(shared.map(([ours]) => ours));
  const lone = [...decisionsIn(truth.root)]
    .filter((test) => 'outcome' in test && !paired.has(test) && !sites[test.site]!.isEndTest)
    .findLast(({ index }) => truth.isTurnedBy({ index }));
  return lone ? { decisions: [lone] } : weak;
}
