// A strategy as an XState machine: she builds a clean record, cheats, and lies low once she is caught.
//
//   bluffbox watch sleeper --strategy south=./sleeper.ts,wait=5
import { assign, setup } from 'xstate';

interface Bid {
  readonly goods: readonly number[];
  readonly value: number;
}

type Event =
  | { type: 'asked'; view: { type: readonly Bid[] } }
  | { type: 'settled'; result: { caught: boolean } };

const times = (event: Event, factor: number): Bid[] =>
  event.type === 'asked'
    ? event.view.type.map((bid) => ({ ...bid, value: bid.value * factor }))
    : [];

export default setup({
  types: {
    input: {} as { parameters: { wait?: number } },
    context: {} as { wait: number; cleanRounds: number; declaration: Bid[] },
    events: {} as Event,
  },
  guards: {
    hasCleanRecord: ({ context }) => context.cleanRounds >= context.wait,
    wasCaught: ({ event }) => event.type === 'settled' && event.result.caught,
  },
  actions: {
    behave: assign(({ context, event }) => ({
      declaration: times(event, 1),
      cleanRounds: context.cleanRounds + 1,
    })),
    cheat: assign({ declaration: ({ event }) => times(event, 2) }),
  },
}).createMachine({
  id: 'my-sleeper',
  context: ({ input }) => ({ wait: input.parameters.wait ?? 3, cleanRounds: 0, declaration: [] }),
  initial: 'sleeping',
  states: {
    sleeping: {
      on: {
        asked: [
          { guard: 'hasCleanRecord', target: 'cheating', actions: 'cheat' },
          { actions: 'behave' },
        ],
      },
    },
    cheating: {
      on: { asked: { actions: 'cheat' }, settled: { guard: 'wasCaught', target: 'lying-low' } },
    },
    'lying-low': { on: { asked: { actions: 'behave' } } },
  },
});
