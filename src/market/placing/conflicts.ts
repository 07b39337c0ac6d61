// Why no allocation could satisfy a market, in terms of the demands that conflict.
import type { Auction } from '../model/auction.js';
import { countBids, goodsFrom, range, sum, type Goods } from '../model/bids.js';
import { breachesOf } from '../terms/registry.js';
import { picked } from '../terms/term.js';
import { inWords, quoted } from '../validation/errors.js';
import { fixedPlacesOf, maySatisfy, openPartOf } from './open-part.js';

// Bidders and bids that may be read in narrowing a conflict down.
const MOST_WORK = 5_000_000;

interface Demand {
  readonly of: 'good' | 'group' | 'bidder';
  readonly at: number;
  readonly name: string;
  readonly least: number;
}

function demandsIn(market: Auction): Demand[] {
  const { minimums = [], groups = [], wantsAtLeast = [], goodNames, bidderNames } = market;
  return [
    ...minimums.map((least, at): Demand => ({ of: 'good', at, least, name: goodNames[at]! })),
    ...groups.map(({ min = 0, name }, at): Demand => ({ of: 'group', at, least: min, name })),
    ...wantsAtLeast.map((least, at): Demand => ({
      of: 'bidder',
      at,
      least,
      name: bidderNames[at]!,
    })),
  ].filter(({ least }) => least > 0);
}

/** The market with no minimums or least loads but these. */
function askingOnly(market: Auction, demands: readonly Demand[]): Auction {
  const leasts = (kind: Demand['of'], all: readonly unknown[]): number[] => {
    const list = all.map(() => 0);
    for (const { of, at, least } of demands) if (of === kind) list[at] = least;
    return list;
  };
  const ofGroups = leasts('group', market.groups ?? []);
  return {
    ...market,
    minimums: leasts('good', market.supply),
    wantsAtLeast: leasts('bidder', market.bids),
    groups: market.groups?.map((group, at) => ({ ...group, min: ofGroups[at] })),
  };
}

/** Junker's QuickXplain: those of `rest` that conflict with `given`, with none to spare. */
function narrowed(
  given: Demand[],
  rest: Demand[],
  conflict: (demands: Demand[]) => boolean,
): Demand[] {
  if (rest.length === 1) return rest;
  const [first, second] = [rest.slice(0, rest.length >> 1), rest.slice(rest.length >> 1)];
  const needed = (known: Demand[], others: Demand[]): Demand[] =>
    conflict(known) ? [] : narrowed(known, others, conflict);
  const ofSecond = needed([...given, ...first], second);
  return [
    ...(ofSecond.length > 0
      ? needed([...given, ...ofSecond], first)
      : narrowed(given, first, conflict)),
    ...ofSecond,
  ];
}

/** The plainest count that shows the conflict, if one does. */
function shortfallOf(market: Auction, demands: readonly Demand[]): string | undefined {
  const { supply, groups = [], bids, wants, fill, barred, fixed } = market;
  const needed = sum(demands.map(({ least }) => least));
  const mayHave = (bidder: number): Goods => {
    const open = fill ? range(supply.length) : bids[bidder]!.map(({ goods }) => goods[0]!);
    const all = goodsFrom([...(fixed?.[bidder] ?? []), ...open]);
    return all.filter((good) => !barred?.[bidder]!.includes(good));
  };
  const kinds = new Set(demands.map(({ of }) => of));
  if (kinds.size > 1) return undefined;
  const goods = new Set(
    demands.flatMap(({ of, at }) =>
      of === 'bidder' ? mayHave(at) : of === 'group' ? groups[at]!.goods : [at],
    ),
  );
  const places = sum(picked(supply, [...goods]));
  if (places < needed) return `that takes ${needed}, and there are places for ${places}`;
  if (kinds.has('bidder')) return undefined;
  const takers = sum(
    bids.map((_, at) =>
      Math.min(wants?.[at] ?? 1, mayHave(at).filter((good) => goods.has(good)).length),
    ),
  );
  if (takers >= needed) return undefined;
  return `that takes ${needed}, and those who ${fill ? 'may go' : 'asked to go'} there make up ${takers}`;
}

const TITLES = {
  good: 'the minimum of',
  group: 'the minimum of the group',
  bidder: 'the least load of',
};

export function conflictIn(market: Auction): string | undefined {
  const ceilings = {
    ...askingOnly(market, []),
    fill: undefined,
    reserves: undefined,
    wants: market.wants ?? market.bids.map(() => market.maxSetSize),
  };
  const [breach] = market.fixed ? breachesOf(ceilings, fixedPlacesOf(market)) : [];
  if (breach) return `the list of fixed places ${breach.text}`;
  if (maySatisfy(openPartOf(market))) return undefined;

  let tries = MOST_WORK / (countBids(market.bids) + market.bids.length + market.supply.length);
  const demands = narrowed(
    [],
    demandsIn(market),
    (some) => tries-- > 0 && !maySatisfy(openPartOf(askingOnly(market, some))),
  );
  const named = Object.entries(TITLES).flatMap(([kind, title]) => {
    const own = demands
      .filter(({ of }) => of === kind)
      .map(({ name, least }) => `${quoted(name)} (${least})`);
    return own.length > 0 ? `${title} ${inWords(own, 8)}` : [];
  });
  const limits = [
    'the capacities',
    !market.fill && 'the lists',
    market.barred && 'the bars',
    market.fixed && 'the fixed places',
    market.clashes && 'the clashes',
  ].filter((limit) => typeof limit === 'string');
  const hasOpenGood = demands.some(({ of, at }) => of === 'good' && !market.mayClose?.[at]);
  const advice = [
    !market.fill &&
      maySatisfy(openPartOf({ ...market, fill: true })) &&
      '--fill may give bidders goods that they did not list',
    hasOpenGood && '--may-close lets a good have nobody',
  ].filter(Boolean);
  const why = shortfallOf(market, demands) ?? `${inWords(limits)} leave no way`;
  return [`no allocation can keep ${named.join(' together with ')}: ${why}`, ...advice].join('; ');
}
