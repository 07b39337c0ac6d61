import { tiersOf, type Priority } from '../../../market/model/priorities.js';
import type { Scenario } from '../../../market/scenario/scenario.js';
import { isPlainKey } from '../../document/document.js';
import type { Order, WrittenTerms } from './fields.js';

export function writeMatchingTerms(scenario: Scenario): WrittenTerms {
  const { priorities, groups, ties, goodNames, bidders } = scenario;
  const namesOf = (goods: readonly number[]): string[] => goods.map((good) => goodNames[good]!);

  function orderOf(row: Priority): Order {
    const tiers = tiersOf(row).map((tier) => tier.map((bidder) => bidders[bidder]!.name));
    if (tiers.at(-1)!.length > 1) tiers.pop();
    return tiers.map((tier) => (tier.length > 1 ? tier : tier[0]!));
  }

  function prioritiesEntry(rows: readonly Priority[]): WrittenTerms['priorities'] {
    const sharers = new Map<Priority, number[]>();
    rows.forEach((row, good) => sharers.get(row)?.push(good) ?? sharers.set(row, [good]));
    if (sharers.size === 1) return orderOf(rows[0]!);
    const entries = [...sharers]
      .map(([row, goods]) => ({ goods: namesOf(goods), priority: orderOf(row) }))
      .filter(({ priority }) => priority.length > 0);
    return entries.every(({ goods }) => goods.length === 1 && isPlainKey(goods[0]!))
      ? Object.fromEntries(entries.map(({ goods, priority }) => [goods[0]!, priority]))
      : entries;
  }

  return {
    priorities: priorities && prioritiesEntry(priorities),
    ties,
    // Its absence beside `ties: lottery` marks a witness of 0.2.0.
    lottery: scenario.lottery ?? (ties === 'lottery' ? 'by-position' : undefined),
    groups: groups?.map((group) => ({
      name: group.name,
      goods: namesOf(group.goods),
      capacity: group.capacity,
      priority: group.priorities && orderOf(group.priorities),
    })),
  };
}
