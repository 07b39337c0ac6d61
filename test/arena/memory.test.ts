import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { auditWork } from '../../src/commands/audit/job.js';
import { prepareAudit } from '../../src/commands/audit/plan.js';
import { compareOn } from '../../src/commands/compare/market.js';
import { graphsOf } from '../../src/commands/graph/graph.js';
import { thresholdsOf } from '../../src/commands/thresholds/thresholds.js';
import { scenarioToYaml } from '../../src/formats/scenario/write.js';
import {
  audit,
  createArena,
  equilibria,
  loadMechanism,
  loadProcessMechanism,
  loadScenario,
  parseScenario,
  prove,
  run,
} from '../../src/index.js';
import { loadSolver } from '../../src/mechanisms/solver/highs.js';
import { ROOT, folderWith } from '../support/cli.js';

const fairShare = await loadMechanism('fair-share');
const SAVING = `
goods: [m]
mechanism: fair-share
bidders:
  - name: lab
    schedule: [[{goods: [m], value: 1}], [{goods: [m], value: 10}]]
    strategy: {name: scripted, declare: [[], [{goods: [m], value: 10}], [{goods: [m], value: 1}], [{goods: [m], value: 10}]]}
  - {name: studio, bids: [{goods: [m], value: 5}]}
`;
const saving = await parseScenario(SAVING, { rounds: 4 });

async function processRule(command = `python3 ${join(ROOT, 'examples/credits.py')}`) {
  const rule = await loadProcessMechanism(command);
  onTestFinished(() => rule.close());
  return rule;
}

test('fair-share remembers usage, and her honest utility is that of a whole honest run', async () => {
  const arena = await createArena(saving);
  const memories = [];
  arena.events.subscribe((event) => event.type === 'opened' && memories.push(event.market.memory));
  const rounds = [1, 2, 3, 4].map(() => arena.playRound());
  expect(memories).toEqual([undefined, [0, 1], [1, 0.9], [0.9, 1.81]]);
  expect(rounds.map(({ bidders: [lab] }) => [lab.utility, lab.honestUtility])).toEqual([
    [0, 1],
    [10, 0],
    [0, 1],
    [10, 0],
  ]);
  expect(rounds.map(({ welfare, truthfulWelfare }) => [welfare, truthfulWelfare])).toEqual([
    [5, 1],
    [10, 5],
    [5, 1],
    [10, 5],
  ]);
});

test('a schedule sets the rounds, and is written back', async () => {
  const scenario = await parseScenario(SAVING);
  expect(scenario.rounds).toBe(2);
  expect((await parseScenario(scenarioToYaml(scenario))).bidders).toEqual(scenario.bidders);
});

test('the planner saves up', async () => {
  // She wins 1, misses a 10, stays away in round 3, and wins the other four 10s.
  const { totals } = await run(await loadScenario('saving-up', { rounds: 10 }));
  expect(totals[0]).toMatchObject({ utility: 41, honestUtility: 5, timesCaught: 0 });
});

test('a process remembers by its answer, in a run, an audit and a proof', async () => {
  const { totals } = await run(saving, { mechanism: await processRule() });
  expect(totals[0]).toMatchObject({ utility: 11, honestUtility: 2 });
  expect((await audit(await processRule(), { budget: 500 })).witness.plan).toHaveLength(2);
  expect((await prove(await processRule(), { declarations: 'rankings', bidders: 2 })).verdict).toBe(
    'undecided',
  );
});

test('a process must remember in every answer, or in none', async () => {
  const folder = folderWith({
    'some.py': `import json, sys
for line in sys.stdin:
    first = json.loads(line)["auction"]["round"] == 1
    print(json.dumps({"awards": [None, None], **({"memory": 1} if first else {})}))`,
  });
  await expect(
    run(saving, { mechanism: await processRule(`python3 ${folder}/some.py`) }),
  ).rejects.toThrow('only some of its answers');
});

