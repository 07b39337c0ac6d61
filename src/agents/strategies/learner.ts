// Exp3-IX (Neu, 2015), a bandit whose regret vanishes even against rivals who adapt.
import { assign, not, setup } from 'xstate';
import { namedLiesFor, type NamedLie } from '../../kinds/lies/named.js';
import { kindOf } from '../../kinds/registry.js';
import { sum } from '../../market/model/bids.js';
import { positive, section } from '../../market/validation/fields.js';
import { canExpel } from '../../verifier/verifier.js';
import { startActor, type StrictActor } from '../actor.js';
import { defineStrategy } from '../strategy.js';

const FAVOURITE_WEIGHT = 0.6;

interface Context {
  readonly rate: number;
  readonly rounds: number;
  /** For each arm, an estimate of all that it would have lost so far. */
  readonly losses: readonly number[];
}

function learningRate({ rate, rounds, losses }: Context): number {
  return rate * Math.sqrt((2 * Math.log(losses.length + 1)) / (losses.length * (rounds + 1)));
}

function weightsOf(context: Context): number[] {
  const [least, rate] = [Math.min(...context.losses), learningRate(context)];
  const weights = context.losses.map((loss) => Math.exp(-rate * (loss - least)));
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

const machine = setup({
  types: {
    input: {} as Context,
    context: {} as Context,
    events: {} as { readonly type: 'scored'; readonly arm: number; readonly loss: number },
  },
  guards: {
    hasFavourite: ({ context }) => Math.max(...weightsOf(context)) >= FAVOURITE_WEIGHT,
  },
  actions: {
    update: assign(({ context, event }) => {
      const estimate = event.loss / (weightsOf(context)[event.arm]! + learningRate(context) / 2);
      const losses = context.losses.with(event.arm, context.losses[event.arm]! + estimate);
      return { rounds: context.rounds + 1, losses };
    }),
  },
}).createMachine({
  id: 'learner',
  context: ({ input }) => ({ ...input }),
  initial: 'exploring',
  on: { scored: { actions: 'update' } },
  states: {
    exploring: { always: { guard: 'hasFavourite', target: 'exploiting' } },
    exploiting: { always: { guard: not('hasFavourite'), target: 'exploring' } },
  },
});

export const learner = defineStrategy({
  name: 'learner',
  summary: 'a no-regret bandit over lies; sees only her own results',
  traits: { overstates: true, inventsSets: true },
  parameters: section({ rate: positive.default(1) }),
  states: Object.keys(machine.states),
  create({ rate }, { random }) {
    let arms: readonly NamedLie[] = [];
    let actor: StrictActor<typeof machine> | undefined;
    let last = { arm: 0, best: 0, worst: 0 };
    return {
      declare(view) {
        const { type, latitude, verifier } = view;
        const kind = kindOf(latitude);
        if (!actor) {
          // Nobody learns from being expelled, so under such a verifier she never overstates.
          arms = namedLiesFor(type, kind).filter((lie) => !(lie.overstates && canExpel(verifier)));
          actor = startActor(machine, { rate, rounds: 0, losses: arms.map(() => 0) });
        }
        const arm = random.weighted(weightsOf(actor.snapshot().context));
        const worst = verifier.mode === 'none' ? 0 : -verifier.fine;
        last = { arm, best: kind.valuation(type, latitude).ceiling, worst };
        return arms[arm]!.tell(type, latitude, kind.lies);
      },
      learn({ utility }) {
        const loss = (last.best - utility) / (last.best - last.worst || 1);
        actor?.send({ type: 'scored', arm: last.arm, loss });
      },
      status() {
        if (!actor) return { state: 'exploring' };
        const { value, context } = actor.snapshot();
        return {
          state: value,
          weights: weightsOf(context).map((weight, at) => ({ lie: arms[at]!.name, weight })),
        };
      },
    };
  },
});
