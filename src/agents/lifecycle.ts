// What every bidder goes through, whatever her strategy.
import { assertEvent, assign, setup } from 'xstate';
import { legalise } from '../kinds/registry.js';
import { bestFirst, sameBids, type Bids } from '../market/model/bids.js';
import type { Penalty } from '../verifier/verifier.js';
import type { AgentView, OwnResult, Tactic } from './strategy.js';

interface Context {
  readonly tactic: Tactic;
  /** What she last declared, unless that was honest. */
  readonly lie?: Bids;
  readonly roundsToSitOut: number;
}

export type LifecycleEvent =
  | { readonly type: 'opened' }
  | { readonly type: 'asked'; readonly view: AgentView }
  /** `ban` is 0 unless she was caught. */
  | { readonly type: 'settled'; readonly result: OwnResult; readonly ban: Penalty['ban'] };

/** The truth stands as it is, though a ranking with ties is nothing that she could make up. */
function lieOf(tactic: Tactic, view: AgentView): Bids | undefined {
  const draft = tactic.declare(view);
  if (sameBids(bestFirst(draft), view.type)) return undefined;
  const declaration = legalise(draft, view.latitude);
  return sameBids(declaration, view.honest) ? undefined : declaration;
}

function banIn(event: LifecycleEvent): Penalty['ban'] {
  return event.type === 'settled' ? event.ban : 0;
}

export const lifecycle = setup({
  types: {
    input: {} as Pick<Context, 'tactic'>,
    context: {} as Context,
    events: {} as LifecycleEvent,
  },
  guards: {
    caughtForGood: ({ event }) => banIn(event) === 'forever',
    caughtForAWhile: ({ event }) => banIn(event) !== 0,
    banIsServed: ({ context }) => context.roundsToSitOut === 1,
  },
  actions: {
    declare: assign(({ context, event }) => {
      assertEvent(event, 'asked');
      return { lie: lieOf(context.tactic, event.view) };
    }),
    learn: ({ context, event }) => {
      assertEvent(event, 'settled');
      context.tactic.learn?.(event.result);
    },
    startBan: assign(({ event }) => ({ roundsToSitOut: Number(banIn(event)) })),
    sitOut: assign(({ context }) => ({ roundsToSitOut: context.roundsToSitOut - 1 })),
  },
}).createMachine({
  id: 'bidder',
  context: ({ input }) => ({ ...input, roundsToSitOut: 0 }),
  initial: 'waiting',
  states: {
    waiting: { on: { opened: 'declaring' } },
    declaring: { on: { asked: { target: 'awaiting-result', actions: 'declare' } } },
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
