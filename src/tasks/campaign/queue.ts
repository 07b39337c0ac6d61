// The coordinator's side of a queue.
import { randomUUID } from 'node:crypto';
import { TOOL_VERSION } from '../../formats/json.js';
import { InputError, messageOf } from '../../market/input/errors.js';
import { fingerprintOf, type RuleSource } from '../../plugins/rule.js';
import type { BatchResult, Executor, Job } from './job.js';
import { QUEUE_NAME, briefly, connect, type QueuedBatch } from './redis.js';

const CENSUS_MILLISECONDS = 500;
const PATIENCE_CENSUSES = 6;
// Renewed by each census, so only what a killed campaign left behind expires.
const KEEP_JOB_SECONDS = 24 * 3600;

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
  const sitting = randomUUID();
  const jobKey = `${QUEUE_NAME}:campaign:${sitting}`;
  const rules = sources.map(fingerprintOf);
  const refusal = (error: unknown): InputError =>
    new InputError(`the Redis server at ${address} refused a job: ${messageOf(error)}`);
  const [[last]] = await Promise.all([
    // From the last event so far: "from now" would miss a job that ends before the first read.
    connection.xrevrange(queue.toKey('events'), '+', '-', 'COUNT', 1),
    connection.set(jobKey, JSON.stringify(job), 'EX', KEEP_JOB_SECONDS),
  ]).catch((error: unknown) => {
    connection.disconnect();
    throw refusal(error);
  });
  const events = new bullmq.QueueEvents(QUEUE_NAME, { connection, lastEventId: last?.[0] ?? '0' });
  events.on('error', () => {});
  events.on('completed', ({ jobId, returnvalue }) =>
    waiters.get(jobId)?.resolve(returnvalue as BatchResult),
  );
  events.on('failed', ({ jobId, failedReason }) =>
    waiters.get(jobId)?.reject(new InputError(`a worker gave up: ${failedReason}`)),
  );
  const giveUp = (error: Error): void => waiters.forEach((waiter) => waiter.reject(error));
  lost.catch(giveUp);

  // Keeps the queue about twice as full as the workers are busy, however many come and go.
  let [active, idleCensuses] = [0, 0];
  async function takeCensus(): Promise<void> {
    if ((await connection.expire(jobKey, KEEP_JOB_SECONDS)) === 0)
      giveUp(new InputError(`the Redis server at ${address} has lost this campaign's jobs`));
    active = await queue.getActiveCount();
    idleCensuses = active > 0 ? 0 : idleCensuses + 1;
    if (idleCensuses === PATIENCE_CENSUSES)
      onNotice?.(`waiting for a worker: bluffbox worker --queue ${address}`);
  }
  const census = setInterval(() => void takeCensus().catch(() => {}), CENSUS_MILLISECONDS);

  return {
    get width() {
      return 2 * active + 4;
    },
    batchSeconds: 0.25,
    run(batch) {
      const jobId = `${sitting}-${batch.from}`;
      return new Promise<BatchResult>((resolve, reject) => {
        waiters.set(jobId, { resolve, reject });
        const data = { tool: TOOL_VERSION, rules, jobKey, batch };
        const added = queue.add(job.kind, data, {
          jobId,
          removeOnComplete: true,
          removeOnFail: true,
        });
        added.catch((error: unknown) => reject(refusal(error)));
      }).finally(() => waiters.delete(jobId));
    },
    async close() {
      clearInterval(census);
      const removals = [...waiters.keys()].map((jobId) => queue.remove(jobId));
      await briefly(Promise.all([...removals, connection.del(jobKey)]));
      await briefly(Promise.all([events.close(), queue.close()]));
      connection.disconnect();
    },
  };
}
