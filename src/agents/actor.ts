import {
  createActor,
  type ActorOptions,
  type AnyMachineSnapshot,
  type AnyStateMachine,
  type EventFromLogic,
  type InputFrom,
  type SnapshotFrom,
} from 'xstate';

export interface StrictActor<Machine extends AnyStateMachine> {
  send(event: EventFromLogic<Machine>): SnapshotFrom<Machine>;
  snapshot(): SnapshotFrom<Machine>;
}

const NO_CLOCK = {
  setTimeout(): never {
    throw new Error('it has a delay, but a run has no clock; count rounds in its context');
  },
  clearTimeout(): void {},
};

/** Starts a machine whose `send` throws when an action does. XState's own would go on quietly. */
export function startActor<Machine extends AnyStateMachine>(
  machine: Machine,
  input: InputFrom<Machine>,
): StrictActor<Machine> {
  const actor = createActor<AnyStateMachine>(machine, {
    input,
    clock: NO_CLOCK,
  } as ActorOptions<AnyStateMachine>);
  // An error that nobody observes would be thrown later, from a timer.
  actor.subscribe({ error() {} });
  actor.start();

  function snapshot(): SnapshotFrom<Machine> {
    const latest = actor.getSnapshot() as AnyMachineSnapshot;
    if (latest.status === 'error') throw latest.error;
    return latest as SnapshotFrom<Machine>;
  }

  return {
    snapshot,
    send(event) {
      actor.send(event);
      return snapshot();
    },
  };
}
