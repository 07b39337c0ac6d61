// What holds for every term that an allocation can break. The built-in rules and the solver's
// shortcuts do not ask a term, so only this suite notices a new one that they ignore.
import { beforeAll, describe, expect, it } from 'vitest';
import { scenarioToYaml } from '../../src/formats/scenario/write.js';
import { parseScenario } from '../../src/index.js';
import { keyedCoins } from '../../src/market/chance/coins.js';
import { awardsOf } from '../../src/market/model/allocator.js';
import { marketOf } from '../../src/market/scenario/family.js';
import { TERMS, breachesOf, termsOf } from '../../src/market/terms/registry.js';
import { mechanisms } from '../../src/mechanisms/registry.js';
import { loadSolver } from '../../src/mechanisms/solver/highs.js';
import { solve } from '../../src/mechanisms/solver/solve.js';
import { refusalOf } from '../../src/tasks/setup/rules.js';

beforeAll(loadSolver);

const ana = 'name: ana, bids: [{goods: [a], value: 5}, {goods: [b], value: 2}]';
const bo = 'name: bo, bids: [{goods: [a], value: 4}, {goods: [b], value: 3}]';

// With no term, ana takes good 0 and bo good 1, for 8. `breaking` is who holds what; optima are by hand.
const EXAMPLES = {
  groups: {
    text: `goods: [a, b]
groups: [{name: both, goods: [a, b], capacity: 1}]
bidders: [{${ana}}, {${bo}}]`,
    breaking: [[0], [1]],
    optimum: 5,
  },
  wants: {
    text: `goods: [{name: a, supply: 2}, {name: b, supply: 2}]
bidders: [{${ana}, wants: 2}, {${bo}, wants: 1}]`,
    breaking: [[0], [0, 1]],
    optimum: 11,
  },
  clashes: {
    text: `goods: [{name: a, supply: 2}, {name: b, supply: 2}]
clashes: [[a, b]]
bidders: [{${ana}, wants: 2}, {${bo}, wants: 2}]`,
    breaking: [[0, 1], [0]],
    optimum: 9,
  },
  minimums: {
    text: `goods: [a, {name: b, supply: 2, min: 2}]
bidders: [{${ana}}, {${bo}}]`,
    breaking: [[0], [1]],
    optimum: 5,
  },
  wantsAtLeast: {
    text: `goods: [a, b]
bidders: [{${ana}, wants: 1}, {${bo}, wants: 2, wantsAtLeast: 2}]`,
    breaking: [[0], [1]],
    optimum: 7,
  },
  barred: {
    text: `goods: [a, b]
bidders: [{${ana}, barred: [a]}, {${bo}}]`,
    breaking: [[0], [1]],
    optimum: 6,
  },
  fixed: {
    text: `goods: [a, b]
bidders: [{${ana}}, {${bo}, fixed: a}]`,
    breaking: [[0], [1]],
    optimum: 6,
  },
  fill: {
    text: `goods: [a, b, c]
fill: true
bidders: [{${ana}}, {${bo}}, {name: cy, bids: []}]`,
    breaking: [[0], [1], []],
    optimum: 8,
  },
  // Reserves only change who comes first, and the optimum takes no account of priorities.
  reserves: {
    text: `goods: [{name: a, reserves: {local: 1}}, b]
bidders: [{${ana}}, {${bo}, tag: local}]`,
    breaking: [[0], [1]],
    optimum: 8,
  },
};

const breakable = TERMS.filter(({ breaches }) => breaches).map(({ fields }) => fields[0]);

it('every term that can be broken has an example here', () => {
  expect(Object.keys(EXAMPLES).sort()).toEqual(breakable.toSorted());
});

describe.each(Object.entries(EXAMPLES))('%s', (field, { text, breaking, optimum }) => {
  let scenario, market;
  beforeAll(async () => {
    scenario = await parseScenario(`version: 1\n${text}\n`);
    market = marketOf(scenario);
  });

  it('is named by the check of an allocation that breaks it', () => {
    const awards = breaking.map((goods, bidder) => {
      const bid = market.bids[bidder].find((each) => each.goods[0] === goods[0]);
      return bid ? { goods, value: bid.value } : null;
    });
    expect(breachesOf(market, awards).map((breach) => breach.field)).toEqual([field]);
  });

  it('is kept by every built-in rule that takes the market', () => {
    const taking = mechanisms.filter(
      (rule) => !rule.requires?.knowledge && !refusalOf(rule, market),
    );
    const breakers = taking.filter((rule) =>
      [1, 2, 3, 4, 5].some(
        (seed) => breachesOf(market, awardsOf(rule, market, keyedCoins([seed]))).length > 0,
      ),
    );
    expect(taking).not.toEqual([]);
    expect(breakers.map(({ name }) => name)).toEqual([]);
  });

  it('counts in the optimum that ratios are taken of', () => {
    expect(solve(market).value).toBe(optimum);
  });

  it('is the same once written and read', async () => {
    const again = marketOf(await parseScenario(scenarioToYaml(scenario)));
    expect(termsOf(again)).toEqual(termsOf(market));
    expect(again[field]).toBeDefined();
  });
});
