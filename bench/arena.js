// A headless run beside the bare XState sends that it cannot do without, and how it grows.
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { assign, createActor, createMachine } from 'xstate';
import { Arena } from '../dist/arena/arena.js';
import { NO_TOTALS, addRound } from '../dist/arena/totals.js';
import { generateMarket } from '../dist/market/generators/registry.js';
import { fairShare } from '../dist/mechanisms/rules/fair-share.js';
import { greedy } from '../dist/mechanisms/rules/greedy.js';
import { playScenario } from '../dist/commands/run/run.js';
import { cpuSecondsOf, median, race, report, short } from './support.js';

function game(bidders, liars, rounds) {
  const market = generateMarket(
    { name: 'uniform', bidders, goods: bidders, maxBids: 2, maxSetSize: 3, supply: 1 },
    1,
  );
  const overbid = { name: 'overbid', parameters: {} };
  return {
    ...market,
    rounds,
    verifier: { ...market.verifier, ban: 0 },
    bidders: market.bidders.map((bidder, at) =>
      at < liars ? { ...bidder, strategy: overbid } : bidder,
    ),
  };
}

const headless =
  (scenario, rule = greedy) =>
  () => {
    const arena = new Arena(scenario, rule);
    let totals = NO_TOTALS;
    for (let round; (round = arena.playRound());) totals = addRound(totals, round);
  };

// The three events that an agent gets in a round, sent to a machine that only keeps her declaration.
const bareMachine = createMachine({
  context: { declaration: [] },
  initial: 'waiting',
  states: {
    waiting: { on: { opened: 'declaring' } },
    declaring: {
      on: {
        asked: { target: 'awaiting', actions: assign({ declaration: ({ event }) => event.bids }) },
      },
    },
    awaiting: { on: { settled: 'waiting' } },
  },
});

const bareSends = (bidders, rounds) => () => {
  const actors = Array.from({ length: bidders }, () => createActor(bareMachine).start());
  for (let round = 0; round < rounds; round++) {
    for (const type of ['opened', 'asked', 'settled'])
      for (const actor of actors) actor.send({ type, bids: [] });
  }
};

// The small case runs ten times over, so that every timing is about as long and as noisy.
const small = headless(game(40, 4, 300));
const [tenSmall, bare, longer, wider, allLiars] = race([
  () => Array.from({ length: 10 }, small),
  bareSends(40, 3000),
  headless(game(40, 4, 3000)),
  headless(game(400, 4, 300)),
  headless(game(40, 40, 3000)),
]);
const base = tenSmall / 10;
report('four liars of 40, over bare XState sends', longer / bare, {
  atMost: 2,
  unit: 'x',
  detail: `${short(3000 / longer)} rounds a second`,
});
report('ten times the rounds', longer / base, { atMost: 13, unit: 'x' });
report('ten times the bidders', wider / base, { atMost: 13, unit: 'x' });
report('all 40 lying, over bare XState sends', allLiars / bare, { unit: 'x' });

const remembering = headless(game(40, 4, 300), fairShare);
const [tenShort, oneLong] = race([
  () => Array.from({ length: 10 }, remembering),
  headless(game(40, 4, 3000), fairShare),
]);
report('ten times the rounds, under memory', oneLong / (tenShort / 10), { atMost: 13, unit: 'x' });

// BLUFFBOX_RELEASE names the folder of a built earlier release.
if (process.env.BLUFFBOX_RELEASE) {
  const library = (folder) => import(pathToFileURL(resolve(folder, 'dist/index.js')));
  const text =
    'generator: {name: uniform, bidders: 40, goods: 40, strategies: {overbid: 0.1}}\nverifier: {ban: 0}';
  const runs = [];
  for (const folder of [
    fileURLToPath(new URL('..', import.meta.url)),
    process.env.BLUFFBOX_RELEASE,
  ]) {
    const { parseScenario, run } = await library(folder);
    const scenario = await parseScenario(text, { rounds: 3000 });
    runs.push({ play: () => run(scenario), seconds: [] });
  }
  for (let turn = 0; turn < 5; turn++)
    for (const { play, seconds } of runs) seconds.push(await cpuSecondsOf(play));
  const [now, then] = runs.map(({ seconds }) => median(seconds));
  report('a plain run, over that of the release', now / then, { atMost: 1.1, unit: 'x' });
}

const heap = [];
await playScenario(game(8, 4, 50_000), greedy, {
  onRound({ round }) {
    if (round !== 5000 && round !== 50_000) return;
    globalThis.gc();
    heap.push(process.memoryUsage().heapUsed);
  },
});
report('heap after 50,000 rounds over 5,000, as with --summary', heap[1] / heap[0], {
  atMost: 1.1,
  unit: 'x',
});
