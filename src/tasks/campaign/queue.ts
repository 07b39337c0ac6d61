// The coordinator's side of a queue.
import { randomUUID } from 'node:crypto';
import { TOOL_VERSION } from '../../formats/json.js';
import { InputError } from '../../market/errors.js';
import { fingerprintOf, type RuleSource } from '../../plugins/rule.js';
import type { BatchResult, Executor, Job } from './job.js';
import { QUEUE_NAME, briefly, connect, type QueuedBatch } from './redis.js';

const CENSUS_MILLISECONDS = 500;
const PATIENCE_CENSUSES = 6;

interface Waiter {
  resolve(result: BatchResult): void;
  reject(error: Error): void;
}

export async function startQueue(
  url: string,
  job: Job,
  sources: readonly RuleSource[],
  onNotice?: (message: string) => void,
): Promise<Executor> {
  const { bullmq, connection, address, lost } = await connect(url);
  const queue = new bullmq.Queue<QueuedBatch>(QUEUE_NAME, { connection });
  const waiters = new Map<string, Waiter>();
  // `lost` reports a broken connection, once.
  queue.on('error', () => {});
  // From the last event so far: "from now" would miss a job that ends before the first read.
  const [last] = await connection.xrevrange(queue.toKey('events'), '+', '-', 'COUNT', 1);
  const events = new bullmq.QueueEvents(QUEUE_NAME, { connection, lastEventId: last?.[0] ?? '0' });
  events.on('error', () => {});
  events.on('completed', ({ jobId, returnvalue }) =>
    waiters.get(jobId)?.resolve(returnvalue as unknown as BatchResult),
  );
  events.on('failed', ({ jobId, failedReason }) =>
    waiters.get(jobId)?.reject(new InputError(`a worker gave up: ${failedReason}`)),
  );
  lost.catch((error: Error) => waiters.forEach((waiter) => waiter.reject(error)));

  // Keeps the queue about twice as full as the workers are busy, however many come and go.
  let [active, idleCensuses] = [0, 0];
  const census = setInterval(() => {
    queue.getActiveCount().then(
      (count) => {
        active = count;
        idleCensuses = count > 0 ? 0 : idleCensuses + 1;
        if (idleCensuses === PATIENCE_CENSUSES)
          onNotice?.(`waiting for a worker: bluffbox worker --queue ${address}`);
      },
      () => {},
    );
  }, CENSUS_MILLISECONDS);

  const sitting = randomUUID();
  const rules = sources.map(fingerprintOf);
  return {
    get width() {
      return 2 * active + 4;
    },
    batchSeconds: 0.25,
    run(batch) {
      const jobId = `${sitting}-${batch.from}`;
      return new Promise<BatchResult>((resolve, reject) => {
        waiters.set(jobId, { resolve, reject });
        const data = { tool: TOOL_VERSION, rules, job, batch };
        const added = queue.add(job.kind, data, {
          jobId,
          removeOnComplete: true,
          removeOnFail: true,
        });
        added.catch(({ message }: Error) =>
          reject(new InputError(`the Redis server at ${address} refused a job: ${message}`)),
        );
      }).finally(() => waiters.delete(jobId));
    },
    async close() {
      clearInterval(census);
      await briefly(Promise.all([...waiters.keys()].map((jobId) => queue.remove(jobId))));
      await briefly(Promise.all([events.close(), queue.close()]));
      connection.disconnect();
    },
  };
}
