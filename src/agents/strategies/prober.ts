import { assign, setup } from 'xstate';
import { aboveOne, section, whole } from '../../market/validation/fields.js';
import { startActor } from '../actor.js';
import { defineStrategy } from '../strategy.js';
import { inflated } from './overbid.js';

// Keeps her claims finite however long she goes on losing.
const MAX_FACTOR = 1e9;

interface Input {
  readonly step: number;
  readonly patience: number;
}

const machine = setup({
  types: {
    input: {} as Input,
    context: {} as Input & { readonly factor: number; readonly calmRounds: number },
    events: {} as { readonly type: 'won' | 'lost' | 'caught' },
  },
  guards: { hasLainLow: ({ context }) => context.calmRounds + 1 >= context.patience },
  actions: {
    raise: assign(({ context }) => ({
      factor: Math.min(MAX_FACTOR, context.factor * context.step),
    })),
    returnToTruth: assign({ factor: 1, calmRounds: 0 }),
    wait: assign(({ context }) => ({ calmRounds: context.calmRounds + 1 })),
  },
}).createMachine({
  id: 'prober',
  context: ({ input }) => ({ ...input, factor: 1, calmRounds: 0 }),
  initial: 'probing',
  on: { caught: '.backing-off' },
  states: {
    probing: { on: { lost: { actions: 'raise' }, won: 'holding' } },
    holding: { on: { lost: { target: 'probing', actions: 'raise' } } },
    'backing-off': {
      entry: 'returnToTruth',
      on: { '*': [{ guard: 'hasLainLow', target: 'probing' }, { actions: 'wait' }] },
    },
  },
});

export const prober = defineStrategy({
  name: 'prober',
  summary: 'raises her claims while she loses; backs off when caught',
  traits: { overstates: true, inventsSets: false },
  parameters: section({ step: aboveOne.default(1.25), patience: whole(1).default(3) }),
  states: Object.keys(machine.states),
  create(parameters) {
    const actor = startActor(machine, parameters);
    return {
      declare: (view) => inflated(view, actor.snapshot().context.factor),
      learn: ({ caught, award }) =>
        actor.send({ type: caught ? 'caught' : award ? 'won' : 'lost' }),
      status: () => ({ state: actor.snapshot().value }),
    };
  },
});
