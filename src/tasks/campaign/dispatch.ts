// Keeps an executor busy, and hands its batches to the ledger in order.
import type { Batch, BatchResult, Executor } from './job.js';
import type { Ledger } from './ledger.js';

// Notices Ctrl-C and the time limit while no batch arrives.
const POLL_MILLISECONDS = 50;
// While one batch is stuck, the others go on this far ahead of it.
const MOST_WAITING_BATCHES = 1024;

export async function dispatch<State, Result>(
  ledger: Ledger<State, Result>,
  executor: Executor,
): Promise<void> {
  const { shards } = ledger.campaign;
  const arrived = new Map<number, BatchResult>();
  let [next, inFlight] = [ledger.shardsDone, 0];
  let failure: { readonly error: unknown } | undefined;
  let wake = (): void => {};

  function nextBatch(): Batch {
    // Batches shrink towards the end, so that all workers finish together.
    const fair = Math.ceil((shards - next) / executor.width);
    const usual = Math.floor(executor.batchSeconds / ledger.secondsPerShard);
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
    while (ledger.goesOn()) {
      if (failure) throw failure.error;
      while (inFlight < executor.width && next < shards && arrived.size < MOST_WAITING_BATCHES)
        void send(nextBatch());
      await new Promise<void>((resolve) => (wake = resolve));
      const before = ledger.shardsDone;
      for (let result; (result = arrived.get(ledger.shardsDone));) {
        arrived.delete(ledger.shardsDone);
        ledger.absorb(result);
      }
      if (ledger.shardsDone > before) ledger.publish();
    }
  } finally {
    clearInterval(timer);
  }
}
