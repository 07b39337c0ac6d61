// What every bidder goes through, whatever her strategy.
import { assign, setup } from 'xstate';
import type { Penalty } from '../verifier/verifier.js';

export type LifecycleEvent =
  | { readonly type: 'opened' | 'declared' }
  /** `ban` is 0 unless she was caught. */
  | { readonly type: 'settled'; readonly ban: Penalty['ban'] };

function banIn(event: LifecycleEvent): Penalty['ban'] {
  return event.type === 'settled' ? event.ban : 0;
}

export const lifecycle = setup({
  types: {
    context: {} as { readonly roundsToSitOut: number },
    events: {} as LifecycleEvent,
  },
  guards: {
    caughtForGood: ({ event }) => banIn(event) === 'forever',
    caughtForAWhile: ({ event }) => banIn(event) !== 0,
    banIsServed: ({ context }) => context.roundsToSitOut === 1,
  },
  actions: {
    // Her `Agent` carries this out, with her own tactic.
    learn() {},
    startBan: assign(({ event }) => ({ roundsToSitOut: Number(banIn(event)) })),
    sitOut: assign(({ context }) => ({ roundsToSitOut: context.roundsToSitOut - 1 })),
  },
}).createMachine({
  id: 'bidder',
  context: { roundsToSitOut: 0 },
  initial: 'waiting',
  states: {
    waiting: { on: { opened: 'declaring' } },
    declaring: { on: { declared: 'awaiting-result' } },
    'awaiting-result': {
      on: {
        settled: [
          { guard: 'caughtForGood', target: 'expelled', actions: 'learn' },
          { guard: 'caughtForAWhile', target: 'suspended', actions: ['learn', 'startBan'] },
          { target: 'waiting', actions: 'learn' },
        ],
      },
    },
    suspended: {
      on: { settled: [{ guard: 'banIsServed', target: 'waiting' }, { actions: 'sitOut' }] },
    },
    expelled: { type: 'final' },
  },
});
