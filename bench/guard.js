// Lies per second on a user's module with the guard on, beside a fast-check property with none.
import { fileURLToPath } from 'node:url';
import { audit, loadMechanism } from '../dist/index.js';
import { SIZES, checkWithFastCheck } from './fast-check-baseline.js';
import { cpuSecondsOf, median, report, short } from './support.js';
import rule from './users-rule.mjs';

const SEEDS = [1, 2, 3, 4, 5];
const guarded = await loadMechanism(fileURLToPath(new URL('users-rule.mjs', import.meta.url)));

async function rateOf(work) {
  let lies;
  const seconds = await cpuSecondsOf(async () => (lies = await work()));
  return lies / seconds;
}

/** The bids that the rule sees in an average call, to show that the markets are of one size. */
async function bidsPerCall(search) {
  let [calls, bids] = [0, 0];
  function allocate(auction) {
    [calls, bids] = [calls + 1, bids + auction.bids.flat().length];
    return rule.allocate(auction);
  }
  await search({ ...rule, allocate }, 1);
  return short(bids / calls);
}

for (const bidders of [3, 8]) {
  const ours = async (mechanism, seed) =>
    (await audit(mechanism, { ...SIZES, bidders, seed, budget: 100_000 })).liesTried;
  const theirs = (mechanism, seed) => checkWithFastCheck(mechanism, seed, 15_000, bidders).lies;
  const rates = [];
  for (const seed of SEEDS)
    rates.push([await rateOf(() => ours(guarded, seed)), await rateOf(() => theirs(rule, seed))]);
  const [our, their] = [0, 1].map((side) => median(rates.map((pair) => pair[side])));
  const sizes = `${await bidsPerCall(ours)} and ${await bidsPerCall(theirs)} bids a market`;
  report(`lies per second on a module, ${bidders} bidders, ours over fast-check’s`, our / their, {
    atLeast: 6,
    unit: 'x',
    detail: `${short(our)} against ${short(their)}, on ${sizes}`,
  });
}
