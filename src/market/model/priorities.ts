// What the priorities and groups of a market imply.
import { groupBy } from './lists.js';
import type { Group, Priority, Terms } from './terms.js';

export function hasPriorities({ priorities, groups }: Terms): boolean {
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
  { priorities, groups }: Terms,
): (Priority | undefined)[] {
  return groupIndices(goodCount, groups).map(
    (group, good) => groups?.[group]?.priorities ?? priorities?.[good],
  );
}

/** A group that has no one order in which to fill its places. */
export function dividedGroup({ priorities, groups }: Terms): Group | undefined {
  if (!priorities) return undefined;
  return groups?.find(
    ({ goods, priorities: own }) =>
      !own && goods.some((good) => !sameOrder(priorities[good]!, priorities[goods[0]!]!)),
  );
}

export function hasOnePriority(goodCount: number, terms: Terms): boolean {
  const rows = [...new Set(prioritiesInForce(goodCount, terms))];
  return rows.every((row) => (row && rows[0] ? sameOrder(row, rows[0]) : row === rows[0]));
}

/** The priority that all goods share, if they do. */
export function commonPriority(goodCount: number, terms: Terms): Priority | undefined {
  return hasOnePriority(goodCount, terms) ? prioritiesInForce(goodCount, terms)[0] : undefined;
}

function sameOrder(a: Priority, b: Priority): boolean {
  return a === b || tiersOf(a).join(';') === tiersOf(b).join(';');
}

/** The bidders, best first, with those who tie in one list. */
export function tiersOf(priority: Priority): number[][] {
  const tiers = groupBy(priority.keys(), (bidder) => priority[bidder]!);
  return [...tiers].sort(([a], [b]) => a - b).map(([, bidders]) => bidders);
}

/** The reverse of `tiersOf`. Bidders who are in no tier tie for last. */
export function priorityFrom(tiers: readonly (readonly number[])[], bidderCount: number): Priority {
  const priority = new Array<number>(bidderCount).fill(tiers.length);
  tiers.forEach((bidders, level) => bidders.forEach((bidder) => (priority[bidder] = level)));
  return priority;
}
