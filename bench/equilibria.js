// A game of a million profiles, beside running the rule alone on each of them.
import { choicesOf } from '../dist/equilibria/normal-form.js';
import { equilibria, loadMechanism, parseScenario } from '../dist/index.js';
import { keyedCoins } from '../dist/market/chance/coins.js';
import { auctionWith } from '../dist/market/model/auction.js';
import { marketOf } from '../dist/market/scenario/family.js';
import { cpuSecondsOf, report, short } from './support.js';

const LISTS = ['abc', 'abc', 'bac', 'acb', 'bca'];
const scenario = await parseScenario(
  JSON.stringify({
    goods: { a: 1, b: 2, c: 2 },
    mechanism: 'boston',
    bidders: LISTS.map((list, at) => ({ name: `p${at + 1}`, ranking: [...list] })),
  }),
);
const [market, boston] = [marketOf(scenario), await loadMechanism('boston')];
const choices = LISTS.map((_, bidder) => choicesOf(market, bidder, market.scores));
const coins = keyedCoins([1]);

function playAll(start) {
  if (start.length === LISTS.length) return void boston.allocate(auctionWith(market, start), coins);
  for (const declared of choices[start.length]) playAll([...start, declared]);
}

const bare = await cpuSecondsOf(() => playAll([]));
let result;
const whole = await cpuSecondsOf(async () => (result = await equilibria(scenario)));
report('every pure equilibrium of boston, over the bare runs of the rule', whole / bare, {
  atMost: 4,
  unit: 'x',
  detail: `${result.profiles.toLocaleString('en-US')} profiles in ${short(whole)} s`,
});
