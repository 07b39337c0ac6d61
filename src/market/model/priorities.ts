// What a matching market adds to an auction. All of it is public, and nobody lies about it.
import type { Goods } from './bids.js';

/** By bidder: lower is better, and equal is a tie. */
export type Priority = readonly number[];

/** A shared capacity, such as a supervisor. Each awarded unit of its goods takes one place. */
export interface Group {
  readonly name: string;
  /** No good is in two groups. */
  readonly goods: Goods;
  readonly capacity: number;
  /** Replaces the priorities of its goods. */
  readonly priorities?: Priority;
}

export const TIES = ['listed', 'lottery'] as const;
export type Ties = (typeof TIES)[number];

/** Each is present only where the market has it. */
export interface MatchingTerms {
  /** By good. Goods with the same order share one row, which keeps a large market small. */
  readonly priorities?: readonly Priority[];
  readonly groups?: readonly Group[];
  /** What breaks a tie in priority: the listed order (the default), or one random order. */
  readonly ties?: Ties;
}

/** The terms alone, without the keys that are absent. */
export function termsOf({ priorities, groups, ties }: MatchingTerms): MatchingTerms {
  return { ...(priorities && { priorities }), ...(groups && { groups }), ...(ties && { ties }) };
}

export function hasPriorities({ priorities, groups }: MatchingTerms): boolean {
  return priorities !== undefined || (groups?.some((group) => group.priorities) ?? false);
}

/** By good, the index of its group or -1. */
export function groupIndices(goodCount: number, groups: readonly Group[] = []): number[] {
  const indices = new Array<number>(goodCount).fill(-1);
  groups.forEach(({ goods }, group) => goods.forEach((good) => (indices[good] = group)));
  return indices;
}

/** By good, the priority in force: its group's, else its own. Undefined where everybody ties. */
export function prioritiesInForce(
  goodCount: number,
  { priorities, groups }: MatchingTerms,
): (Priority | undefined)[] {
  return groupIndices(goodCount, groups).map(
    (group, good) => groups?.[group]?.priorities ?? priorities?.[good],
  );
}

/** A group that has no one order in which to fill its places. */
export function dividedGroup({ priorities, groups }: MatchingTerms): Group | undefined {
  if (!priorities) return undefined;
  return groups?.find(
    ({ goods, priorities: own }) =>
      !own && goods.some((good) => !sameOrder(priorities[good]!, priorities[goods[0]!]!)),
  );
}

function sameOrder(a: Priority, b: Priority): boolean {
  return a === b || tiersOf(a).join(';') === tiersOf(b).join(';');
}

/** The bidders, best first, with those who tie in one list. */
export function tiersOf(priority: Priority): number[][] {
  const tiers = new Map<number, number[]>();
  priority.forEach((level, bidder) => {
    if (!tiers.get(level)?.push(bidder)) tiers.set(level, [bidder]);
  });
  return [...tiers].sort(([a], [b]) => a - b).map(([, bidders]) => bidders);
}

/** The reverse. Bidders who are in no tier tie for last. */
export function priorityFrom(tiers: readonly (readonly number[])[], bidderCount: number): Priority {
  const priority = new Array<number>(bidderCount).fill(tiers.length);
  tiers.forEach((bidders, level) => bidders.forEach((bidder) => (priority[bidder] = level)));
  return priority;
}

/** Changes every row, of goods and of groups. Rows that were shared stay so. */
export function withRows(terms: MatchingTerms, change: (row: Priority) => Priority): MatchingTerms {
  const changed = new Map<Priority, Priority>();
  const once = (row: Priority): Priority =>
    changed.get(row) ?? changed.set(row, change(row)).get(row)!;
  return termsOf({
    priorities: terms.priorities?.map(once),
    groups: terms.groups?.map(({ name, goods, capacity, priorities }) => ({
      name,
      goods: goods.slice(),
      capacity,
      ...(priorities && { priorities: once(priorities) }),
    })),
    ties: terms.ties,
  });
}
