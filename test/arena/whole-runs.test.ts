import { expect, test } from 'vitest';
import { parseScenario, run } from '../../src/index.js';

const RARE = `
goods: [cluster]
notion: expectation
bidders:
  - {name: north, bids: [{goods: [cluster], value: 6}], strategy: {name: overbid, factor: 2}}
  - {name: south, bids: [{goods: [cluster], value: 10}]}
`;

/** North keeps 6 in each round until she is caught, and south gets 10 in each one after that. */
function byHand(inspect: number, rounds: number) {
  const kept = ((1 - inspect) * (1 - (1 - inspect) ** rounds)) / inspect;
  return [6 * kept, 10 * (rounds - (1 - (1 - inspect) ** rounds) / inspect)];
}

test.each([1, 2, 3])('expected totals allow for the bans of every draw: seed %i', async (seed) => {
  const { totals } = await run(await parseScenario(RARE, { inspect: 0.2, rounds: 10, seed }));
  expect(totals[0].utility).toBeCloseTo(21.423, 3);
  expect(totals[1].utility).toBeCloseTo(byHand(0.2, 10)[1], 9);
  expect(totals[0].utilityMargin).toBeUndefined();
});

test.each([0.002, 0.00002])('sampled totals have margins that cover them: %f', async (inspect) => {
  const { totals } = await run(await parseScenario(RARE, { inspect, rounds: 500 }));
  byHand(inspect, 500).forEach((value, at) => {
    const { utility, utilityMargin } = totals[at];
    expect(Math.abs(utility - value)).toBeLessThan(utilityMargin);
    expect(utilityMargin).toBeLessThan(1000);
  });
  expect(totals[0].lyingPaid).toBe(true);
});

test('with no ban, the rounds add up', async () => {
  const { totals } = await run(await parseScenario(RARE, { inspect: 0.2, rounds: 10, ban: 0 }));
  expect(totals[0].utility).toBeCloseTo(48, 9);
});
