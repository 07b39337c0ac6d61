import fc from 'fast-check';
import { expect, it } from 'vitest';
import { strategyNames } from '../../src/agents/registry.js';
import { Arena } from '../../src/arena/arena.js';
import { DEFAULT_VERIFIER, VERIFIER_MODES } from '../../src/market/scenario/scenario.js';
import { greedy } from '../../src/mechanisms/rules/greedy.js';
import { randExp } from '../../src/mechanisms/rules/rand-exp.js';
import { randPoly } from '../../src/mechanisms/rules/rand-poly.js';
import { mechanisms } from '../../src/mechanisms/registry.js';
import { anyMarket, bids, oversold, scenario } from '../support/markets.js';

function playAll(game, mechanism = greedy, options = {}) {
  const arena = new Arena(game, mechanism, options);
  return Array.from({ length: game.rounds }, () => arena.playRound());
}

it('publishes a round in order, and completes after the last', () => {
  const arena = new Arena(scenario([1], [['a:2', 'underbid'], 'a:3']), greedy, { explain: true });
  const seen = [];
  arena.events.subscribe({ next: ({ type }) => seen.push(type), complete: () => seen.push('end') });
  while (arena.step());
  expect(seen.join(' ')).toBe(
    'opened declared declared explained explained allocated verified compared settled closed end',
  );
});

it('stops for good when a party on the bus throws', () => {
  const arena = new Arena(scenario([1], ['a:2'], { rounds: 2 }), greedy);
  arena.on('verified', () => {
    throw new Error('no ink');
  });
  expect(() => arena.playRound()).toThrow('no ink');
  expect(() => arena.step()).toThrow('no ink');
});

it('never oversells, awards only a declared bid, and never catches the truthful', () => {
  const games = fc.record({
    market: anyMarket(),
    mechanism: fc.constantFrom(...mechanisms),
    names: fc.array(
      fc.constantFrom('truthful', ...strategyNames.filter((name) => name !== 'scripted')),
      { minLength: 5 },
    ),
    verifier: fc.record({
      mode: fc.constantFrom(...VERIFIER_MODES),
      inspect: fc.constantFrom(0.5, 1),
      fine: fc.nat(3),
      ban: fc.constantFrom(0, 1, 'forever'),
    }),
    seed: fc.nat(),
  });
  const property = fc.property(games, ({ market, mechanism, names, verifier, seed }) => {
    fc.pre(!mechanism.refusal?.(market));
    const knowledge = mechanism.requires?.knowledge ?? 'unknown';
    const game = scenario(
      market.supply,
      market.bids.map((type, at) => [type, names[at]]),
      { rounds: 4, verifier, seed, knowledge },
    );
    for (const { bidders } of playAll(game, mechanism)) {
      expect(
        oversold(
          market,
          bidders.map(({ award }) => award),
        ),
      ).toBe(false);
      bidders.forEach(({ award, declared, caught, utility, honestUtility }, at) => {
        expect([null, ...declared]).toContain(award);
        if (names[at] === 'truthful') expect([caught, utility]).toEqual([false, honestUtility]);
      });
    }
  });
  fc.assert(property, { seed: 6, numRuns: 200 });
});

it('forfeits a caught award without handing it on', () => {
  const [round] = playAll(
    scenario([1], [['a:8', 'overbid'], 'a:10'], { verifier: { ...DEFAULT_VERIFIER, fine: 3 } }),
  );
  expect(round).toMatchObject({ welfare: 0, truthfulWelfare: 10 });
  expect(round.bidders.map(({ utility }) => utility)).toEqual([-3, 0]);
});

it('compares a lie with the truth on the same coins', () => {
  // She wins on heads, with or without the lie, and never on tails.
  const rounds = playAll(scenario([1, 1], [['ab:8', 'underbid'], 'a:1'], { rounds: 30 }), randPoly);
  expect(
    new Set(rounds.map(({ bidders: [her] }) => `${her.utility} ${her.honestUtility}`)),
  ).toEqual(new Set(['8 8', '0 0']));
});

it('shows expected utilities under that notion', () => {
  const declare = [
    [
      { goods: ['a'], value: 2 },
      { goods: ['a', 'b'], value: 2 },
    ],
  ];
  const [round] = playAll(
    scenario([1, 1], [['a:2 b:1', 'scripted', { declare }]], { notion: 'expectation' }),
    randExp,
  );
  expect(round.bidders[0]).toMatchObject({ utility: 2, honestUtility: 1.5 });
});

it('shows an agent last round’s declarations, and no rival’s type', () => {
  const views = [];
  const spy = { name: 'spy', create: () => ({ declare: (view) => (views.push(view), view.type) }) };
  const base = scenario([1], ['a:1', ['a:6', 'underbid']], { rounds: 2 });
  playAll(
    {
      ...base,
      bidders: base.bidders.with(0, { ...base.bidders[0], strategy: { external: 'spy' } }),
    },
    greedy,
    { strategies: [spy] },
  );
  expect(views.map(({ lastRound }) => lastRound.bids[1])).toEqual([[], bids('a:3')]);
  expect(JSON.stringify(views)).not.toContain('"value":6');
});

it('moves nobody’s draws when a bidder joins', () => {
  const verifier = { ...DEFAULT_VERIFIER, inspect: 0.5, ban: 0 };
  const catches = (others) =>
    playAll(scenario([1, 1], [['a:2', 'overbid'], ...others], { rounds: 30, verifier })).map(
      ({ bidders }) => bidders[0].caught,
    );
  expect(new Set(catches([]))).toEqual(new Set([true, false]));
  expect(catches([['b:2', 'overbid']])).toEqual(catches([]));
});
