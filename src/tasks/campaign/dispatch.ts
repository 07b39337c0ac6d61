// Keeps an executor busy, and hands its batches to the tracker in order.
import type { Batch, BatchResult, Executor } from './job.js';
import type { Tracker } from './tracker.js';

// Notices Ctrl-C and the time limit while no batch arrives.
const POLL_MILLISECONDS = 50;
// While one batch is stuck, the others go on this far ahead of it.
const MOST_WAITING_BATCHES = 1024;

export async function dispatch<State, Result>(
  tracker: Tracker<State, Result>,
  executor: Executor,
): Promise<void> {
  const { shards } = tracker.campaign;
  const arrived = new Map<number, BatchResult>();
  let [next, inFlight] = [tracker.shardsDone, 0];
  let failure: { readonly error: unknown } | undefined;
  let wake = (): void => {};

  function nextBatch(): Batch {
    // Batches shrink towards the end, so that all workers finish together.
    const fair = Math.ceil((shards - next) / executor.width);
    const usual = Math.floor(executor.batchSeconds / tracker.secondsPerShard);
    return { from: next, count: Math.max(1, Math.min(fair, usual)) };
  }

  async function send(batch: Batch): Promise<void> {
    next += batch.count;
    inFlight++;
    try {
      arrived.set(batch.from, await executor.run(batch));
    } catch (error) {
      failure ??= { error };
    }
    inFlight--;
    wake();
  }

  const timer = setInterval(() => wake(), POLL_MILLISECONDS);
  try {
    while (tracker.goesOn()) {
      if (failure) throw failure.error;
      while (inFlight < executor.width && next < shards && arrived.size < MOST_WAITING_BATCHES)
        void send(nextBatch());
      await new Promise<void>((resolve) => (wake = resolve));
      const before = tracker.shardsDone;
      for (let result; (result = arrived.get(tracker.shardsDone));) {
        arrived.delete(tracker.shardsDone);
        tracker.absorb(result);
      }
      if (tracker.shardsDone > before) tracker.publish();
    }
  } finally {
    clearInterval(timer);
  }
}
