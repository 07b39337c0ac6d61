// A user's XState machine as a strategy.
import type { AnyMachineSnapshot, AnyStateMachine, AnyStateNode, StateValue } from 'xstate';
import type { Bids } from '../market/model/bids.js';
import { startActor } from './actor.js';
import type { ExternalStrategy } from './strategy.js';

/** What XState calls a machine that has no `id`. */
const ANONYMOUS = '(machine)';

/** Not by its class, since the user may have her own copy of XState. */
export function isMachine(value: unknown): value is AnyStateMachine {
  return typeof (value as Partial<AnyStateMachine> | null)?.getStateNodeById === 'function';
}

/** Such as `awake.cheating`. A parallel machine is in several. */
function pathsIn(value: StateValue): string[] {
  if (typeof value === 'string') return [value];
  return Object.entries(value).flatMap(([key, inner = {}]) => {
    const paths = pathsIn(inner);
    return paths.length > 0 ? paths.map((path) => `${key}.${path}`) : key;
  });
}

function leavesOf({ states }: AnyStateNode): string[] {
  return Object.values(states).flatMap((node) => {
    if (node.type === 'history') return [];
    return Object.keys(node.states).length > 0 ? leavesOf(node) : node.path.join('.');
  });
}

export function strategyOfMachine(machine: AnyStateMachine): ExternalStrategy {
  return {
    name: machine.id === ANONYMOUS ? '' : machine.id,
    states: leavesOf(machine.root),
    create(input) {
      const actor = startActor(machine, input);
      let latest = actor.snapshot() as AnyMachineSnapshot;
      function send(event: { readonly type: string } & Record<string, unknown>): void {
        // When a promise settles depends on the speed of the computer, and a result must not.
        if (actor.snapshot() !== latest)
          throw new Error('it moved between two events, but it must be synchronous');
        if (latest.status === 'active') latest = actor.send(event) as AnyMachineSnapshot;
      }
      return {
        declare(view) {
          send({ type: 'asked', view });
          const { declaration } = (latest.context ?? {}) as { declaration?: Bids };
          if (declaration !== undefined) return declaration;
          throw new Error('after the event "asked", its context has no declaration');
        },
        learn: (result) => send({ type: 'settled', result }),
        status() {
          const state = pathsIn(latest.value as StateValue).join(', ');
          return state ? { state } : undefined;
        },
      };
    },
  };
}
