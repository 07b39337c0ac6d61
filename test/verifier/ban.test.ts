import { describe, expect, it } from 'vitest';
import { judge } from '../../src/audit/judge.js';
import { Random } from '../../src/market/chance/random.js';
import { greedy } from '../../src/mechanisms/rules/greedy.js';
import { banLosing, costOfBan, roundsLost } from '../../src/verifier/ban.js';
import { verifierFor } from '../../src/verifier/verifier.js';
import { bids, market } from '../support/markets.js';

const addedUp = (rounds, patience) =>
  Array.from({ length: rounds }, (_, at) => patience ** (at + 1)).reduce((a, b) => a + b, 0);

it.each([0.1, 0.5, 0.9, 0.999, 1])('discounts each round of a ban by %d', (patience) => {
  for (const rounds of [0, 1, 2, 3, 4]) {
    expect(roundsLost(rounds, patience)).toBeCloseTo(addedUp(rounds, patience), 10);
    expect(banLosing(addedUp(rounds, patience), patience)).toBe(rounds);
    expect(banLosing(addedUp(rounds, patience) + 1e-7, patience)).toBe(rounds + 1);
  }
});

it('finds no ban that loses more than all later rounds are worth', () => {
  expect([banLosing(1, 0.5), banLosing(1e-9, 0), banLosing(Infinity, 1)]).toEqual(
    Array(3).fill(Infinity),
  );
});

it('turns a ban into a fine, but only with patience', () => {
  const verifier = { mode: 'a-posteriori', inspect: 0.2, fine: 10, ban: 2 };
  const fineWith = (changes) => 10 + costOfBan({ ...verifier, ...changes }, 60);
  expect(fineWith({ patience: 0.5 })).toBe(10 + 30 + 15);
  expect(fineWith({})).toBe(10);
  // 30 + 15 + 7.5 + …
  expect(fineWith({ patience: 0.5, ban: 'forever' })).toBe(10 + 60);
  expect(fineWith({ patience: 1, ban: 'forever' })).toBe(Infinity);
});

describe('the judge, given a patience', () => {
  // Against a rival's 10, she wins a (worth 8) by overbidding, and b (worth 4) by the truth.
  const verifier = { mode: 'a-posteriori', inspect: 0.25, fine: 0, ban: 1, patience: 0.5 };
  const deviation = {
    market: market([1, 1], ['a:8 b:4', 'a:10']),
    members: [{ bidder: 0, lie: bids('a:11') }],
    draws: [],
  };
  const judged = (rule, changes = {}) =>
    judge(deviation, {
      rule,
      verifier: verifierFor({ ...verifier, ...changes }),
      notion: 'expectation',
      random: new Random(1),
    });

  it('charges her for the rounds that she may sit out', () => {
    expect(judged(greedy).members[0]).toMatchObject({ lyingUtility: 5.5, banCost: 0.5, gain: 1.5 });
    expect(judged(greedy, { ban: 2, patience: 1 }).gain).toBe(0);
  });

  it('charges the expected honest utility when coins are sampled', () => {
    // Half of the time nobody wins: the lie gives 3 - (ban / 8) * 2, and the truth 2.
    const halfTheTime = {
      allocate: (auction, coins) =>
        coins.uniform('u') < 0.5 ? greedy.allocate(auction, coins) : [null, null],
    };
    expect(judged(halfTheTime, { ban: 2, patience: 1 }).gain).toBeCloseTo(0.5, 1);
    expect(judged(halfTheTime, { ban: 5, patience: 1 }).gain).toBe(0);
  });
});