let calls = 0;
test.each([
  [() => new Map(), 'not JSON data'],
  [() => [NaN], 'not JSON data'],
  [async () => 1, 'not JSON data'],
  [() => calls++, 'it remembered'],
  [({ memory = [] }) => (memory.push(1), memory), 'changed its input (auction.memory)'],
  [({ round }) => (round < 3 ? round : JSON.parse('')), 'in round 3 with the memory 2'],
])('remember: %s is a fault', async (remember, message) => {
  const mechanism = { name: 'mine', allocate: () => [null, null], remember };
  await expect(run(saving, { mechanism })).rejects.toThrow(message);
});

test('a rule with hidden state is told of remember', async () => {
  const mechanism = { name: 'mine', allocate: () => [null, calls++ % 2 ? 0 : null] };
  await expect(run(saving, { mechanism })).rejects.toThrow('remember(auction, awards)');
});

test('what looks at one round says nothing of a rule with memory', async () => {
  await loadSolver();
  const process = await processRule();
  expect(compareOn('', saving, [process, fairShare], 1).mechanisms).toEqual([]);
  expect(() => graphsOf(saving, fairShare)).toThrow('has memory');
  expect(() => thresholdsOf(saving, fairShare)).toThrow('has memory');
  await expect(equilibria(saving)).rejects.toThrow('has memory');
  expect((await prove('fair-share', { bidders: 2 })).verdict).toBe('undecided');
});

test('a worker’s own process is heard before it searches', async () => {
  const { plan } = prepareAudit({ mechanism: fairShare }, { market: saving, budget: 100 });
  const work = auditWork(plan, await processRule());
  expect(work.runShard(0).suspects).toMatchObject([{ gain: 18 }]);
});

test('a stored plan still shows its lie', async () => {
  const { totals, failures } = await run(
    await loadScenario(join(ROOT, 'test/fixtures/v1/plan-witness.yaml')),
  );
  expect([totals[0].utility, totals[0].honestUtility, failures]).toEqual([10, 1, []]);
});

test('a false name that dodges her usage is compared with a run without it', async () => {
  // Alone she would take turns with the studio. Her two names leave it one round in three.
  const bids = [{ goods: ['m'], value: 2 }];
  const bidders = [
    { name: 'lab', bids },
    { name: 'studio', bids },
    { name: 'lab-2', aliasOf: 'lab', strategy: { name: 'scripted', declare: [bids] } },
  ];
  const text = JSON.stringify({ goods: ['m'], mechanism: 'fair-share', rounds: 6, bidders });
  expect((await run(await parseScenario(text))).totals[0]).toMatchObject({
    utility: 8,
    honestUtility: 6,
  });
});

test('somebody who never lies gains and loses nothing, though noise gets her banned', async () => {
  const market = await parseScenario(
    'goods: [m]\nbidders: [{name: a, bids: [{goods: [m], value: 10}]}]',
    { noise: 0.2, ban: 3, rounds: 40 },
  );
  const { totals, welfare, truthfulWelfare } = await run(market);
  expect(totals[0].wronglyCaught).toBeGreaterThan(0);
  expect([totals[0].honestUtility, truthfulWelfare]).toEqual([totals[0].utility, welfare]);
});

test.each(['universal', 'expectation'])(
  'under noise, her honest self serves the bans that she would have had (%s)',
  async (notion) => {
    const play = async (strategy) => {
      const text = `goods: [m]\nbidders: [{name: a, strategy: ${strategy}, bids: [{goods: [m], value: 10}]}]`;
      const options = { noise: 0.2, ban: 2, fine: 1, rounds: 6, notion };
      return (await run(await parseScenario(text, options))).totals[0];
    };
    const [modest, honest] = [await play('underbid'), await play('truthful')];
    expect([modest.utility, honest.wronglyCaught > 0]).toEqual([60, true]);
    expect(modest.honestUtility).toBeCloseTo(honest.utility, 9);
  },
);

test('where the tolerance covers the noise, her honest self is never banned', async () => {
  const text =
    'goods: [m]\nbidders: [{name: a, strategy: overbid, bids: [{goods: [m], value: 10}]}]';
  const options = { noise: 0.1, tolerance: 0.2, rounds: 5 };
  const { totals, truthfulWelfare } = await run(await parseScenario(text, options));
  expect([totals[0].utility, totals[0].honestUtility, truthfulWelfare]).toEqual([0, 50, 50]);
});
