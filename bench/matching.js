// How the matching rules grow with the market, and `optimal` on single goods beside `munkres`
// and `greedy`.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { munkres } from 'munkres';
import { audit, loadScenario, parseScenario } from '../dist/index.js';
import { keyedCoins } from '../dist/market/chance/coins.js';
import { Random } from '../dist/market/chance/random.js';
import { declaredWelfare, factsOf } from '../dist/market/model/auction.js';
import { range } from '../dist/market/model/bids.js';
import { loadBuiltIn } from '../dist/mechanisms/registry.js';
import { median, race, report, short } from './support.js';

const DETERMINISTIC = ['deferred-acceptance', 'boston', 'top-trading-cycles', 'optimal'];
const PRIORITY_ORDERS = 20;
const GLASGOW = join(process.env.BLUFFBOX_DATA ?? '../shared/data', 'preflib/00038-00000001.soi');
const LIES = 30_000;

/** As many seats as bidders. The first tenth of the goods draws a third of all choices. */
function marketWith(bidders, goods, choices) {
  const random = new Random('matching', bidders);
  const sets = range(goods).map((good) => [good]);
  const bids = range(bidders).map(() => {
    const chosen = new Set();
    while (chosen.size < choices) chosen.add(sets[Math.floor(random.next() ** 2 * goods)]);
    return [...chosen].map((set, at) => ({ goods: set, value: choices - at }));
  });
  const orders = range(PRIORITY_ORDERS).map(() => random.shuffled(range(bidders)));
  return {
    supply: sets.map(() => bidders / goods),
    bids,
    ...factsOf(bids),
    goodNames: range(goods).map(String),
    bidderNames: range(bidders).map(String),
    priorities: sets.map(([good]) => orders[good % PRIORITY_ORDERS]),
  };
}

const markets = [10_000, 100_000].map((bidders) => marketWith(bidders, 1000, 12));
for (const name of DETERMINISTIC) {
  const mechanism = await loadBuiltIn(name);
  globalThis.gc();
  const [small, large] = race(
    markets.map((market) => () => mechanism.allocate(market, keyedCoins([1]))),
    name === 'optimal' ? 1 : 9,
  );
  report(`${name}, 100,000 bidders over 10,000`, large / small, {
    // A flow's searches lengthen as the goods fill up.
    atMost: name === 'optimal' ? undefined : 15,
    unit: 'x',
    detail: `${short(large * 1000)} ms`,
  });
}
report('peak memory', process.resourceUsage().maxRSS / 2 ** 20, { atMost: 1, unit: ' GB' });

const optimal = await loadBuiltIn('optimal');
const square = marketWith(2000, 2000, 10);
const costs = square.bids.map((list) => {
  const row = new Float64Array(square.supply.length);
  for (const { goods, value } of list) row[goods[0]] = -value;
  return row;
});
const welfare = [];
const [ours, theirs] = race(
  [
    () => (welfare[0] = declaredWelfare(square, optimal.allocate(square, keyedCoins([1])))),
    () => (welfare[1] = munkres(costs).reduce((total, [row, at]) => total - costs[row][at], 0)),
  ],
  3,
);
if (welfare[0] !== welfare[1]) throw new Error(`the optima differ: ${welfare.join(' and ')}`);
report('munkres over optimal, 2,000 bidders with 10 choices', theirs / ours, {
  atLeast: 1,
  unit: 'x',
  detail: `${short(ours * 1000)} ms`,
});

/** Glasgow's projects where they are at hand, and else a market of their size. */
function projects() {
  if (existsSync(GLASGOW)) return loadScenario(GLASGOW);
  const { bids, goodNames } = marketWith(35, 61, 5);
  const bidders = bids.map((list, name) => ({ name, ranking: list.map(({ goods }) => goods[0]) }));
  return parseScenario(JSON.stringify({ goods: goodNames, bidders }));
}

const market = await projects();
const rates = { greedy: [], optimal: [] };
for (let turn = 0; turn < 3; turn++) {
  for (const [name, found] of Object.entries(rates)) {
    const { liesTried, seconds } = await audit(await loadBuiltIn(name), { market, budget: LIES });
    found.push(liesTried / seconds);
  }
}
report(
  `an audit of ${market.name}, greedy’s rate over optimal’s`,
  median(rates.greedy) / median(rates.optimal),
  {
    atMost: 30,
    unit: 'x',
    detail: `${short(median(rates.optimal))} lies a second`,
  },
);
