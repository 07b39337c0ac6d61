// Time to conviction on the corpus, and lies per second on greedy, beside a fast-check property.
import { audit, loadMechanism } from '../dist/index.js';
import { broken } from '../test/audit/corpus.js';
import { SIZES, checkWithFastCheck } from './fast-check-baseline.js';
import { median, report, short } from './support.js';

const SEEDS = [1, 2, 3, 4, 5];
// Where fast-check finds nothing, it is credited with having succeeded on its last try.
const FAST_CHECK_LIES = 50_000;

async function rateOf(work) {
  const start = performance.now();
  return (await work()) / ((performance.now() - start) / 1000);
}

// Before the corpus, after which V8 collects fast-check's garbage at half the speed.
const greedy = await loadMechanism('greedy');
const [ours, theirs] = [[], []];
for (const seed of SEEDS) {
  ours.push(
    await rateOf(async () => (await audit(greedy, { ...SIZES, seed, budget: 400_000 })).liesTried),
  );
  theirs.push(await rateOf(() => checkWithFastCheck(greedy, seed, 30_000).lies));
}
report('lies per second on greedy, ours over fast-check’s', median(ours) / median(theirs), {
  atLeast: 8,
  unit: 'x',
  detail: `${short(median(ours))} against ${short(median(theirs))}`,
});

const sizeOf = (goods, lists, lie) => lists.length + goods + lists.flat().length + lie.length;

async function contest(rule, seed) {
  const start = performance.now();
  const { liesTried, witness } = await audit(rule, { ...SIZES, seed });
  const seconds = witness ? (performance.now() - start) / 1000 : Infinity;
  const { goods, bidders } = witness?.scenario ?? {};
  const { lies, found } = checkWithFastCheck(rule, seed, FAST_CHECK_LIES);
  return {
    seconds,
    ourLies: liesTried,
    theirLies: lies,
    ourSize: witness
      ? sizeOf(
          Object.keys(goods).length,
          bidders.map(({ bids }) => bids),
          witness.lie,
        )
      : Infinity,
    theirSize: found ? sizeOf(found.market.supply.length, found.market.bids, found.lie) : Infinity,
  };
}

const rows = [];
for (const rule of broken) {
  const runs = [];
  for (const seed of SEEDS) runs.push(await contest(rule, seed));
  const medians = Object.fromEntries(
    Object.keys(runs[0]).map((key) => [key, median(runs.map((run) => run[key]))]),
  );
  const { ourLies, theirLies, ourSize, theirSize } = medians;
  rows.push({ ...medians, slowest: Math.max(...runs.map(({ seconds }) => seconds)) });
  console.log(
    `  ${rule.name}: ${ourLies} lies against ${theirLies}; witness size ${ourSize} against ${theirSize}`,
  );
}

const overRules = (figure) => median(rows.map(figure));
report('slowest conviction, with shrinking', Math.max(...rows.map(({ slowest }) => slowest)), {
  atMost: 3,
  unit: ' s',
});
report(
  'lies to conviction, fast-check’s over ours, median rule',
  overRules((row) => row.theirLies / row.ourLies),
  {
    atLeast: 10,
    unit: 'x',
    detail: `${overRules((row) => row.ourLies)} lies against ${overRules((row) => row.theirLies)}`,
  },
);
report(
  'rules on which our witness is larger',
  rows.filter((row) => row.ourSize > row.theirSize).length,
  {
    atMost: 0,
    detail: `fast-check misses ${rows.filter((row) => row.theirSize === Infinity).length} of ${rows.length}`,
  },
);
