import { expect, test } from 'vitest';
import { Agent } from '../../src/agents/agent.js';
import { TELL_THE_TRUTH } from '../../src/agents/strategies/truthful.js';
import { playScenario } from '../../src/commands/run/run.js';
import { namedTotals, runText } from '../../src/commands/run/view.js';
import { parseScenario } from '../../src/index.js';
import { Moments } from '../../src/market/chance/expectation.js';

/** Ann hides her second bid. She wins x, worth 10, with one chance for the truth and one for the lie. */
async function hiding(truth: number, lie: number, seed = 1) {
  const scenario = await parseScenario(
    `{goods: [x, y], notion: expectation, bidders: [{name: ann, strategy: {name: scripted, declare: [[{goods: [x], value: 10}]]},
      bids: [{goods: [x], value: 10}, {goods: [y], value: 1}]}]}`,
    { seed },
  );
  const allocate = ({ bids: [own] }, coins) => {
    // The two ask for their coins in another order.
    if (own.length > 1) coins.uniform('other');
    return [coins.uniform('serve') < (own.length > 1 ? truth : lie) ? 0 : null];
  };
  const outcome = await playScenario(scenario, { name: 'mine', allocate });
  return { ...namedTotals(outcome)[0], text: runText(outcome) };
}

test.each([1, 2, 3])('the truth and a lie meet the same coins, on seed %i', async (seed) => {
  const { utility, honestUtility, lyingPaid, text } = await hiding(0.5, 0.5, seed);
  expect([utility, lyingPaid]).toEqual([honestUtility, false]);
  expect(utility).toBeCloseTo(5, 0);
  expect(text).toMatch(/0 ± [\d.]+ +unclear/);
});

test.each([
  [0.5005, 'unclear'],
  [0.52, 'lying paid'],
  [0.4, 'cost her'],
])('against a chance of 0.5, a lie that wins with %f is judged: %s', async (chance, verdict) => {
  const { utility, honestUtility, gainMargin, lyingPaid, text } = await hiding(0.5, chance);
  expect(text).toMatch(new RegExp(`^ann .* ${verdict}$`, 'm'));
  expect(lyingPaid).toBe(verdict === 'lying paid');
  expect(Math.abs(utility - honestUtility - 10 * (chance - 0.5))).toBeLessThan(gainMargin);
});

test.each([1, 1e200, 1e-200])('an interval has the scale of its samples: %d', (scale) => {
  const moments = new Moments();
  for (const sample of [0, 2e-150, 4, 8]) moments.add(sample * scale);
  // The mean is 3, and the squares add up to 44.
  const margin = 3.182 * Math.sqrt(44 / 3 / 4);
  expect(moments.interval()[1] / scale).toBeCloseTo(3 + margin, 10);
});

test.each([
  [0, 'waiting waiting waiting waiting'],
  [2, 'waiting suspended suspended waiting'],
  ['forever', 'waiting expelled expelled expelled'],
])('a catch in round 2 under the ban %s moves only that agent', (ban, states) => {
  const agents = Agent.allOf([TELL_THE_TRUTH, TELL_THE_TRUTH]);
  const seen = agents.map((agent, at) =>
    [1, 2, 3, 4].map((round) => {
      const caught = at === 0 && round === 2;
      agent.open();
      agent.handIn();
      agent.settle({ award: null, caught, utility: 0 }, caught ? ban : 0);
      return agent.status().state;
    }),
  );
  expect(seen.map((each) => each.join(' '))).toEqual([states, 'waiting waiting waiting waiting']);
});
