// Each expected outcome follows from the rule's definition, not from running it.
import { beforeAll, expect, it } from 'vitest';
import { pinnedCoins } from '../../src/market/chance/coins.js';
import { awardChance } from '../../src/mechanisms/parts/prices.js';
import { mechanisms } from '../../src/mechanisms/registry.js';
import { smallSetLimit } from '../../src/mechanisms/rules/rounding-any-size.js';
import { loadSolver } from '../../src/mechanisms/solver/highs.js';
import { stepsInWords } from '../../src/report/steps.js';
import { market, won } from '../support/markets.js';

beforeAll(loadSolver);

const named = (name) => mechanisms.find((each) => each.name === name);

function outcome(name, auction, draws = {}, explain?) {
  return won(
    auction,
    named(name).allocate(auction, pinnedCoins(new Map(Object.entries(draws))), explain),
  ).join(' ');
}

it('greedy takes bids by value, with ties to the first bidder', () => {
  expect(outcome('greedy', market([1, 1, 1], ['ab:9 c:4', 'b:10', 'c:4']))).toBe('c b -');
  expect(outcome('greedy', market([2], ['a:1', 'a:3', 'a:2']))).toBe('- a a');
});

it('greedy-sqrt takes 3/√1 before 5/√4, and breaks the tie 6/√4 = 3/√1 by listed order', () => {
  expect(outcome('greedy-sqrt', market([1, 1, 1, 1], ['abcd:5', 'a:3']))).toBe('- a');
  expect(outcome('greedy-sqrt', market([1, 1, 1, 1], ['abcd:6', 'a:3']))).toBe('abcd -');
});

it('serial-dictatorship ignores values between bidders', () => {
  expect(outcome('serial-dictatorship', market([1, 1], ['a:1', 'a:9 b:2', 'b:9']))).toBe('a b -');
});

it('price-update sells at 1, then 4: μ = 16, b = 2, m = 2, r = 4', () => {
  const auction = market([2, 2], ['a:0.9', 'a:1', 'a:3.9 b:1', 'a:4', 'a:15']);
  expect(outcome('price-update', auction)).toBe('- a b a -');
});

it('price-update takes the highest value, not the highest surplus', () => {
  // Each good costs 16/8 = 2, so {a, b} leaves 5 and {a} leaves 6.
  expect(outcome('price-update', market([1, 1], ['ab:9 a:8']))).toBe('ab');
});

it('price-update-top-first serves the top bid, then charges 1.01 × 80 / 12 = 6.73', () => {
  expect(
    outcome('price-update-top-first', market([1, 1, 1], ['a:79', 'b:6.7', 'c:6.8', 'a:80'])),
  ).toBe('- - c a');
});

it('rounding raises prices even when the coin awards nothing', () => {
  // Prices go 2, 4, 8, and q = 1/(2e · 1 · 2) = 0.09197.
  const auction = market([1], ['a:2', 'a:3', 'a:4']);
  expect(awardChance(auction)).toBeCloseTo(0.09197, 5);
  expect(
    outcome('rounding', auction, { 'bidder-1': 0.092, 'bidder-2': 0, 'bidder-3': 0.091 }),
  ).toBe('- - a');
  expect(outcome('rounding', auction, { 'bidder-1': 0.091, 'bidder-3': 0 })).toBe('a - -');
});

it('rounding-top-first serves the top bid whatever the coins', () => {
  const auction = market([1, 1], ['b:5', 'a:8']);
  expect(outcome('rounding-top-first', auction, { 'bidder-1': 0.9, 'bidder-2': 0.9 })).toBe('- a');
  expect(outcome('rounding-top-first', auction, { 'bidder-1': 0 })).toBe('b a');
});

it('rounding-any-size keeps to sets of 2 on heads, and to one winner on tails', () => {
  const auction = market([1, 1, 1, 1], ['abc:9', 'ab:5', 'd:4']);
  expect(outcome('rounding-any-size', auction, { branch: 0.1, 'bidder-3': 0 })).toBe('- ab d');
  expect(outcome('rounding-any-size', auction, { branch: 0.9, 'bidder-3': 0 })).toBe('abc - -');
});

