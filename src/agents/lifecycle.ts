// What every bidder goes through, whatever her strategy.
import { assertEvent, assign, setup } from 'xstate';
import { legalise } from '../kinds/registry.js';
import { bestFirst, sameBids, type Bids } from '../market/model/bids.js';
import type { VerifierSettings } from '../market/scenario/scenario.js';
import type { AgentView, OwnResult, Tactic } from './strategy.js';

interface Input {
  readonly tactic: Tactic;
  readonly ban: VerifierSettings['ban'];
}

interface Context extends Input {
  readonly declaration: Bids;
  readonly roundsToSitOut: number;
}

type LifecycleEvent =
  | { readonly type: 'opened' }
  | { readonly type: 'asked'; readonly view: AgentView }
  | { readonly type: 'settled'; readonly result: OwnResult };

/** The truth comes back as the type itself, so that others can tell it by identity. */
function declarationOf(tactic: Tactic, view: AgentView): Bids {
  const draft = tactic.declare(view);
  if (draft === view.type || sameBids(bestFirst(draft), view.type)) return view.type;
  const declaration = legalise(draft, view.latitude);
  return sameBids(declaration, view.type) ? view.type : declaration;
}

function wasCaught(event: LifecycleEvent): boolean {
  return event.type === 'settled' && event.result.caught;
}

export const lifecycle = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as LifecycleEvent },
  guards: {
    caughtForGood: ({ context, event }) => wasCaught(event) && context.ban === 'forever',
    caughtForAWhile: ({ context, event }) => wasCaught(event) && context.ban !== 0,
    banIsServed: ({ context }) => context.roundsToSitOut === 1,
  },
  actions: {
    declare: assign(({ context, event }) => {
      assertEvent(event, 'asked');
      return { declaration: declarationOf(context.tactic, event.view) };
    }),
    learn: ({ context, event }) => {
      assertEvent(event, 'settled');
      context.tactic.learn?.(event.result);
    },
    startBan: assign(({ context }) => ({ roundsToSitOut: Number(context.ban) })),
    sitOut: assign(({ context }) => ({ roundsToSitOut: context.roundsToSitOut - 1 })),
  },
}).createMachine({
  id: 'bidder',
  context: ({ input }) => ({ ...input, declaration: [], roundsToSitOut: 0 }),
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
