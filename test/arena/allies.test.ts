import { describe, expect, it } from 'vitest';
import { Arena } from '../../src/arena/arena.js';
import { scenarioDocument } from '../../src/formats/scenario/write.js';
import { allocate, loadMechanism, loadScenario, run } from '../../src/index.js';
import { marketFile, scenarioFrom, written } from '../support/wider.js';
import { frameOf, pausedSession, type } from '../tui/support.js';

const scripted = (text: string) => ({ name: 'scripted', declare: [written(text)] });
const figures = ({ totals }) =>
  totals.map(({ utility, honestUtility }) => [utility, honestUtility]);

function split(own: string, other: string, rest = {}) {
  const bidders = [
    { name: 'ana', bids: written('ab:5 a:3 b:2'), strategy: scripted(own) },
    { name: 'ann', aliasOf: 'ana', strategy: scripted(other) },
  ];
  return { goods: ['a', 'b'], bidders, ...rest };
}

describe('a false name', () => {
  it('adds its award to hers, and to the welfare only once', async () => {
    const result = await run(await scenarioFrom(split('a:3', 'b:2')));
    expect(figures(result)).toEqual([
      [5, 5],
      [0, 0],
    ]);
    expect(result).toMatchObject({ welfare: 5, truthfulWelfare: 5 });
  });

  it('is checked alone, and its fine and ban fall on her', async () => {
    const file = split('a:3', 'b:4', { verifier: { fine: 1, ban: 1 }, rounds: 2 });
    const rounds = [];
    await run(await scenarioFrom(file), { onRound: ({ bidders }) => rounds.push(bidders) });
    expect(rounds[0]).toMatchObject([
      { caught: false, utility: 3 - 1 },
      { caught: true, utility: 0 },
    ]);
    expect(rounds[1]).toMatchObject([{ sittingOut: true, honestUtility: 5 }, { sittingOut: true }]);
  });

  it('is inspected on a coin of its own', async () => {
    const file = split('a:4', 'b:4', {
      verifier: { fine: 1, ban: 1, inspect: 0.5 },
      notion: 'expectation',
    });
    // Neither caught, one, the other, or both.
    expect(figures(await run(await scenarioFrom(file)))[0]).toEqual([
      (5 + (3 - 1) + (2 - 1) - 2) / 4,
      5,
    ]);
  });

  it('is not there when she is compared with the truth', async () => {
    const alone = {
      name: 'alone',
      allocate: ({ bids }) => bids.map(() => (bids.length === 1 ? 0 : null)),
    };
    expect(
      figures(await run(await scenarioFrom(split('a:3', 'b:2')), { mechanism: alone }))[0],
    ).toEqual([0, 5]);
  });

  it('has no part in an allocation of the true market', async () => {
    const { awards } = await allocate(await scenarioFrom(split('a:3', 'b:2')));
    expect(awards.map(({ bidder }) => bidder)).toEqual(['ana']);
  });

  it('declares its list, and is written as it was read', async () => {
    const file = split('a:3', '');
    file.bidders[1] = { name: 'ann', aliasOf: 'ana', bids: written('b:2') };
    const scenario = await scenarioFrom(file);
    expect(scenario).toEqual(await scenarioFrom(split('a:3', 'b:2')));
    expect(await scenarioFrom(scenarioDocument(scenario))).toEqual(scenario);
  });

  it('lets a user’s strategy see what it saw before', async () => {
    const views = [];
    const declare = (view) => (views.push(view), view.type.slice(-1));
    const file = split('a:3', '');
    file.bidders[1].strategy = { external: 'mine' };
    const result = await run(await scenarioFrom(file), {
      strategies: [{ name: 'mine', create: () => ({ declare }) }],
    });
    expect(Object.keys(views[0])).toEqual([
      'round',
      'rounds',
      'bidder',
      'type',
      'honest',
      'schedule',
      'latitude',
      'verifier',
      'catches',
      'lastRound',
      'whatIf',
    ]);
    expect(result.welfare).toBe(5);
  });

  const ana = { name: 'ana', bids: written('a:1') };
  it.each([
    [[{ name: 'x', aliasOf: 'ana' }, ana], 'list it after all real bidders'],
    [[ana, { name: 'x', aliasOf: 'anna' }], 'real bidder "anna"'],
    [[ana, { name: 'x', aliasOf: 'ana' }, { name: 'y', aliasOf: 'x' }], 'real bidder "x"'],
    [[ana, { name: 'x', aliasOf: 'ana', types: [[]] }], '"types" must stand with "ana"'],
    [[ana, { name: 'x', aliasOf: 'ana', bids: written('a:1'), strategy: 'overbid' }], 'not both'],
    [[ana, { name: 'x', aliasOf: 'ana', bids: written('a:1 b:1') }], 'maxBids is 1'],
  ])('is refused in %j', async (bidders, message) => {
    await expect(scenarioFrom({ goods: ['a', 'b'], bidders })).rejects.toThrow(message);
  });
});

