import { outputFormatOf, writeMarket } from '../formats/convert.js';
import { bestFirst } from '../market/model/bids.js';
import { tiersOf } from '../market/model/priorities.js';
import type { Priority } from '../market/model/terms.js';
import type { Scenario } from '../market/scenario/scenario.js';
import { namedGoods } from '../market/validation/named-bids.js';
import { declarationText } from './rounds.js';
import { EXACT, counted, figure, printable, someOf } from './text.js';
import { folded, table, tight, verbatim, type View } from './view.js';

/** A result's scenario as a file's text. It is a scenario whatever the file is called. */
export function scenarioText(scenario: Scenario, file = ''): string {
  return writeMarket(scenario, outputFormatOf(file) === 'json' ? 'json' : 'yaml');
}

export function marketRows(scenario: Scenario): string[][] {
  return scenario.bidders.flatMap(({ name, types, wants, isScheduled }) =>
    (isScheduled ? types : types.slice(0, 1)).map((type, at) => [
      at > 0 ? '' : wants ? `${name} (wants ${wants})` : name,
      (isScheduled ? `round ${at + 1}: ` : '') + declarationText(bestFirst(type), scenario, EXACT),
    ]),
  );
}

export function marketFacts({
  goodNames,
  supply,
  statedFacts,
  coins,
  priorities,
}: Scenario): string {
  const goods = goodNames.map((name, good) =>
    supply[good] === 1 ? name : `${name} ×${supply[good]}`,
  );
  const { maxSetSize, maxBids, valueBound } = statedFacts;
  const facts = Object.entries(
    priorities ? { k: maxBids } : { d: maxSetSize, k: maxBids, μ: valueBound },
  ).flatMap(([symbol, value]) =>
    value === undefined ? [] : `${symbol} = ${figure(value, EXACT)}`,
  );
  const draws = [...coins].map(([label, draw]) => `${label} = ${draw}`);
  const parts = [
    `Goods: ${goods.join(', ')}.`,
    facts.length > 0 && `Public: ${facts.join(', ')}.`,
    draws.length > 0 && `Coins: ${draws.join(', ')}.`,
  ];
  return printable(parts.filter(Boolean).join(' '));
}

const MOST_ORDERS_SHOWN = 12;
const MOST_TIERS_SHOWN = 12;

/** A line for each order of priority, group, clash and demand. */
export function termsLines(scenario: Scenario): string[] {
  const { priorities = [], groups = [], clashes = [], ties, goodNames, bidders } = scenario;
  function orderText(row: Priority): string {
    const tiers = tiersOf(row).map((tier) => tier.map((at) => bidders[at]!.name));
    const shown = tiers
      .slice(0, MOST_TIERS_SHOWN)
      .map((tier) => someOf(tier, MOST_TIERS_SHOWN, ' = '));
    return [...shown, ...(tiers.length > shown.length ? ['…'] : [])].join(' > ');
  }
  const goodsText = (goods: readonly number[]): string =>
    someOf(namedGoods(goods, goodNames), MOST_TIERS_SHOWN);
  const replaced = new Set(groups.flatMap((group) => (group.priorities ? group.goods : [])));
  const sharers = new Map<Priority, number[]>();
  priorities.forEach(
    (row, good) => replaced.has(good) || (sharers.get(row)?.push(good) ?? sharers.set(row, [good])),
  );
  const some = <T>(items: readonly T[], line: (item: T) => string, what: string): string[] => [
    ...items.slice(0, MOST_ORDERS_SHOWN).map(line),
    ...(items.length > MOST_ORDERS_SHOWN
      ? [`And ${items.length - MOST_ORDERS_SHOWN} more ${what}.`]
      : []),
  ];
  return [
    ...some(
      [...sharers],
      ([row, goods]) => `Priority at ${goodsText(goods)}: ${orderText(row)}.`,
      'orders of priority',
    ),
    ...some(
      groups,
      ({ name, goods, capacity, min, priorities: own }) =>
        `${name} has ${counted(capacity, 'place')} for ${goodsText(goods)}${min ? `, and needs ${min} taken` : ''}${own ? `, by the priority ${orderText(own)}` : ''}.`,
      'groups',
    ),
    ...some(clashes, (goods) => `Nobody may hold two of ${goodsText(goods)}.`, 'clashes'),
    ...some(
      goodNames.flatMap((name, good) => {
        const least = scenario.minimums?.[good];
        return [
          ...(least
            ? [`${name} needs ${least}${scenario.mayClose?.[good] ? ', or closes' : ''}.`]
            : []),
          ...(scenario.reserves?.[good] ?? []).map(
            ({ tag, places }) => `${name} reserves ${places} for ${tag}.`,
          ),
        ];
      }),
      String,
      'minimums and reserves',
    ),
    ...some(
      bidders.flatMap(({ name }, at) => {
        const { fixed, barred, wantsAtLeast, tags } = scenario;
        const hers = [
          fixed?.[at]?.length && `is fixed in ${goodsText(fixed[at])}`,
          barred?.[at]?.length && `is barred from ${goodsText(barred[at])}`,
          wantsAtLeast?.[at] && `must have ${counted(wantsAtLeast[at], 'good')}`,
          tags?.[at] && `has the tag ${tags[at]}`,
        ].filter(Boolean);
        return hers.length > 0 ? `${name} ${hers.join(', and ')}.` : [];
      }),
      String,
      'bidders with terms of their own',
    ),
    ...(scenario.fill ? ['The unplaced are given spare places.'] : []),
    ...(ties === 'lottery' ? ['A lottery breaks ties.'] : []),
  ].map(printable);
}

/** A result's own market. A page adds its file, so that whoever is sent the page can run `command`. */
export function marketView(scenario: Scenario, command: string): View {
  return tight(
    marketFacts(scenario),
    termsLines(scenario),
    table(['bidder', 'true bids'], marketRows(scenario)),
    folded(`As a scenario file, for “bluffbox ${command}”`, () =>
      verbatim(scenarioText(scenario).trimEnd()),
    ),
  );
}
