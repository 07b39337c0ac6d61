import { expect, it } from 'vitest';
import { banLosing, roundsLost, withBanAsFine } from '../../src/verifier/ban.js';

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

it('turns only a finite ban into a fine, and only with patience', () => {
  const verifier = { mode: 'a-posteriori', inspect: 0.2, fine: 10, ban: 2 };
  const fineWith = (changes) => withBanAsFine({ ...verifier, ...changes }, 60).fine;
  expect(fineWith({ patience: 0.5 })).toBe(10 + 30 + 15);
  expect([fineWith({}), fineWith({ patience: 0.5, ban: 'forever' })]).toEqual([10, 10]);
});
