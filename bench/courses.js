// How the rules grow with the students, who each want 5 of 200 courses, and `knapsack` with its bidders.
import { keyedCoins } from '../dist/market/chance/coins.js';
import { Random } from '../dist/market/chance/random.js';
import { impliedFacts } from '../dist/market/demand/wants.js';
import { awardsOf } from '../dist/market/model/allocator.js';
import { bestFirst, range } from '../dist/market/model/bids.js';
import { loadBuiltIn } from '../dist/mechanisms/registry.js';
import { race, report, short } from './support.js';

const [COURSES, WANTS, HOURS] = [200, 5, 40];

function marketOf(supply, bids, terms) {
  const names = { goodNames: supply.map(String), bidderNames: range(bids.length).map(String) };
  const types = bids.map((type) => [type]);
  return { supply, bids, ...terms, ...impliedFacts(types, terms), ...names };
}

/** As many seats as are wanted. All agree in part on which courses are good, and five share each hour. */
function termWith(students, listed) {
  const random = new Random('courses', students);
  const sets = range(COURSES).map((good) => [good]);
  const bids = range(students).map(() => {
    const all = sets.map((goods, at) => ({ goods, value: random.between(1, 800) + COURSES - at }));
    return bestFirst(all).slice(0, listed);
  });
  const clashes = range(HOURS).map((hour) => range(COURSES).filter((at) => at % HOURS === hour));
  const supply = sets.map(() => Math.round((students * WANTS) / COURSES));
  return marketOf(supply, bids, { wants: bids.map(() => WANTS), clashes });
}

async function grow(name, what, markets, atMost) {
  const rule = await loadBuiltIn(name);
  const run = (market) => awardsOf(rule, market, keyedCoins([1]));
  // Ten runs on the small market, so that both sides last as long and meet the same noise.
  const works = [() => range(10).forEach(() => run(markets[0])), () => run(markets[1])];
  globalThis.gc();
  const [tenSmall, large] = race(works, atMost ? 7 : 1);
  report(`${name}, ${what}`, (10 * large) / tenSmall, {
    atMost,
    unit: 'x',
    detail: `${short(large * 1000)} ms`,
  });
}

for (const listed of [15, COURSES]) {
  const markets = [500, 5000].map((students) => termWith(students, listed));
  const what = `5,000 students over 500, each valuing ${listed} courses`;
  for (const name of ['greedy', 'draft']) await grow(name, what, markets, 15);
  for (const name of ['random-serial-dictatorship', 'price-update'])
    await grow(name, what, markets);
}

function clusterWith(jobs) {
  const random = new Random('cluster', jobs);
  const bids = range(jobs).map(() => {
    const units = random.between(1, 64);
    return [{ goods: [0], units: [units], value: units * (1 + random.next()) }];
  });
  return marketOf([8 * jobs], bids, { quantities: true });
}
await grow('knapsack', '1,000 jobs over 100', [100, 1000].map(clusterWith));
