import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { assign, createMachine, fromPromise } from 'xstate';
import { withStrategies } from '../../src/cli/strategies.js';
import { playScenario } from '../../src/commands/run/run.js';
import { createArena, loadMechanism, loadScenario, parseScenario, run } from '../../src/index.js';
import { ROOT, bluffbox, folderWith } from '../support/cli.js';
import { MARKET } from './support.js';

const withBob = (strategy) =>
  parseScenario(MARKET.replace('name: bob,', `name: bob, strategy: ${strategy},`), { rounds: 2 });

async function play(flags, market?) {
  const { scenario, strategies } = await withStrategies(
    market ?? (await withBob('truthful')),
    flags,
  );
  return playScenario(scenario, await loadMechanism(scenario.mechanism), {
    strategies,
    keepRounds: true,
  });
}

test('a machine’s states reach the JSON and the log, and the log its parameters', () => {
  const log = join(folderWith({}), 'run.jsonl');
  const strategy = `south=${join(ROOT, 'examples/sleeper.ts')},wait=2`;
  const { rounds } = bluffbox([
    'run',
    'sleeper',
    '-s',
    strategy,
    '--checks',
    '2',
    '--rounds',
    '4',
    '--json',
    '--log',
    log,
  ]).json();
  expect(
    rounds.map(({ bidders: [, { state, declared }] }) => `${state} ${declared[0].value}`),
  ).toEqual(['sleeping 4', 'sleeping 4', 'lying-low 8', 'lying-low 4']);
  const [header, first] = readFileSync(log, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(header.scenario.bidders[1].strategy).toEqual({ external: 'my-sleeper', wait: 2 });
  expect(first.agents[1].tactic.state).toBe('sleeping');
});

const truth = { asked: { actions: assign({ declaration: ({ event }) => event.view.type }) } };

test('the library takes a machine by its id, with the file’s parameters and nested states', async () => {
  let given;
  const machine = createMachine({
    id: 'mine',
    context: ({ input }) => ((given = input.parameters), {}),
    type: 'parallel',
    on: truth,
    states: { mood: { initial: 'calm', states: { calm: {} } }, plan: {} },
  });
  const arena = await createArena(await withBob('{external: mine, wait: 5, how: shy}'), {
    strategies: [machine],
  });
  expect(arena.playRound().agents[1].tactic.state).toBe('mood.calm, plan');
  expect(given).toEqual({ wait: 5, how: 'shy' });
});

test.each([
  [{}, 'its context has no declaration'],
  [{ context: () => JSON.parse('') }, 'JSON'],
  [{ on: { asked: { actions: () => JSON.parse('') } } }, 'JSON'],
  [{ on: { asked: { actions: assign({ declaration: 7 }) } } }, '7 is not a list'],
  [{ on: truth, initial: 'a', states: { a: { after: { 5: 'b' } }, b: {} } }, 'has no clock'],
])('the machine %j is refused by name', async (config, why) => {
  const strategies = [createMachine({ id: 'mine', ...config })];
  await expect(run(await withBob('{external: mine}'), { strategies })).rejects.toThrow(
    new RegExp(`"mine" failed: .*${why}`),
  );
});

test('a machine that a promise moves is refused', async () => {
  const invoke = { src: fromPromise(async () => 1), onDone: 'b' };
  const machine = createMachine({
    id: 'mine',
    on: truth,
    initial: 'a',
    states: { a: { invoke }, b: {} },
  });
  const arena = await createArena(await withBob('{external: mine}'), { strategies: [machine] });
  await new Promise(setImmediate);
  expect(() => arena.playRound()).toThrow('must be synchronous');
});

test('a module gets typed parameters, and one that cannot use them refuses them', async () => {
  const folder = folderWith({
    'a.cjs':
      'exports.create = ({ parameters }) => ({ declare: () => [], status: () => ({ state: JSON.stringify(parameters) }) })',
    'b.cjs': 'exports.declare = () => []',
  });
  const { rounds } = await play({ strategy: [`bob=${folder}/a.cjs,n=-2.5,on=true,word=x`] });
  expect(rounds[0].agents[1].tactic.state).toBe('{"n":-2.5,"on":true,"word":"x"}');
  await expect(play({ strategy: [`bob=${folder}/b.cjs,n=1`] })).rejects.toThrow('no parameters');
});

test('the example process asks what if, and learns to hide a bid', async () => {
  const market = await loadScenario('hiding-pays', { rounds: 2 });
  const liar = market.bidders.findIndex(({ strategy }) => strategy.name !== 'truthful');
  const command = `${market.bidders[liar].name}=python3 ${join(ROOT, 'examples/agent.py')} 2>/dev/null`;
  const { rounds, totals } = await play({ strategyCommand: [command] }, market);
  expect(rounds.map(({ agents }) => agents[liar].tactic.state)).toEqual(['open', 'hiding']);
  expect(totals.bidders[liar].utility).toBeGreaterThan(totals.bidders[liar].honestUtility);
});

function agent(onView, onSettled = 'pass') {
  const folder = folderWith({
    'agent.py': `import json, sys, time
for line in sys.stdin:
    message = json.loads(line)
    if "view" in message: ${onView}
    else: ${onSettled}
`,
  });
  return {
    strategyCommand: [`bob=python3 ${folder}/agent.py --a=b 2>/dev/null`],
    ruleTimeout: 0.5,
  };
}
const SILENT = 'print(json.dumps({"declare": []}))';

test('a process hears how the last round was settled', async () => {
  const file = join(folderWith({}), 'heard');
  await play(agent(SILENT, `print(line.strip(), file=open("${file}", "a"), flush=True)`));
  const line = '{"settled":{"award":null,"caught":false,"utility":0,"inspected":false}}\n';
  expect(readFileSync(file, 'utf8')).toBe(line + line);
});

test.each([
  ['print("hello")', undefined, 'not a JSON object'],
  ['print("{}")', undefined, 'neither declare nor whatIf'],
  ['print(json.dumps({"whatIf": 3}))', undefined, '3 is not a list'],
  ['print(json.dumps({"declare": [], "state": 3}))', undefined, 'its status is'],
  ['time.sleep(60)', undefined, 'hung for 0.5 s'],
  ['sys.exit(3)', undefined, 'exited with status 3'],
  [SILENT, SILENT, 'unasked'],
  [`last = message["view"]["round"] == 2; ${SILENT}`, 'assert not last', 'exited with status 1'],
])('a process that does %s, then %s, is refused by name', async (onView, onSettled, why) => {
  await expect(play(agent(onView, onSettled))).rejects.toThrow(
    new RegExp(`the strategy "python3 .* failed: .*${why}`),
  );
});
