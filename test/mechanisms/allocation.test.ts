// What a result says about its market: envy, priorities that played no part, and drawn types.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { allocationView } from '../../src/commands/allocate/view.js';
import {
  allocate,
  audit,
  check,
  run,
  loadMechanism,
  loadScenario,
  parseScenario,
} from '../../src/index.js';
import { justifiedEnvy } from '../../src/market/model/placement.js';
import { drawnTypesOf, familyOf, marketOf } from '../../src/market/scenario/family.js';
import { mechanisms } from '../../src/mechanisms/registry.js';
import { textOf } from '../../src/report/terminal.js';
import { ignoredTermsText } from '../../src/tasks/setup/rules.js';
import { bluffbox } from '../support/cli.js';
import { oversold } from '../support/markets.js';
import { anyMatchingMarket, feasibleAwards } from '../support/matching.js';

it('a group’s last place that went to a lower priority is justified envy', async () => {
  const scenario = await parseScenario(`
goods: [kilns, glazes]
groups: [{ name: Potter, goods: [kilns, glazes], capacity: 1, priority: [top, low] }]
bidders: [{ name: low, ranking: [glazes] }, { name: top, ranking: [kilns] }]`);
  const result = await allocate(scenario, { mechanism: await loadMechanism('optimal') });
  expect(result.envy).toEqual([{ bidder: 'top', good: 'kilns', holder: 'low', group: 'Potter' }]);
  expect(textOf(allocationView(scenario, result))).toMatch(
    /top lost kilns to\s+low, who has a place with/,
  );
});

/** Somebody below her holds the good, or has to leave before she can move there. */
function hasClaim(market, won, bidder, bid) {
  const [good] = bid.goods;
  const group = market.groups?.find(({ goods }) => goods.includes(good));
  const levels = group?.priorities ?? market.priorities[good];
  const moved = won.with(bidder, bid);
  return won.some(
    (held, other) =>
      held &&
      levels[other] > levels[bidder] &&
      (held.goods[0] === good ||
        (oversold(market, moved) && !oversold(market, moved.with(other, null)))),
  );
}

it('justified envy is what trying every eviction finds, in every allocation', () => {
  let throughGroups = 0;
  const property = fc.property(anyMatchingMarket({ maxBidders: 4, maxGoods: 3 }), (market) => {
    for (const awards of feasibleAwards(market)) {
      const won = awards.map((index, at) => market.bids[at][index] ?? null);
      const expected = market.bids.flatMap((list, bidder) => {
        const better = list.slice(0, awards[bidder] ?? undefined);
        const bid = better.find((each) => hasClaim(market, won, bidder, each));
        return bid ? [[bidder, bid.goods[0]]] : [];
      });
      const envy = justifiedEnvy(market, won);
      expect(envy.map(({ bidder, good }) => [bidder, good])).toEqual(expected);
      throughGroups += envy.filter(({ group }) => group !== undefined).length;
    }
  });
  fc.assert(property, { seed: 5, numRuns: 1000 });
  expect(throughGroups).toBeGreaterThan(50);
});

// Bo comes first, ranks a, c, b, and holds b. Ana holds a, which clashes with b.
it.each([
  ['swap for a better good', 'a, c, b', [{ bidder: 'bo', good: 'a', holder: 'ana' }]],
  ['not keep a worse good beside the one that it clashes with', 'b, a', []],
])('with wants, envy goes by her best set: she would %s', async (_, ranking, envy) => {
  const scenario = await parseScenario(`
goods: [a, b, c]
priorities: [bo, ana]
clashes: [[a, b]]
bidders: [{ name: ana, ranking: [a], wants: 2 }, { name: bo, ranking: [${ranking}], wants: 2 }]`);
  const awards = [
    { bidder: 'ana', goods: ['a'] },
    { bidder: 'bo', goods: ['b'] },
  ];
  expect((await check(scenario, awards)).envy).toEqual(envy);
});

const GRADES = 'name,grade,1st choice\nAna,50,kilns\nBo,90,kilns\nCy,70,kilns';

