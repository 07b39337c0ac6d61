// Whom each good would rather have.
import { groupBy } from '../model/lists.js';
import { quoted, type KeyPath } from '../validation/errors.js';
import type { Order } from '../validation/fields.js';
import { isPlainKey } from '../validation/named-bids.js';
import { sum } from '../model/bids.js';
import { hasPriorities } from '../model/priorities.js';
import type { Priority } from '../model/terms.js';
import { addingLast, keeping, measureOfRow, orderOf, plainerRows } from './orders.js';
import { defineTerm, picked, type Reader } from './term.js';

type Listed = (Order[number] | { goods: string[]; priority: Order })[] | Record<string, Order>;

function isPlace(entry: unknown): entry is Order[number] {
  return typeof entry === 'string' || Array.isArray(entry);
}

function readRows(written: Listed, reader: Reader): Priority[] {
  const byGood = new Map<number, Priority>();
  function give(good: string, path: KeyPath, row: Priority): void {
    if (byGood.size === byGood.set(reader.goods.indexOf(good, path), row).size) {
      reader.complain({ path, reason: `the good ${quoted(good)} is given a priority twice` });
    }
  }
  if (!Array.isArray(written)) {
    for (const [good, order] of Object.entries(written)) {
      give(good, ['priorities', good], reader.priorityOf(order, ['priorities', good]));
    }
  } else if (written.every(isPlace)) {
    const row = reader.priorityOf(written, ['priorities']);
    return reader.goodNames.map(() => row);
  } else {
    written.forEach((entry, at) => {
      if (isPlace(entry)) {
        const reason = 'priorities mixes names of bidders with {goods, priority} entries';
        reader.complain({ path: ['priorities', at], reason });
      }
      const row = reader.priorityOf(entry.priority, ['priorities', at, 'priority']);
      entry.goods.forEach((good, inner) => give(good, ['priorities', at, 'goods', inner], row));
    });
  }
  return reader.goodNames.map(
    (_, good) => byGood.get(good) ?? reader.priorityOf([], ['priorities']),
  );
}

function goodsByRow(rows: readonly Priority[]): Map<Priority, number[]> {
  return groupBy(rows.keys(), (good) => rows[good]!);
}

export const priorities = defineTerm({
  name: 'priorities',
  fields: ['priorities'],
  keys: ({ byName, either, list, name, order, PLACE, section, someGoods, tied }) => ({
    file: {
      priorities: either(
        [
          list(either([name, tied, section({ goods: someGoods, priority: order })], PLACE)),
          byName(order),
        ],
        'a list of bidders, or a mapping from goods to such lists',
      )
        .optional()
        .describe('Bidders, best first: for all goods, or by good. An inner list is a tie.'),
    },
  }),
  read: ({ file }, reader) => ({
    priorities: file.priorities && readRows(file.priorities, reader),
  }),
  write({ priorities: rows = [] }, { goodNames, bidderNames }) {
    const sharers = goodsByRow(rows);
    if (sharers.size === 1) return { file: { priorities: orderOf(rows[0]!, bidderNames) } };
    const entries = [...sharers]
      .map(([row, goods]) => ({
        goods: picked(goodNames, goods),
        priority: orderOf(row, bidderNames),
      }))
      .filter(({ priority }) => priority.length > 0);
    const listed = entries.every(({ goods }) => goods.length === 1 && isPlainKey(goods[0]!))
      ? Object.fromEntries(entries.map(({ goods, priority }) => [goods[0]!, priority]))
      : entries;
    return { file: { priorities: listed } };
  },
  lines({ priorities: rows = [], groups = [] }, words) {
    const replaced = new Set(groups.flatMap((group) => (group.priorities ? group.goods : [])));
    return [...goodsByRow(rows)].flatMap(([row, goods]) => {
      const own = goods.filter((good) => !replaced.has(good));
      return own.length > 0 ? `Priority at ${words.goods(own)}: ${words.order(row)}.` : [];
    });
  },
  ofBidders: (terms, kept) => ({ priorities: terms.priorities!.map(keeping(kept)) }),
  ofGoods: (terms, kept) => ({ priorities: picked(terms.priorities!, kept) }),
  withAliases(market, owners) {
    // Where everybody ties, the listed order puts false names last already, but a lottery would not.
    if (market.ties !== 'lottery' && !hasPriorities(market)) return {};
    const tie = market.bids.map(() => 0);
    const rows = market.priorities ?? market.supply.map(() => tie);
    return { priorities: rows.map(addingLast(owners.length)) };
  },
  // Priorities never go, since a rule for this kind of market may count on them.
  *simpler({ priorities: rows = [] }) {
    for (const [good, row] of rows.entries()) {
      for (const plainer of plainerRows(row, rows)) {
        yield { priorities: rows.map((other) => (other === row ? plainer : other)) };
        yield { priorities: rows.with(good, plainer) };
      }
    }
  },
  burdens({ priorities: ofGoods = [], groups = [] }) {
    const ofGroups = groups.flatMap((group) => (group.priorities ? [group.priorities] : []));
    const rows = [...ofGoods, ...ofGroups].map(measureOfRow);
    return {
      size: rows.length,
      orders: new Set(rows.map(({ order }) => order)).size,
      tied: sum(rows.map(({ tied }) => tied)),
      disorder: sum(rows.map(({ disorder }) => disorder)),
    };
  },
});
