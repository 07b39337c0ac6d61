// She builds a clean record and then cheats, which pays where an inspector goes by the record.
import { assign, setup } from 'xstate';
import { aboveOne, section, whole } from '../../market/validation/fields.js';
import { startActor } from '../actor.js';
import { defineStrategy } from '../strategy.js';
import { inflated } from './overbid.js';

const machine = setup({
  types: {
    input: {} as { readonly wait: number },
    context: {} as { readonly wait: number; readonly cleanRounds: number },
    events: {} as { readonly type: 'asked' | 'caught' },
  },
  guards: { hasCleanRecord: ({ context }) => context.cleanRounds >= context.wait },
  actions: {
    behave: assign(({ context }) => ({ cleanRounds: context.cleanRounds + 1 })),
    startOver: assign({ cleanRounds: 0 }),
  },
}).createMachine({
  id: 'sleeper',
  context: ({ input }) => ({ wait: input.wait, cleanRounds: 0 }),
  initial: 'sleeping',
  on: { caught: { target: '.sleeping', actions: 'startOver' } },
  states: {
    sleeping: {
      on: { asked: [{ guard: 'hasCleanRecord', target: 'cheating' }, { actions: 'behave' }] },
    },
    cheating: {},
  },
});

export const sleeper = defineStrategy({
  name: 'sleeper',
  summary: 'is honest for a while, then overbids until she is caught',
  traits: { overstates: true, inventsSets: false },
  parameters: section({ wait: whole(0).default(5), factor: aboveOne.default(2) }),
  states: Object.keys(machine.states),
  create({ wait, factor }) {
    const actor = startActor(machine, { wait });
    return {
      declare: (view) =>
        inflated(view, actor.send({ type: 'asked' }).matches('cheating') ? factor : 1),
      learn: ({ caught }) => caught && actor.send({ type: 'caught' }),
      status: () => ({ state: actor.snapshot().value }),
    };
  },
});