it('takes the root for small sets exactly', () => {
  for (let b = 1; b <= 6; b++) {
    for (let m = 1; m <= 1100; m++) {
      const [d, power] = [BigInt(smallSetLimit(m, b)), BigInt(m) ** BigInt(b)];
      if (d ** BigInt(b + 1) > power || (d + 1n) ** BigInt(b + 1) <= power)
        expect.fail(`m = ${m}, b = ${b}`);
    }
  }
  expect(smallSetLimit(8, 2)).toBe(4);
});

it('rand-exp ranks by declared value, which a padded bid can game', () => {
  expect(outcome('rand-exp', market([1, 1], ['a:2 b:1']), { rank: 0.2 })).toBe('a');
  expect(outcome('rand-exp', market([1, 1], ['a:2 b:1']), { rank: 0.7 })).toBe('b');
  expect(outcome('rand-exp', market([1, 1], ['a:2 ab:2']), { rank: 0.7 })).toBe('ab');
});

it('rand-exp-known ranks by the public list', () => {
  const auction = market([1, 1], ['a:2 b:1'], { knownSets: [[[1], [0]]] });
  expect([0.2, 0.7].map((rank) => outcome('rand-exp-known', auction, { rank }))).toEqual([
    'b',
    'a',
  ]);
});

it('rand-poly gives the top bid alone, or greedy on sets of up to √4', () => {
  const auction = market([1, 1, 1, 1], ['abc:9', 'ab:5', 'c:3']);
  expect([0.2, 0.7].map((branch) => outcome('rand-poly', auction, { branch }))).toEqual([
    'abc - -',
    '- ab c',
  ]);
});

it('best-of-two takes the better branch, and the single bid on a tie', () => {
  expect(outcome('best-of-two', market([1, 1, 1, 1], ['abc:8', 'ab:5', 'c:3']))).toBe('abc - -');
  expect(outcome('best-of-two', market([1, 1, 1, 1], ['abc:7', 'ab:5', 'c:3']))).toBe('- ab c');
});

it('optimal maximises welfare, and on a tie favours the first bidder’s best bid', () => {
  expect(outcome('optimal', market([1, 1], ['a:10 b:4', 'a:8']))).toBe('b a');
  expect(outcome('optimal', market([1, 1], ['a:10 b:2', 'a:8']))).toBe('a -');
});

it.each([
  ['greedy', [1, 1, 1, 1], 3],
  ['greedy', [2, 2, 2, 2], undefined],
  ['price-update', [2, 2], 2 * (2 * 3 + 1)],
  ['price-update', [1, 2], undefined],
  ['rand-poly', [1, 1, 1, 1], 6],
  ['best-of-two', [1, 1, 1, 1], 5],
  ['rounding', [1, 1], 8 * 2 * Math.E * 2 * 3],
])('%s with supply %j guarantees %d', (name, supply, ratio) => {
  expect(named(name).claims.ratio(market(supply, ['ab:9']))).toBe(ratio);
});

it('price-update guarantees nothing under a loose bound', () => {
  expect(
    named('price-update').claims.ratio(market([1], ['a:9'], { valueBound: 64 })),
  ).toBeUndefined();
});

it('explains itself in words', () => {
  const auction = market([1], ['a:1', 'a:3', 'a:7']);
  const steps = [];
  outcome('price-update', auction, {}, (step) => steps.push(step));
  expect(stepsInWords(steps, auction)).toEqual([
    'Every price starts at 2.',
    'p1’s {a}: 1 loses, because its price is 2.',
    'p2’s {a}: 3 wins; its price was 2.',
    'Prices rise: a 2 → 8.',
    'p3’s {a}: 7 loses, because a went to p2.',
  ]);
});
