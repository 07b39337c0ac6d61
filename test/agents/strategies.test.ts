import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { setup } from 'xstate';
import { startActor } from '../../src/agents/actor.js';
import { AGENT_STATES } from '../../src/agents/agent.js';
import { strategies } from '../../src/agents/registry.js';
import { Arena } from '../../src/arena/arena.js';
import { objectionTo } from '../../src/kinds/registry.js';
import { sameGoods, worth } from '../../src/market/model/bids.js';
import { declarationSpaceOf } from '../../src/market/model/declarations.js';
import { marketOf } from '../../src/market/scenario/family.js';
import { withNamesToPlay } from '../../src/market/scenario/roster.js';
import { DEFAULT_VERIFIER } from '../../src/market/scenario/scenario.js';
import { greedy } from '../../src/mechanisms/rules/greedy.js';
import { optimal } from '../../src/mechanisms/rules/optimal.js';
import { anyMarket, bids, scenario } from '../support/markets.js';

const UNCHECKED = { ...DEFAULT_VERIFIER, mode: 'none' };

/** The first bidder's result and status in each round. */
function career(game, mechanism = greedy) {
  const arena = new Arena(game, mechanism);
  return Array.from({ length: game.rounds }, () => {
    const { bidders, agents } = arena.playRound();
    return { ...bidders[0], ...agents[0] };
  });
}

describe.each(strategies.filter(({ name }) => name !== 'scripted'))(
  '$name',
  ({ name, traits, states }) => {
    const effort = ['cartel', 'false-name'].includes(name) ? { lies: 30 } : {};
    function roundsIn(changes, convert = (type) => type) {
      return fc.sample(anyMarket(), { seed: 5, numRuns: 25 }).flatMap(({ supply, bids: types }) => {
        const game = scenario(
          supply,
          types.map((type, at) => [convert(type), at === 0 ? name : 'truthful', effort]),
          { rounds: 12, verifier: UNCHECKED, ...changes },
        );
        return career(withNamesToPlay(game)).map((round) => ({
          ...round,
          latitude: declarationSpaceOf(marketOf(game), 0),
        }));
      });
    }
    const invents = ({ type, declared }) =>
      declared.some(({ goods }) => !type.some((own) => sameGoods(own.goods, goods)));

    it('does only what its traits and states say', () => {
      const rounds = roundsIn({});
      expect(rounds.some(({ lied }) => lied)).toBe(name !== 'truthful');
      expect(
        rounds.some(({ type, declared }) =>
          declared.some((bid) => bid.value > worth(type, bid.goods)),
        ),
      ).toBe(traits.overstates);
      expect(rounds.some(invents) && !traits.inventsSets).toBe(false);
      for (const { tactic } of rounds) expect(states ?? [undefined]).toContain(tactic?.state);
    });

    it('invents no set when sets are known', () => {
      expect(roundsIn({ knowledge: 'known' }).some(invents)).toBe(false);
    });

    it('hands in only rankings when declarations are rankings', () => {
      const ranked = (type) =>
        [...new Set(type.map(({ goods }) => goods[0]))].map((good, at) => ({
          goods: [good],
          value: 3 - at,
        }));
      for (const { declared, type, latitude } of roundsIn(
        { declarations: 'rankings', scores: [3, 2, 1] },
        ranked,
      )) {
        expect(objectionTo(declared, type, latitude)).toBeUndefined();
      }
    });
  },
);

it.each([
  ['hide-sets', {}, 'ab:8'],
  ['hide-sets', { from: 'worst' }, 'c:2'],
  ['underbid', { factor: 0.25 }, 'ab:2 c:0.5'],
  ['overbid', {}, 'ab:12 c:3'],
  ['pad-sets', {}, 'abc:8 cd:2'],
  ['decoy', {}, 'ab:8 c:3'],
])('%s with %o turns ab:8 c:2 into %s', (name, parameters, declared) => {
  expect(career(scenario([1, 1, 1, 1], [['ab:8 c:2', name, parameters]]))[0].declared).toEqual(
    bids(declared),
  );
});

