import { InputError, codeOf } from '../../market/validation/errors.js';
import type { RuleSource } from '../../plugins/rule.js';
import { ThreadEnded, ThreadPool, share } from '../threads.js';
import type { Batch, BatchResult, Executor, Job } from './job.js';
import type { ThreadAnswer, ThreadTask } from './thread.js';

// The search makes many short-lived objects, and a thread's default nursery is small for that.
const NURSERY_MEGABYTES = 96;

/** Our own code never ends a thread, so a user's module is blamed if one is loaded. */
function threadDeath(sources: readonly RuleSource[], error: unknown): unknown {
  const files = sources.flatMap((source) => (source.kind === 'module' ? source.file : []));
  const place = { file: files.join(', ') || undefined };
  if (codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY')
    return new InputError(
      'a thread ran out of memory; does the rule keep what it has seen?',
      place,
    );
  return error instanceof ThreadEnded && place.file ? new InputError(error.message, place) : error;
}

export type CampaignPool = ThreadPool<ThreadTask, ThreadAnswer>;

export function campaignPool(threads: number): CampaignPool {
  return new ThreadPool('dist/bin/campaign-thread.js', threads, {
    maxYoungGenerationSizeMb: NURSERY_MEGABYTES,
  });
}

export async function runOn(pool: CampaignPool, task: ThreadTask): Promise<BatchResult> {
  const answer = await pool.run(task).catch((error: unknown) => {
    throw threadDeath(task.sources, error);
  });
  if ('inputError' in answer) throw new InputError(answer.inputError);
  return answer;
}

export function startThreads(
  job: Job,
  sources: readonly RuleSource[],
  threads: number,
): Executor & { readonly isReady: boolean } {
  const pool = campaignPool(threads);
  const shared = share(JSON.stringify(job));
  const executor = {
    isReady: false,
    width: 2 * threads,
    batchSeconds: 0.1,
    run: (batch: Batch) => runOn(pool, { job: shared, sources, batch }),
    close: () => pool.close(),
  };
  // An empty batch makes a thread load the rules. If that fails, so will a real one.
  const ready = (): boolean => (executor.isReady = true);
  for (let thread = 0; thread < threads; thread++)
    executor.run({ from: 0, count: 0 }).then(ready, ready);
  return executor;
}
