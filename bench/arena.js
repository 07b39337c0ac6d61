// A headless run beside the bare XState sends that it cannot do without, and how it grows.
import { assign, createActor, createMachine } from 'xstate';
import { Arena } from '../dist/arena/arena.js';
import { NO_TOTALS, addRound } from '../dist/arena/totals.js';
import { generateMarket } from '../dist/market/generators/registry.js';
import { greedy } from '../dist/mechanisms/rules/greedy.js';
import { playScenario } from '../dist/commands/run/run.js';
import { race, report, short } from './support.js';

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

const headless = (scenario) => () => {
  const arena = new Arena(scenario, greedy);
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
