// Capacities that several goods share, as a supervisor's projects do.
import { quoted } from '../validation/errors.js';
import { NameIndex } from '../validation/named-bids.js';
import { sum } from '../model/bids.js';
import type { Group, Priority, Terms } from '../model/terms.js';
import { addingLast, keeping, orderOf, plainerRows } from './orders.js';
import { defineTerm, picked, renumbered } from './term.js';

export function groupNameFor(index: number): string {
  return `group-${index + 1}`;
}

function renamed(list: readonly Group[]): Terms {
  const named = list.map((group, at) => ({ ...group, name: groupNameFor(at) }));
  return { groups: named.length > 0 ? named : undefined };
}

function withRows(terms: Terms, change: (row: Priority) => Priority): Terms {
  return {
    groups: terms.groups!.map((group) =>
      group.priorities ? { ...group, priorities: change(group.priorities) } : group,
    ),
  };
}

export const groups = defineTerm({
  name: 'groups',
  fields: ['groups'],
  keys: ({ list, name, order, section, someGoods, whole }) => ({
    file: {
      groups: list(
        section({
          name,
          goods: someGoods,
          capacity: whole(0),
          min: whole(0).optional(),
          priority: order.optional(),
        }),
      )
        .optional()
        .describe('Shared capacities, such as a supervisor’s.'),
    },
  }),
  read({ file: { groups: written } }, reader) {
    if (!written?.length) return {};
    const names = written.map(({ name }) => name);
    new NameIndex('group', names, reader.complain, (at) => ['groups', at, 'name']);
    const owners = new Map<string, string>();
    return {
      groups: written.map(({ name, goods: listed, capacity, min, priority }, at) => {
        const goods = reader.goods.setOf(listed, ['groups', at, 'goods']);
        listed.forEach((good, inner) => {
          if (owners.has(good)) {
            const reason = `the good ${quoted(good)} is already in the group ${quoted(owners.get(good)!)}; groups must not overlap`;
            reader.complain({ path: ['groups', at, 'goods', inner], reason });
          }
          owners.set(good, name);
        });
        const row = priority && {
          priorities: reader.priorityOf(priority, ['groups', at, 'priority']),
        };
        return { name, goods, capacity, ...(min && { min }), ...row };
      }),
    };
  },
  write: (terms, { goodNames, bidderNames }) => ({
    file: {
      groups: terms.groups!.map(({ name, goods, capacity, min, priorities }) => ({
        name,
        goods: picked(goodNames, goods),
        capacity,
        min,
        priority: priorities && orderOf(priorities, bidderNames),
      })),
    },
  }),
  lines: (terms, words) =>
    terms.groups!.map(({ name, goods, capacity, min, priorities }) => {
      const least = min ? `, and needs ${min} taken` : '';
      const order = priorities ? `, by the priority ${words.order(priorities)}` : '';
      return `${name} has ${words.counted(capacity, 'place')} for ${words.goods(goods)}${least}${order}.`;
    }),
  ofBidders: (terms, kept) => withRows(terms, keeping(kept)),
  ofGoods: (terms, kept) =>
    renamed(
      terms
        .groups!.map((group) => ({ ...group, goods: renumbered(group.goods, kept) }))
        .filter(({ goods }) => goods.length > 0),
    ),
  withAliases: (market, owners) =>
    market.groups ? withRows(market, addingLast(owners.length)) : {},
  *simpler({ groups: all = [], priorities = [] }) {
    for (const [at, group] of all.entries()) {
      const { priorities: own, ...plain } = group;
      const { goods, capacity } = group;
      const changed = (changes: Partial<Group>): Terms =>
        renamed(all.with(at, { ...group, ...changes }));
      yield renamed(all.toSpliced(at, 1));
      if (capacity > 1) yield changed({ capacity: capacity - 1 });
      for (const good of goods.length > 1 ? goods.keys() : [])
        yield changed({ goods: goods.toSpliced(good, 1) });
      if (!own) continue;
      yield {
        groups: all.with(at, plain),
        priorities: priorities.map((row, good) => (goods.includes(good) ? own : row)),
      };
      for (const row of plainerRows(own, priorities)) yield changed({ priorities: row });
    }
  },
  burdens: ({ groups: all = [] }) => ({
    parts: all.length,
    size: sum(all.map(({ goods, capacity }) => goods.length + capacity)),
  }),
  rows: (market, columns) =>
    market.groups!.map(({ goods, capacity, min }) => ({
      ...columns.over(goods),
      lower: min,
      upper: capacity,
    })),
  breaches: (auction, _awards, sold) =>
    auction.groups!.flatMap(({ name, goods, capacity, min = 0 }, group) => {
      const taken = sum(picked(sold, goods));
      if (taken < min)
        return {
          group,
          text: `left the group ${quoted(name)} with ${taken}, below its minimum of ${min}`,
        };
      if (taken <= capacity) return [];
      const text = `overfilled the group ${quoted(name)}: it awarded more than its capacity of ${capacity}`;
      return { group, text };
    }),
});
