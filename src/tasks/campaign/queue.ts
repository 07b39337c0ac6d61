// The coordinator's side of a queue.
import { randomUUID } from 'node:crypto';
import { TOOL_VERSION } from '../../formats/package.js';
import { InputError, messageOf } from '../../market/validation/errors.js';
import { fingerprintOf } from '../../plugins/fingerprint.js';
import type { RuleSource } from '../../plugins/rule.js';
import type { BatchResult, Executor, Job } from './job.js';
import { JOB_FIELD, QUEUE_NAME, briefly, connect, type QueuedBatch } from './redis.js';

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
  const rules = sources.map(fingerprintOf);
  const server = await connect(url, onNotice);
  const { bullmq, connection, address, failed, onError } = server;
  const queue = new bullmq.Queue<QueuedBatch>(QUEUE_NAME, { connection }).on('error', onError);
  const waiters = new Map<string, Waiter>();
  const sitting = randomUUID();
  const jobKey = `${QUEUE_NAME}:campaign:${sitting}`;
  const refusal = (error: unknown): InputError =>
    error instanceof InputError
      ? error
      : new InputError(`the Redis server at ${address} refused a job: ${messageOf(error)}`);
  const opening = Promise.all([
    // From the last event so far: "from now" would miss a job that ends before the first read.
    connection.xrevrange(queue.toKey('events'), '+', '-', 'COUNT', 1),
    connection.hset(jobKey, JOB_FIELD, JSON.stringify(job)),
    connection.expire(jobKey, KEEP_JOB_SECONDS),
  ]);
  const [[last]] = await Promise.race([opening, failed]).catch((error: unknown) => {
    server.close();
    throw refusal(error);
  });

  let failure: Error | undefined;
  function giveUp(error: Error): void {
    failure ??= error;
    for (const waiter of waiters.values()) waiter.reject(error);
  }
  failed.catch(giveUp);
  const lostJobs = (): void =>
    giveUp(new InputError(`the Redis server at ${address} has lost this campaign's jobs`));

  async function collect(jobId: string): Promise<void> {
    const json = await connection.hget(jobKey, jobId);
    if (json === null) return lostJobs();
    waiters.get(jobId)?.resolve(JSON.parse(json) as BatchResult);
    await connection.hdel(jobKey, jobId);
  }

  const events = new bullmq.QueueEvents(QUEUE_NAME, { connection, lastEventId: last?.[0] ?? '0' });
  events.on('error', onError);
  events.on('completed', ({ jobId }) => {
    if (waiters.has(jobId)) collect(jobId).catch(onError);
  });
  events.on('failed', ({ jobId, failedReason }) =>
    waiters.get(jobId)?.reject(new InputError(`a worker gave up: ${failedReason}`)),
  );

  // Keeps the queue about twice as full as the workers are busy, however many come and go.
  let [active, idleCensuses] = [0, 0];
  async function takeCensus(): Promise<void> {
    if ((await connection.expire(jobKey, KEEP_JOB_SECONDS)) === 0) lostJobs();
    active = await queue.getActiveCount();
    idleCensuses = active > 0 ? 0 : idleCensuses + 1;
    if (idleCensuses === PATIENCE_CENSUSES)
      onNotice?.(`waiting for a worker: bluffbox worker --queue ${address}`);
  }
  const census = setInterval(() => void takeCensus().catch(onError), CENSUS_MILLISECONDS);

  return {
    get width() {
      return 2 * active + 4;
    },
    batchSeconds: 0.25,
    run(batch) {
      const jobId = `${sitting}-${batch.from}`;
      return new Promise<BatchResult>((resolve, reject) => {
        if (failure) throw failure;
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
      server.close();
    },
  };
}
