// The terms of a market in a scenario's file. Each term knows its own keys.
import { priorityFrom } from '../../market/model/priorities.js';
import type { Priority, Terms } from '../../market/model/terms.js';
import { realBidders } from '../../market/scenario/roster.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import {
  TERMS,
  merged,
  statedIn,
  termsOf,
  type RegisteredKeys,
} from '../../market/terms/registry.js';
import type { Keys, MarketNames, Reader, Written } from '../../market/terms/term.js';
import * as fields from '../../market/validation/fields.js';
import { NameIndex, type Complain } from '../../market/validation/named-bids.js';
import { LIMITS } from '../limits.js';
import { tiersIn } from './rankings.js';

type KeysAt<Where extends keyof Keys, Each = RegisteredKeys> = (
  Each extends Record<Where, infer Own> ? (keys: Own) => void : never
) extends (keys: infer All) => void
  ? All
  : never;

/** The keys of all terms, at one place in a file. */
export function termKeys<Where extends keyof Keys>(where: Where): KeysAt<Where> {
  return Object.assign({}, ...TERMS.map((term) => term.keys(fields)[where])) as KeysAt<Where>;
}

function namesIn({ goodNames, bidders }: Scenario): MarketNames {
  return { goodNames, bidderNames: realBidders(bidders).map(({ name }) => name) };
}

export function readTerms(written: Written<Keys>, market: Scenario, complain: Complain): Terms {
  const names = namesIn(market);
  const count = names.bidderNames.length;
  let bidders: NameIndex | undefined;
  const rows = new Map<string, Priority>();
  const reader: Reader = {
    ...names,
    complain,
    goods: new NameIndex('good', names.goodNames, complain),
    priorityOf(order, path) {
      bidders ??= new NameIndex('bidder', names.bidderNames, complain);
      const tiers = tiersIn(order, bidders, path, complain);
      const key = tiers.join(';');
      if (rows.has(key)) return rows.get(key)!;
      const most = LIMITS['bidders times different priority orders'];
      if ((rows.size + 1) * count > most) {
        const reason = `too many different priority orders: with ${count} bidders the limit is ${Math.floor(most / count)}`;
        complain({ path, reason });
      }
      return rows.set(key, priorityFrom(tiers, count)).get(key)!;
    },
  };
  return termsOf(merged(TERMS.map((term) => term.read?.(written, reader))));
}

interface TermEntries {
  readonly file: object;
  readonly ofGood: (good: number) => object;
  readonly ofBidder: (bidder: number) => object;
}

export function writeTerms(scenario: Scenario): TermEntries {
  const names = namesIn(scenario);
  const all = statedIn(scenario).map((term) => term.write?.(scenario, names) ?? {});
  const joined = (part: (each: (typeof all)[number]) => unknown): object =>
    Object.assign({}, ...all.map(part)) as object;
  return {
    file: joined(({ file }) => file),
    ofGood: (good) => joined(({ goods }) => goods?.[good]),
    ofBidder: (bidder) => joined(({ bidders }) => bidders?.[bidder]),
  };
}