it('compares each member of a cartel with all of it telling the truth', async () => {
  const file = marketFile('abc', 'a:3 | bc:2 | c:1');
  file.bidders[0].strategy = scripted('ab:3');
  expect(figures(await run(await scenarioFrom(file)))[2]).toEqual([1, 1]);
  for (const at of [0, 2]) file.bidders[at].cartel = 'ring';
  expect(figures(await run(await scenarioFrom(file)))).toEqual([
    [3, 3],
    [0, 0],
    [1, 0],
  ]);
});

async function talkIn(scenario, rounds = 2) {
  const arena = new Arena(scenario, await loadMechanism(scenario.mechanism));
  const said = [];
  arena.on('conferred', ({ bidder, audience, message }) =>
    said.push(`${bidder} ${message.says} to ${audience}`),
  );
  const records = Array.from({ length: rounds }, () => arena.playRound());
  return {
    said,
    states: records.map(({ agents }) => agents.map(({ tactic }) => tactic?.state ?? '-').join(' ')),
    records,
  };
}

it('a cartel agrees over the bus, where no outsider hears it', async () => {
  const { said, states } = await talkIn(await loadScenario('cartel'));
  expect(said).toEqual(
    ['0 confide', '2 confide', '0 propose', '0 accept', '2 accept'].map((each) => `${each} to 0,2`),
  );
  expect(states).toEqual(['observing - observing', 'colluding - colluding']);
});

it('a cartel in which all must gain stays honest against greedy', async () => {
  const file = marketFile('abc', 'a:3 | bc:2 | c:1', { rounds: 2 });
  for (const at of [0, 2]) file.bidders[at].strategy = { name: 'cartel', gain: 'all' };
  expect((await talkIn(await scenarioFrom(file))).states[1]).toBe('honest - honest');
});

it.each([
  ['price-update', '- split fronting', 5],
  ['greedy', '- whole idle', 5],
])('false-name gets her a name, and under %s they are %s', async (mechanism, state, utility) => {
  const file = marketFile('abc', 'c:16 | ab:5 a:3 b:3', { mechanism, rounds: 2 });
  file.bidders[1].strategy = 'false-name';
  const scenario = await scenarioFrom(file);
  expect(scenario.bidders[2]).toMatchObject({ name: 'p2-alias', aliasOf: 'p2' });
  const { said, states, records } = await talkIn(scenario);
  expect([said, states[1], records[1].bidders[1].utility]).toEqual([
    ['1 propose to 1,2'],
    state,
    utility,
  ]);
});

it('the screen marks who belongs together', async () => {
  const file = marketFile('abc', 'a:3 | bc:2 | c:1', { rounds: 2 });
  for (const at of [0, 2]) file.bidders[at].strategy = 'cartel';
  file.bidders.push({ name: 'ghost', aliasOf: 'p2' });
  const session = await pausedSession(JSON.stringify(file));
  await type(session, 'right right');
  const marks = [...frameOf(session).matchAll(/(\w+) +◆(\w)/g)].map(
    ([, name, team]) => name + team,
  );
  expect(marks).toEqual(['p1A', 'p2B', 'p3A', 'ghostB']);
});
