import fc from 'fast-check';
import { expect, it } from 'vitest';
import { equilibriaView } from '../../src/commands/equilibria/view.js';
import { gridValueFor } from '../../src/equilibria/reply.js';
import { equilibria, loadMechanism } from '../../src/index.js';
import { scenarioOfMarket } from '../../src/market/scenario/written.js';
import { textOf } from '../../src/report/terminal.js';
import { anyMarket, scenario, withKnownSets } from '../support/markets.js';
import { PENNIES, auction, pennies, schoolChoice } from './support.js';

const wordsOf = (result) => textOf(equilibriaView(result)).replace(/\s+/g, ' ');
const changesIn = ({ bidders }) =>
  bidders.map(({ lied, change }) => `${lied ? 'lies' : 'true'}, ${change}`);

it('reports who lies, wins and loses', async () => {
  const result = await equilibria(auction('a:3 b:2 | a:2', 'optimal', { ban: 'forever' }), {
    dynamics: true,
  });
  expect(result).toMatchObject({
    converged: true,
    certain: true,
    welfare: 3,
    truthfulWelfare: 4,
    liars: 1,
  });
  expect(changesIn(result)).toEqual(['lies, better', 'true, worse']);
  expect(wordsOf(result)).toContain('Welfare is 3, which is 1 (25%) below the 4 of truthful play');
});

it('claims no more than the search can tell in a large game', async () => {
  const result = await equilibria(
    scenario(Array(6).fill(1), ['a:3 b:2', 'a:2'], { mechanism: 'optimal' }),
  );
  expect(result).toMatchObject({ reason: 'profiles', converged: true, certain: false, welfare: 3 });
  expect(wordsOf(result)).toContain('only as far as the search can tell');
});

it('ends a bidding war at the top of the grid', async () => {
  const game = scenario(Array(6).fill(1), ['a:2 b:1', 'a:4'], {
    verifier: { mode: 'none', inspect: 1, fine: 0, ban: 0 },
  });
  const { converged, welfare, bidders } = await equilibria(game);
  expect([converged, welfare, bidders[0].declared[0].value]).toEqual([true, 2, 8]);
});

it('finds the cycle of matching pennies', async () => {
  const result = await equilibria(PENNIES, { mechanism: pennies, grid: [1], dynamics: true });
  expect(result).toMatchObject({ converged: false, stoppedBy: 'cycle', cycleLength: 4 });
  expect(wordsOf(result)).toContain('Within the cycle it runs from 2 to 3');
});

it('says when the budget ends', async () => {
  const result = await equilibria(PENNIES, { mechanism: pennies, dynamics: true, budget: 1 });
  expect(result).toMatchObject({ converged: false, stoppedBy: 'budget', turns: 1 });
});

it('converges only to outcomes that the whole game has as equilibria', async () => {
  const verifier = fc.record({
    mode: fc.constantFrom('a-posteriori', 'strong', 'none'),
    inspect: fc.constantFrom(1, 0.25),
    fine: fc.constantFrom(0, 1),
    ban: fc.constantFrom('forever', 2),
  });
  const small = anyMarket({ maxBidders: 3, value: fc.integer({ min: 1, max: 3 }) }).filter(
    ({ bids, supply }) =>
      bids.length > 1 && bids.flat().length <= 5 && supply[0] === 1 && supply.length < 4,
  );
  const rule = fc.constantFrom('optimal', 'greedy', 'best-of-two', 'rand-exp');
  let moved = 0;
  await fc.assert(
    fc.asyncProperty(small, rule, verifier, async (market, mechanism, verifier) => {
      const rules = { mechanism, verifier, notion: 'expectation', seed: 1 };
      const game = scenarioOfMarket(withKnownSets(market), rules, 'test');
      const options = { grid: [1, 2, 4], patience: 0.5 };
      const whole = await equilibria(game, options);
      const played = await equilibria(game, { ...options, dynamics: true });
      expect(played.moves.length === 0).toBe(whole.truthIsEquilibrium);
      if (!played.converged) return;
      moved += Math.sign(played.moves.length);
      const awards = played.bidders.flatMap((bidder) => bidder.awards);
      expect(whole.outcomes.map((outcome) => outcome.awards)).toContainEqual(awards);
    }),
    { seed: 18, numRuns: 60 },
  );
  expect(moved).toBeGreaterThan(5);
});

it('moves on a sampled gain, and never on noise', async () => {
  const lists = ['abc', 'abc', 'bac'];
  const game = await schoolChoice('boston', lists, ['123', '123', '123']);
  const halfTheTime = async (name: string) => {
    const rule = await loadMechanism(name);
    const allocate = (auction, coins) =>
      coins.uniform('u') < 0.5 ? rule.allocate(auction, coins) : [null, null, null];
    return equilibria(game, { mechanism: { name: 'sampled', allocate } });
  };
  const boston = await halfTheTime('boston');
  expect(boston).toMatchObject({ reason: 'coins', converged: true, certain: false });
  expect(changesIn(boston)).toEqual(['true, same', 'lies, better', 'true, worse']);
  // She rises from 1 to 2, and the third bidder falls from 3 to 1, half of the time.
  expect(boston.welfareChange.map((end) => Math.round(end * 10))).toEqual([-5, -5]);
  expect((await halfTheTime('random-serial-dictatorship')).moves).toEqual([]);
});

it('rounds to the nearest value of the grid, but past a tie that a lie aims to break', () => {
  const values = [0.1, 2, 2.4, 2.6, 3, 2 + 1e-12, 3 - 1e-12, 1e9];
  expect(values.map((value) => gridValueFor(value, [1, 2, 3]))).toEqual([1, 2, 2, 3, 3, 3, 2, 3]);
});
