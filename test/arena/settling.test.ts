import { describe, expect, it } from 'vitest';
import { settlingOf, startTrail, trailAfter } from '../../src/arena/settling.js';
import { playScenario } from '../../src/commands/run/run.js';
import { runText } from '../../src/commands/run/view.js';
import { loadMechanism, parseScenario } from '../../src/index.js';
import { bids, scenario } from '../support/markets.js';
import { frameOf, pausedSession, type } from '../tui/support.js';

/** Each digit is a round in which one agent declares that value, which is also the welfare. */
function settlingAfter(digits: string, strategy = 'learner') {
  const rounds = [...digits].map((digit) => ({
    welfare: Number(digit),
    truthfulWelfare: 9,
    bidders: [{ lied: true, sittingOut: false, declared: bids(`a:${digit}`) }],
  }));
  return settlingOf(rounds.reduce(trailAfter, startTrail(scenario([1], [['a:9', strategy]]))));
}

describe('a run of declarations', () => {
  it.each([
    ['12444', { state: 'settled', since: 3, welfare: 4 }],
    ['1244', { state: 'unsettled', since: 3, welfare: 4 }],
    ['5121212', { state: 'cycling', period: 2, since: 2, welfare: 1.5 }],
    ['51212121', { state: 'cycling', period: 2, since: 2, welfare: 1.5 }],
    ['1114111411141114111', { state: 'cycling', period: 4, since: 1, welfare: 1.75 }],
    ['31415926535897932444', { state: 'unsettled', since: 11, welfare: 5.5 }],
  ])('%s', (digits, expected) => {
    expect(settlingAfter(digits)).toEqual({ truthfulWelfare: 9, ...expected });
  });

  it('says nothing of a short run, or of agents who do not adapt', () => {
    expect([settlingAfter('44'), settlingAfter('4444', 'overbid')]).toEqual([undefined, undefined]);
  });
});

// Ann hides b to get a, which leaves bo with nothing: 3 in place of 2 + 2.
const HIDING = `
goods: [a, b]
mechanism: optimal
rounds: 6
bidders:
  - {name: ann, bids: [{goods: [a], value: 3}, {goods: [b], value: 2}], strategy: best-response}
  - {name: bo, bids: [{goods: [a], value: 2}]}
`;

it('tells the reader of a run what settling costs', async () => {
  const outcome = await playScenario(await parseScenario(HIDING), await loadMechanism('optimal'));
  expect(runText(outcome).replaceAll('\n', ' ')).toContain(
    'settled: their declarations have not changed since round 2. Welfare since then is 3 a round, which is 1 (25%) below the 4',
  );
});

it('shows it on the screen once it is clear, and not after a rewind', async () => {
  const session = await pausedSession(HIDING);
  await type(session, 'right right right right');
  expect(frameOf(session)).toMatch(/now 75% of truthful[^]*settled from r2/);
  await type(session, 'left');
  expect(frameOf(session)).not.toContain('settled');
});
