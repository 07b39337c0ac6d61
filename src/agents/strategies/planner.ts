// She looks some rounds ahead, under what the rule remembers, and makes the first move of her best plan.
import { assign, setup } from 'xstate';
import { Horizon } from '../../audit/searches/plans/planned-run.js';
import { Planner } from '../../audit/searches/plans/planner.js';
import { Random } from '../../market/chance/random.js';
import { range, sameBids, type Bids } from '../../market/model/bids.js';
import { section, whole } from '../../market/validation/fields.js';
import { startActor } from '../actor.js';
import { defineStrategy, isReckless, type AgentView } from '../strategy.js';

const LONGEST_PERIOD = 24;

interface Effort {
  readonly ahead: number;
  readonly plans: number;
}

/** Her rivals' declarations in the latest rounds, the newest last. */
type History = readonly (readonly Bids[])[];

/** The shortest period that has foretold their declarations best. */
function periodOf(history: History): number {
  const hitsOf = (period: number): number =>
    history
      .slice(period)
      .filter((round, at) => round.every((bids, rival) => sameBids(bids, history[at]![rival]!)))
      .length /
    (history.length - period);
  const hits = range(Math.floor(history.length / 2)).map((at) => hitsOf(at + 1));
  return Math.max(0, hits.indexOf(Math.max(...hits))) + 1;
}

function bestPlan(
  view: AgentView,
  history: History,
  { ahead, plans }: Effort,
  seed: number,
): Bids[] | undefined {
  const { round, rounds, bidder, type, schedule } = view;
  const { market, ...game } = view.rules!();
  const cycle = history.slice(-periodOf(history));
  const types = range(Math.min(ahead, rounds - round + 1)).map((at) =>
    cycle[at % cycle.length]!.with(bidder, schedule?.[(round - 1 + at) % schedule.length] ?? type),
  );
  const horizon = new Horizon({ ...market, round }, types, types.length, bidder);
  const admits = (bids: Bids, at: number): boolean =>
    !isReckless(bids, horizon.valuationIn(at), game.verifier);
  const planner = new Planner(
    horizon,
    { ...game, notion: 'expectation' },
    { seed, random: new Random(seed), admits },
  );
  if (planner.isContent) return undefined;
  planner.tryLikeliest(Math.ceil(plans / 2));
  planner.improve(Math.floor(plans / 2));
  return planner.bestPlan;
}

interface Context extends Effort {
  readonly seed: number;
  readonly history: History;
  readonly plan?: readonly Bids[];
}

const machine = setup({
  types: {
    input: {} as Omit<Context, 'history'>,
    context: {} as Context,
    events: {} as { readonly type: 'asked'; readonly view: AgentView },
  },
  guards: {
    hasSeenRivals: ({ event }) => event.view.round > 1,
    hasNoPlan: ({ context }) => context.plan === undefined,
    declaresNothing: ({ context, event }) =>
      context.plan![0]!.length === 0 && event.view.type.length > 0,
  },
  actions: {
    plan: assign(({ context, event: { view } }) => {
      const history = [...context.history, view.lastRound.bids.with(view.bidder, [])].slice(
        -2 * LONGEST_PERIOD,
      );
      return { history, plan: bestPlan(view, history, context, context.seed + 16 * view.round) };
    }),
  },
}).createMachine({
  id: 'planner',
  context: ({ input }) => ({ ...input, history: [] }),
  initial: 'observing',
  on: { asked: { guard: 'hasSeenRivals', target: '.planning' } },
  states: {
    observing: {},
    planning: {
      entry: 'plan',
      always: [
        { guard: 'hasNoPlan', target: 'content' },
        { guard: 'declaresNothing', target: 'saving-up' },
        { target: 'scheming' },
      ],
    },
    content: {},
    'saving-up': {},
    scheming: {},
  },
});

export const planner = defineStrategy({
  name: 'planner',
  summary: 'plans some rounds ahead against a rule with memory',
  traits: { overstates: true, inventsSets: true },
  parameters: section({ ahead: whole(1, 100).default(6), plans: whole(2, 1e5).default(100) }),
  states: Object.keys(machine.states),
  create(effort, { random }) {
    const actor = startActor(machine, { ...effort, seed: random.below(2 ** 30) });
    return {
      declare: (view) => actor.send({ type: 'asked', view }).context.plan?.[0] ?? view.type,
      status: () => ({ state: actor.snapshot().value }),
    };
  },
});