const HAVE_OWN_ORDER = [
  'random-serial-dictatorship',
  'probabilistic-serial',
  'draft',
  'fair-share',
];

it.each(mechanisms)('$name follows a table’s priority, or says that it does not', async (rule) => {
  const mechanism = await loadMechanism(rule.name);
  const winners = new Set();
  for (let seed = 1; seed <= 3; seed++) {
    const options = { priority: 'grade:high', knowledge: 'known', seed };
    const scenario = await parseScenario(GRADES, { ...options, ties: 'lottery' });
    const result = await allocate(scenario, { mechanism });
    const text = textOf(allocationView(scenario, result));
    expect(text.includes('The priorities play no part')).toBe(HAVE_OWN_ORDER.includes(rule.name));
    for (const { bidder } of result.awards) winners.add(bidder);
  }
  // The rounding rules may pass over anybody by a coin.
  if (!HAVE_OWN_ORDER.includes(rule.name) && !rule.name.startsWith('rounding'))
    expect([...winners]).toEqual(['Bo']);
});

it('a table’s witness keeps the order of its priority', async () => {
  const text = 'name,grade,1st,2nd\nCy,50,b,a\nAna,70,a,b\nBo,90,a,b';
  const market = await parseScenario(text, { priority: 'grade:high' });
  const { witness } = await audit(await loadMechanism('optimal'), { market, budget: 300 });
  const { totals } = await run(await parseScenario(JSON.stringify(witness.scenario)));
  expect(totals.some(({ utility, honestUtility }) => utility > honestUtility)).toBe(true);
});

it('a scenario’s priority replaces the listed order only if it says so', async () => {
  const winnerWith = async (order) => {
    const text = `{goods: [a], priorities: [y, x], order: ${order}, mechanism: optimal, bidders: [{name: x, ranking: [a]}, {name: y, ranking: [a]}]}`;
    return (await allocate(await parseScenario(text))).awards[0].bidder;
  };
  expect([await winnerWith('listed'), await winnerWith('by-priority')]).toEqual(['x', 'y']);
});

it('only rules that can run the market are offered in place of one that ignores priorities', async () => {
  const noteOn = async (terms, wants = 1) =>
    ignoredTermsText(
      await loadMechanism('greedy'),
      await parseScenario(
        `{goods: [a, b], priorities: [x], ${terms} bidders: [{name: x, wants: ${wants}, ranking: [a, b]}]}`,
      ),
    );
  expect(await noteOn('groups: [{name: g, goods: [a], capacity: 1}],')).toBe(
    'greedy ignores the priorities; deferred-acceptance and boston can go by them',
  );
  expect(await noteOn('', 2)).toMatch(/no built-in rule can follow them here/);
});

it('the types that are announced are those of the market', async () => {
  const seen = new Set();
  for (let seed = 1; seed <= 12; seed++) {
    const scenario = await loadScenario('paper/theorem-12', { seed });
    const types = drawnTypesOf(scenario).map(({ type }) => type);
    const { domains } = familyOf(scenario);
    expect(marketOf(scenario).bids).toEqual(types.map((type, at) => domains[at][type - 1]));
    seen.add(types.join());
  }
  expect(seen.size).toBe(4);
});

it.each(['compare', 'allocate', 'thresholds', 'run'])('%s says which types it drew', (command) => {
  expect(bluffbox([command, 'paper/theorem-12', '-m', 'greedy']).stdout).toMatch(
    /one profile of types, which the seed drew: bidder-1 has type \d of 2/,
  );
});

it('no rule that calls the solver claims truthfulness beyond its tie rule', () => {
  const callers = mechanisms.filter(
    ({ requires, claims }) => requires?.solver && claims.truthful !== 'no',
  );
  expect(callers.map(({ claims }) => claims.truthfulOnly)).toEqual(
    Array(3).fill('on single goods, or up to 24 bids'),
  );
  expect(bluffbox(['list', 'mechanisms']).stdout).toMatch(/^optimal .* k = 1 \*[^]*^\* only on/m);
});
