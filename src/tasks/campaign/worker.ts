// A machine's side of a queue. Shards run on threads, which leaves this one free to renew locks.
import { once } from 'node:events';
import { TOOL_VERSION } from '../../formats/package.js';
import { messageOf } from '../../market/validation/errors.js';
import { mechanismNames } from '../../mechanisms/registry.js';
import { fingerprintOf } from '../../plugins/fingerprint.js';
import type { RuleSource } from '../../plugins/rule.js';
import { share, type Shared } from '../threads.js';
import { JOB_FIELD, QUEUE_NAME, briefly, connect, type QueuedBatch } from './redis.js';
import { campaignPool, runOn } from './threads.js';

// A dead worker's batch goes to another once its lock has lapsed and been noticed.
const LOCK_MILLISECONDS = 4000;
const STALL_CHECK_MILLISECONDS = 1000;
const MOST_STALLS = 10;
// What a job returns would stay in BullMQ's stream of events. In its campaign's hash it goes when
// that does, and a result that comes later is dropped.
const STORE_RESULT =
  "if redis.call('EXISTS', KEYS[1]) == 1 then redis.call('HSET', KEYS[1], ARGV[1], ARGV[2]) end";

export interface WorkerOptions {
  readonly queue: string;
  readonly threads: number;
  /** The rules on its own command line. With none, it runs the built-in ones. */
  readonly sources: readonly RuleSource[];
  readonly signal: AbortSignal;
  readonly onNotice: (message: string) => void;
}

/** The job's rules as this worker has them. It throws if the job is not one for this worker. */
function sourcesFor(
  { tool, rules }: QueuedBatch,
  own: ReadonlyMap<string, RuleSource>,
): RuleSource[] {
  if (tool !== TOOL_VERSION) {
    throw new Error(
      `it refused the job, which is from version ${tool}, while it runs ${TOOL_VERSION}`,
    );
  }
  if ([...own].some(([fingerprint, source]) => fingerprintOf(source) !== fingerprint))
    throw new Error('it refused the job, since its rule was edited after it started; restart it');
  const sources = rules.flatMap(
    (name): RuleSource | [] =>
      own.get(name) ?? (mechanismNames.includes(name) ? { kind: 'built-in', name } : []),
  );
  if (sources.length === rules.length && (own.size === 0 || rules.some((name) => own.has(name))))
    return sources;
  const mine = [...own.keys()].join(', ') || 'only the built-in ones';
  throw new Error(
    `it refused the job, whose rule (${rules.join(', ')}) differs from its own (${mine}); ` +
      'start every worker with the same --mechanism or --mechanism-command, and a tournament’s strategies and verifiers with --module',
  );
}

/** Works until the signal, or until the server fails. */
export async function serve(options: WorkerOptions): Promise<void> {
  const { queue, threads, sources, signal, onNotice } = options;
  const own = new Map(sources.map((source) => [fingerprintOf(source), source]));
  const server = await connect(queue, onNotice);
  const { bullmq, connection, address } = server;
  let pool = campaignPool(threads);
  let leaving = false;
  let latest: { readonly key: string; readonly job: Shared } | undefined;

  async function jobAt(key: string): Promise<Shared> {
    if (latest?.key === key) return latest.job;
    const json = await connection.hget(key, JOB_FIELD);
    if (json === null)
      throw new Error('it dropped a job whose campaign is no longer on the server');
    return (latest = { key, job: share(json) }).job;
  }

  const worker = new bullmq.Worker<QueuedBatch>(
    QUEUE_NAME,
    async ({ id, data }) => {
      try {
        const rules = sourcesFor(data, own);
        const job = await jobAt(data.jobKey);
        if (pool.failure) {
          void pool.close();
          pool = campaignPool(threads);
        }
        const result = await runOn(pool, { job, batch: data.batch, sources: rules });
        await connection.eval(STORE_RESULT, 1, data.jobKey, id!, JSON.stringify(result));
      } catch (error) {
        // A batch that is dropped on the way out must stall and be run again, not fail.
        if (leaving) await new Promise(() => {});
        onNotice(messageOf(error));
        throw error;
      }
    },
    {
      connection,
      // One more than it can run, so that a thread never waits for the network.
      concurrency: threads + 1,
      lockDuration: LOCK_MILLISECONDS,
      stalledInterval: STALL_CHECK_MILLISECONDS,
      maxStalledCount: MOST_STALLS,
    },
  );
  worker.on('error', server.onError);
  onNotice(`ready: working for ${address} on ${threads} ${threads === 1 ? 'thread' : 'threads'}`);
  try {
    await Promise.race([server.failed, signal.aborted || once(signal, 'abort')]);
  } finally {
    leaving = true;
    await briefly(worker.close());
    await pool.close();
    server.close();
  }
}