it('scripted repeats its last declaration', () => {
  const declare = [[{ goods: ['a'], value: 1 }], [{ goods: ['b'], value: 2 }]];
  const rounds = career(
    scenario([1, 1], [['a:5', 'scripted', { declare }]], { rounds: 3, verifier: UNCHECKED }),
  );
  expect(rounds.map(({ declared }) => declared)).toEqual(['a:1', 'b:2', 'b:2'].map(bids));
});

it('prober doubles until she wins, is caught, lies low, and starts again', () => {
  const verifier = { ...DEFAULT_VERIFIER, ban: 0 };
  const rounds = career(
    scenario([1], [['a:2', 'prober', { step: 2, patience: 2 }], 'a:7'], { rounds: 7, verifier }),
  );
  expect(rounds.map(({ declared, tactic }) => `${declared[0].value} ${tactic.state}`)).toEqual([
    '2 probing',
    '4 probing',
    '8 backing-off',
    '2 backing-off',
    '2 probing',
    '2 probing',
    '4 probing',
  ]);
});

it('best-response watches one round, then exploits optimal without overstating', () => {
  const rounds = career(
    scenario([1, 1], [['a:10 b:4', 'best-response'], 'a:8'], { rounds: 3 }),
    optimal,
  );
  expect(rounds.map(({ utility, tactic }) => `${utility} ${tactic.state}`)).toEqual([
    '4 observing',
    '10 exploiting',
    '10 exploiting',
  ]);
});

it('learner’s regret shrinks, and her weight moves to overbidding when nobody checks', () => {
  const rounds = career(
    scenario([1], [['a:5', 'learner'], 'a:8'], { rounds: 600, verifier: UNCHECKED }),
  );
  const losses = (part) => part.filter(({ utility }) => utility === 0).length;
  expect(losses(rounds.slice(500))).toBeLessThan(losses(rounds.slice(0, 100)) / 3);
  const { state, weights } = rounds.at(-1).tactic;
  expect(state).toBe('exploiting');
  expect(weights.find(({ weight }) => weight > 0.9).lie).toBe('overbid ×4');
});

it('learner never risks being expelled', () => {
  const rounds = career(scenario([1, 1], [['a:5 b:1', 'learner'], 'a:6'], { rounds: 100 }));
  expect(rounds.filter(({ caught }) => caught)).toEqual([]);
});

describe('the lifecycle', () => {
  const statesUnder = (ban) =>
    career(
      scenario([1], [['a:2', 'overbid']], { rounds: 4, verifier: { ...DEFAULT_VERIFIER, ban } }),
    ).map(
      ({ state, sittingOut, honestUtility }) =>
        `${sittingOut ? 'out' : 'in'} ${state} ${honestUtility}`,
    );

  it('sits out exactly the ban, while the truth would have gone on earning', () => {
    expect(statesUnder(2)).toEqual([
      'in suspended 2',
      'out suspended 2',
      'out waiting 2',
      'in suspended 2',
    ]);
    expect(statesUnder(0)).toEqual(Array(4).fill('in waiting 2'));
    expect(statesUnder('forever')).toEqual(['in expelled 2', ...Array(3).fill('out expelled 2')]);
  });

  it('has the states that logs and screens know', () => {
    expect(AGENT_STATES).toEqual([
      'waiting',
      'declaring',
      'awaiting-result',
      'suspended',
      'expelled',
    ]);
  });

  it('does not swallow an action’s error', () => {
    const fail = () => {
      throw new Error('broken action');
    };
    const machine = setup({}).createMachine({ on: { go: { actions: fail } } });
    expect(() => startActor(machine, undefined).send({ type: 'go' })).toThrow('broken action');
  });
});
