// Runs shards on this thread.
import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  INTERRUPTIBLE_SLICE_MILLISECONDS,
  Interrupted,
  TimedOut,
  supervise,
} from '../../plugins/watchdog.js';
import { runBatch, type BatchResult } from './job.js';
import type { Tracker } from './tracker.js';

const SLICE_MILLISECONDS = 40;

function workSlice<State, Result>(tracker: Tracker<State, Result>): void {
  const { work: job, shards } = tracker.campaign;
  const { time, interruptible } = tracker.options;
  const slice =
    job.mayBlock && interruptible ? INTERRUPTIBLE_SLICE_MILLISECONDS : SLICE_MILLISECONDS;
  // Merging waits until the slice is over, since being stopped half way would spoil the state.
  const finished: BatchResult[] = [];
  const partials: unknown[] = [];

  function work(): void {
    const end = performance.now() + slice;
    for (let from = tracker.shardsDone; from < shards; from++) {
      const notePartial = (partial: unknown): unknown => (partials[finished.length] = partial);
      const result = runBatch(job, { from, count: 1 }, notePartial);
      finished.push(result);
      if (result.fault || result.settled || performance.now() > end) return;
    }
  }

  try {
    const milliseconds = time && (time - tracker.elapsed()) * 1000;
    if (job.mayBlock) supervise(work, { milliseconds, interruptible });
    else work();
  } catch (error) {
    if (!(error instanceof TimedOut || error instanceof Interrupted)) throw error;
    const leftover = partials[finished.length] as Result | undefined;
    tracker.stop(error instanceof TimedOut ? 'time' : 'interrupt', leftover);
  }
  for (const result of finished) tracker.absorb(result);
  tracker.publish();
}

export async function workHere<State, Result>(
  tracker: Tracker<State, Result>,
  until: () => boolean,
): Promise<void> {
  while (tracker.goesOn() && !until()) {
    workSlice(tracker);
    await nextTurn();
  }
}
