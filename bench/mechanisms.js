// The optimum beside a bare HiGHS call, and how the fast mechanisms grow with the market.
import loadHighs from 'highs';
import { keyedCoins } from '../dist/market/chance/coins.js';
import { marketOf } from '../dist/market/scenario/family.js';
import { generateMarket } from '../dist/market/generators/registry.js';
import { loadBuiltIn } from '../dist/mechanisms/registry.js';
import { EXACT_OPTIONS, modelOf } from '../dist/mechanisms/solver/highs.js';
import { packingProgram } from '../dist/mechanisms/solver/packing.js';
import { race, report, short } from './support.js';

const FAST = [
  'greedy',
  'price-update',
  'price-update-top-first',
  'rounding',
  'rounding-top-first',
  'rounding-any-size',
];

function marketWith(bidders, goods, name = 'uniform') {
  return marketOf(
    generateMarket({ name, bidders, goods, maxBids: 4, maxSetSize: 5, supply: 1 }, 1),
  );
}

const highs = await loadHighs();
const optimal = await loadBuiltIn('optimal');
const hard = marketWith(150, 100, 'regions');
const model = modelOf(packingProgram(hard));

function bareCall() {
  highs.withModel(model, (instance) => {
    instance.options.set(EXACT_OPTIONS);
    instance.run();
    instance.getSolution();
  });
}

const contenders = [() => optimal.allocate(hard, keyedCoins([1])), bareCall];
race(contenders, 5);
const [ours, bare] = race(contenders, 15);
report('optimal over a bare HiGHS call', ours / bare, {
  atMost: 1.2,
  unit: 'x',
  detail: `${short(ours * 1000)} ms on ${hard.bids.flat().length} bids`,
});

const markets = [marketWith(25_000, 10_000), marketWith(250_000, 100_000)];
for (const name of FAST) {
  const mechanism = await loadBuiltIn(name);
  globalThis.gc();
  const [small, large] = race(
    markets.map((market) => () => mechanism.allocate(market, keyedCoins([1]))),
    7,
  );
  report(`${name}, 1,000,000 bids over 100,000`, large / small, {
    atMost: 20,
    unit: 'x',
    detail: `${short(large * 1000)} ms`,
  });
}
report('peak memory', process.resourceUsage().maxRSS / 2 ** 20, { atMost: 1.5, unit: ' GB' });
