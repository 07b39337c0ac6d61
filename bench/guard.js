// Lies per second on a user's module with the guard on, beside a fast-check property with none.
import { fileURLToPath } from 'node:url';
import { audit, loadMechanism } from '../dist/index.js';
import { SIZES, checkWithFastCheck } from './fast-check-baseline.js';
import { cpuSecondsOf, median, report, short } from './support.js';

const SEEDS = [1, 2, 3, 4, 5];

async function rateOf(work) {
  let lies;
  const seconds = await cpuSecondsOf(async () => (lies = await work()));
  return lies / seconds;
}

/** The bids that the rule sees in an average call, to show that the markets are of one size. */
async function bidsPerCall(search, rule) {
  let [calls, bids] = [0, 0];
  function allocate(auction) {
    [calls, bids] = [calls + 1, bids + auction.bids.flat().length];
    return rule.allocate(auction);
  }
  await search({ ...rule, allocate }, 1);
  return short(bids / calls);
}

async function contest(name, bidders) {
  const url = new URL(`rules/${name}.mjs`, import.meta.url);
  const [guarded, rule] = [await loadMechanism(fileURLToPath(url)), (await import(url)).default];
  const ours = async (mechanism, seed) =>
    (await audit(mechanism, { ...SIZES, bidders, seed, budget: 100_000 })).liesTried;
  const theirs = (mechanism, seed) => checkWithFastCheck(mechanism, seed, 15_000, bidders).lies;
  const rates = [];
  for (const seed of SEEDS)
    rates.push([await rateOf(() => ours(guarded, seed)), await rateOf(() => theirs(rule, seed))]);
  const [our, their] = [0, 1].map((side) => median(rates.map((pair) => pair[side])));
  const sizes = `${await bidsPerCall(ours, rule)} and ${await bidsPerCall(theirs, rule)} bids a market`;
  report(
    `lies per second on ${name}.mjs, ${bidders} bidders, ours over fast-check’s`,
    our / their,
    {
      atLeast: 6,
      unit: 'x',
      detail: `${short(our)} against ${short(their)}, on ${sizes}`,
    },
  );
}

for (const name of ['loops', 'flat-map'])
  for (const bidders of [3, 8]) await contest(name, bidders);
