import { assign, setup } from 'xstate';
import { BestResponse } from '../../audit/best-response.js';
import { Lottery, type Outcome } from '../../audit/outcome.js';
import { kindOf, liarViewOf } from '../../kinds/registry.js';
import { range, sameBids, type Bids } from '../../market/model/bids.js';
import { section, whole } from '../../market/validation/fields.js';
import { verifierFor } from '../../verifier/verifier.js';
import { startActor } from '../actor.js';
import { defineStrategy, isReckless, type AgentView } from '../strategy.js';

interface Effort {
  readonly lies: number;
  readonly samples: number;
}

/** The lie that would have gained most against last round's declarations, if any. */
function search(view: AgentView, { lies, samples }: Effort, seed: number): Bids | undefined {
  const { type, verifier, lastRound, bidder, latitude } = view;
  const valuation = kindOf(latitude).valuation(type, latitude);
  function see(bids: Bids): Outcome {
    const lottery = new Lottery();
    for (const sample of range(samples)) lottery.add(view.whatIf(bids, sample));
    return lottery.outcomeOf(bids);
  }
  const response = new BestResponse({
    valuation,
    honest: view.honest,
    verifier: verifierFor(verifier),
    notion: 'expectation',
  });
  const baseline = response.baselineThrough({ see });
  if (baseline.baseline >= valuation.ceiling) return undefined;
  response.search({
    baselines: [baseline],
    view: liarViewOf(lastRound, bidder, latitude),
    key: [seed],
    lies: { from: 0, to: lies },
    admit: (lie) => (isReckless(lie, valuation, verifier) ? undefined : lie),
  });
  return response.best?.lie;
}

/** All that her choice depends on. */
function situationIn({ lastRound, bidder, type }: AgentView): readonly Bids[] {
  return lastRound.bids.with(bidder, type);
}

interface Context extends Effort {
  readonly seed: number;
  readonly situation?: readonly Bids[];
  readonly lie?: Bids;
}

const machine = setup({
  types: {
    input: {} as Context,
    context: {} as Context,
    events: {} as { readonly type: 'asked'; readonly view: AgentView },
  },
  guards: {
    hasNews: ({ context: { situation }, event: { view } }) =>
      view.round > 1 &&
      !situationIn(view).every((bids, at) => situation && sameBids(bids, situation[at]!)),
    foundALie: ({ context }) => context.lie !== undefined,
  },
  actions: {
    search: assign(({ context, event: { view } }) => ({
      situation: situationIn(view),
      lie: search(view, context, context.seed + view.round),
    })),
  },
}).createMachine({
  id: 'best-response',
  context: ({ input }) => ({ ...input }),
  initial: 'observing',
  on: { asked: { guard: 'hasNews', target: '.searching' } },
  states: {
    observing: {},
    searching: {
      entry: 'search',
      always: [{ guard: 'foundALie', target: 'exploiting' }, { target: 'content' }],
    },
    exploiting: {},
    content: {},
  },
});

export const bestResponse = defineStrategy({
  name: 'best-response',
  summary: 'searches for a lie against last round’s declarations',
  traits: { overstates: true, inventsSets: true },
  parameters: section({ lies: whole(1, 1e6).default(100), samples: whole(1, 1e4).default(4) }),
  states: Object.keys(machine.states),
  create(effort, { random }) {
    const actor = startActor(machine, { ...effort, seed: random.below(2 ** 30) });
    return {
      declare: (view) => actor.send({ type: 'asked', view }).context.lie ?? view.type,
      status: () => ({ state: actor.snapshot().value }),
    };
  },
});
