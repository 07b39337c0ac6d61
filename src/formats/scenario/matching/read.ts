import type { Bids } from '../../../market/model/bids.js';
import {
  priorityFrom,
  termsOf,
  type Group,
  type MatchingTerms,
  type Priority,
} from '../../../market/model/priorities.js';
import type { Scenario } from '../../../market/scenario/scenario.js';
import { quoted, type Path } from '../../../market/validation/errors.js';
import { NameIndex, namedBids, type Complain } from '../../../market/validation/named-bids.js';
import { LIMITS } from '../../limits.js';
import { rankedScript, type Order, type WrittenTerms } from './fields.js';

function tiersIn(order: Order, index: NameIndex, path: Path, complain: Complain): number[][] {
  const seen = new Set<string>();
  return order.map((tier, at) =>
    (typeof tier === 'string' ? [tier] : tier).map((given, inner) => {
      const where = typeof tier === 'string' ? [...path, at] : [...path, at, inner];
      if (seen.size === seen.add(given).size) {
        complain({ path: where, reason: `${quoted(given)} is given twice in one list` });
      }
      return index.indexOf(given, where);
    }),
  );
}

export function readRanking(
  ranking: Order,
  scores: readonly number[],
  goods: NameIndex,
  path: Path,
  complain: Complain,
): Bids {
  if (ranking.length > scores.length) {
    const reason = `this ranking has ${ranking.length} places, but there are scores for ${scores.length}`;
    complain({ path: [...path, scores.length], reason });
  }
  return tiersIn(ranking, goods, path, complain).flatMap((tier, place) =>
    tier.map((good) => ({ goods: [good], value: scores[place]! })),
  );
}

export function readMatchingTerms(
  file: WrittenTerms,
  market: Scenario,
  complain: Complain,
): MatchingTerms {
  if (!file.priorities && !file.groups) return termsOf({ ties: file.ties });
  const count = market.bidders.length;
  const bidders = new NameIndex(
    'bidder',
    market.bidders.map((each) => each.name),
    complain,
  );
  const goods = new NameIndex('good', market.goodNames, complain);
  const rows = new Map<string, Priority>();

  function rowOf(order: Order, path: Path): Priority {
    const tiers = tiersIn(order, bidders, path, complain);
    const key = tiers.join(';');
    if (rows.has(key)) return rows.get(key)!;
    const most = LIMITS['bidders times different priority orders'];
    if ((rows.size + 1) * count > most) {
      const reason = `too many different priority orders: with ${count} bidders the limit is ${Math.floor(most / count)}`;
      complain({ path, reason });
    }
    return rows.set(key, priorityFrom(tiers, count)).get(key)!;
  }

  function prioritiesOf(written: NonNullable<WrittenTerms['priorities']>): Priority[] {
    const byGood = new Map<number, Priority>();
    function give(good: string, where: Path, row: Priority): void {
      if (byGood.size === byGood.set(goods.indexOf(good, where), row).size) {
        complain({ path: where, reason: `the good ${quoted(good)} is given a priority twice` });
      }
    }
    if (!Array.isArray(written)) {
      for (const [good, order] of Object.entries(written)) {
        give(good, ['priorities', good], rowOf(order, ['priorities', good]));
      }
    } else if (written.every(isPlace)) {
      const row = rowOf(written, ['priorities']);
      return market.goodNames.map(() => row);
    } else {
      written.forEach((entry, at) => {
        if (isPlace(entry)) {
          const reason = 'priorities mixes names of bidders with {goods, priority} entries';
          complain({ path: ['priorities', at], reason });
        }
        const row = rowOf(entry.priority, ['priorities', at, 'priority']);
        entry.goods.forEach((good, inner) => give(good, ['priorities', at, 'goods', inner], row));
      });
    }
    return market.goodNames.map((_, good) => byGood.get(good) ?? rowOf([], ['priorities']));
  }

  function groupsOf(written: NonNullable<WrittenTerms['groups']>): Group[] {
    new NameIndex(
      'group',
      written.map((each) => each.name),
      complain,
      (at) => ['groups', at, 'name'],
    );
    const owners = new Map<string, string>();
    return written.map(({ name: own, goods: names, capacity, priority }, at) => {
      const members = goods.setOf(names, ['groups', at, 'goods']);
      names.forEach((good, inner) => {
        if (owners.has(good)) {
          const reason = `the good ${quoted(good)} is already in the group ${quoted(owners.get(good)!)}; groups must not overlap`;
          complain({ path: ['groups', at, 'goods', inner], reason });
        }
        owners.set(good, own);
      });
      const row = priority && { priorities: rowOf(priority, ['groups', at, 'priority']) };
      return { name: own, goods: members, capacity, ...row };
    });
  }

  return termsOf({
    priorities: file.priorities && prioritiesOf(file.priorities),
    groups: file.groups?.length ? groupsOf(file.groups) : undefined,
    ties: file.ties,
  });
}

function isPlace(entry: unknown): entry is Order[number] {
  return typeof entry === 'string' || Array.isArray(entry);
}

/** In a ranking market, a script may list goods in place of bids. This writes those out. */
export function withRankedScript(
  strategy: unknown,
  {
    scores,
    goodNames,
    goodIndex,
  }: { scores: readonly number[]; goodNames: readonly string[]; goodIndex: NameIndex },
  path: Path,
  complain: Complain,
): unknown {
  const script = scores.length > 0 ? rankedScript.safeParse(strategy).data : undefined;
  if (!script) return strategy;
  const declare = script.declare.map((ranking, round) =>
    namedBids(
      readRanking(ranking, scores, goodIndex, [...path, 'declare', round], complain),
      goodNames,
    ),
  );
  return { ...script, declare };
}
