// How priorities and groups follow a market that shrinks, and how they get simpler themselves.
import { range, sum } from '../../market/model/bids.js';
import { priorityFrom, tiersOf, withRows } from '../../market/model/priorities.js';
import type { Group, MatchingTerms, Priority } from '../../market/model/priorities.js';
import { groupNameFor } from '../generation/domain.js';

/** `kept` lists the old indices of the bidders who stay, in their new order. */
export function termsOfBidders(terms: MatchingTerms, kept: readonly number[]): MatchingTerms {
  return withRows(terms, (row) => priorityFrom(tiersOf(kept.map((at) => row[at]!)), kept.length));
}

function withGroups(groups: readonly Group[]): MatchingTerms {
  const named = groups.map((group, at) => ({ ...group, name: groupNameFor(at) }));
  return { groups: named.length > 0 ? named : undefined };
}

/** The same for goods. A group that has none left goes too. */
export function termsOfGoods(
  { priorities, groups }: MatchingTerms,
  kept: readonly number[],
): MatchingTerms {
  const renumbered = groups?.map((group) => ({
    ...group,
    goods: range(kept.length).filter((good) => group.goods.includes(kept[good]!)),
  }));
  return {
    ...(priorities && { priorities: kept.map((good) => priorities[good]!) }),
    ...(renumbered && withGroups(renumbered.filter(({ goods }) => goods.length > 0))),
  };
}

interface RowMeasure {
  readonly order: string;
  readonly tied: number;
  readonly disorder: number;
}

// Candidates share most of their rows, and in a user's market all of them, which may be long.
const rowMeasures = new WeakMap<Priority, RowMeasure>();

/** Its disorder is how far the bidders stand from their places in the listed order. */
function measureOfRow(row: Priority): RowMeasure {
  if (!rowMeasures.has(row)) {
    const tiers = tiersOf(row);
    const offsets = tiers.flatMap((tier, place) => tier.map((bidder) => bidder - place));
    const disorder = sum(offsets.map((offset) => offset * offset));
    rowMeasures.set(row, { order: tiers.join(';'), tied: row.length - tiers.length, disorder });
  }
  return rowMeasures.get(row)!;
}

/** Compared from the left, as the rest of a market's measure is. */
export function measureOfTerms({ priorities = [], groups = [], ties }: MatchingTerms): number[] {
  const rows = [
    ...priorities,
    ...groups.flatMap((group) => (group.priorities ? [group.priorities] : [])),
  ].map(measureOfRow);
  return [
    groups.length + Number(ties === 'lottery'),
    sum(groups.map(({ goods, capacity }) => goods.length + capacity)) + rows.length,
    new Set(rows.map(({ order }) => order)).size,
    sum(rows.map(({ tied }) => tied)),
    sum(rows.map(({ disorder }) => disorder)),
  ];
}

function* plainerRows(row: Priority, others: readonly Priority[]): Generator<Priority> {
  yield* [range(row.length), ...new Set(others)];
  const order = tiersOf(row).flat();
  const strict = (bidders: number[]): Priority =>
    priorityFrom(
      bidders.map((each) => [each]),
      row.length,
    );
  yield strict(order);
  for (let at = 1; at < order.length; at++) {
    yield strict(order.with(at - 1, order[at]!).with(at, order[at - 1]!));
  }
}

/** Changes to the terms. Priorities never go, since a rule for this kind may count on them. */
export function* simplerTerms(terms: MatchingTerms): Generator<MatchingTerms> {
  const { priorities = [], groups = [] } = terms;
  yield { ties: undefined };
  for (const [at, group] of groups.entries()) {
    const { goods, capacity, priorities: own, name } = group;
    const changed = (changes: Partial<Group>): MatchingTerms =>
      withGroups(groups.with(at, { ...group, ...changes }));
    yield withGroups(groups.toSpliced(at, 1));
    if (capacity > 1) yield changed({ capacity: capacity - 1 });
    for (const good of goods.length > 1 ? goods.keys() : [])
      yield changed({ goods: goods.toSpliced(good, 1) });
    if (!own) continue;
    yield {
      groups: groups.with(at, { name, goods, capacity }),
      priorities: priorities.map((row, good) => (goods.includes(good) ? own : row)),
    };
    for (const row of plainerRows(own, priorities)) yield changed({ priorities: row });
  }
  for (const [good, row] of priorities.entries()) {
    for (const plainer of plainerRows(row, priorities)) {
      yield { priorities: priorities.map((other) => (other === row ? plainer : other)) };
      yield { priorities: priorities.with(good, plainer) };
    }
  }
}
