import { Tinypool } from 'tinypool';
import { packageFile } from '../../formats/package.js';
import { InputError, codeOf } from '../../market/validation/errors.js';
import type { RuleSource } from '../../plugins/rule.js';
import type { Batch, BatchResult, Executor, Job } from './job.js';
import type { SharedJob, ThreadAnswer, ThreadTask } from './thread.js';

// The search makes many short-lived objects, and a thread's default nursery is small for that.
const NURSERY_MEGABYTES = 96;

export function shareJob(id: string, text: string): SharedJob {
  const json = new SharedArrayBuffer(Buffer.byteLength(text));
  Buffer.from(json).write(text);
  return { id, json };
}

/** Our own code never ends a thread, so with a user's rule loaded it was that. */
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

class ThreadEnded extends Error {}

export class ThreadPool {
  private readonly pool: Tinypool;
  private readonly waiting = new Set<(error: unknown) => void>();
  /** The pool would wait for ever for a thread that has gone, so one death fails every task. */
  death: { readonly error: unknown } | undefined;

  constructor(threads: number) {
    this.pool = new Tinypool({
      filename: packageFile('dist/tasks/campaign/thread.js'),
      minThreads: threads,
      maxThreads: threads,
      execArgv: [],
      // Otherwise a thread's event loop never turns, and what a rule prints piles up unseen.
      useAtomics: false,
      resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MEGABYTES },
    });
    const die = (error: unknown): void => {
      this.death ??= { error };
      for (const reject of this.waiting) reject(this.death.error);
    };
    this.pool.on('error', die);
    for (const thread of this.pool.threads) {
      thread.on('error', die);
      thread.on('exit', () => die(new ThreadEnded('it ended the thread that it ran on')));
    }
  }

  async run(task: ThreadTask): Promise<BatchResult> {
    const answer = await new Promise<ThreadAnswer>((resolve, reject) => {
      if (this.death) throw this.death.error;
      this.waiting.add(reject);
      void this.pool
        .run(task)
        .then(resolve, reject)
        .finally(() => this.waiting.delete(reject));
    }).catch((error: unknown) => {
      throw threadDeath(task.sources, error);
    });
    if ('inputError' in answer) throw new InputError(answer.inputError);
    return answer;
  }

  async close(): Promise<void> {
    const closed = this.pool.destroy().catch(() => {});
    // The pool would wait for a dead thread to exit once more.
    if (!this.death) await closed;
  }
}

export function startThreads(
  job: Job,
  sources: readonly RuleSource[],
  threads: number,
): Executor & { readonly isReady: boolean } {
  const pool = new ThreadPool(threads);
  const shared = shareJob(job.kind, JSON.stringify(job));
  const executor = {
    isReady: false,
    width: 2 * threads,
    batchSeconds: 0.1,
    run: (batch: Batch) => pool.run({ job: shared, sources, batch }),
    close: () => pool.close(),
  };
  // An empty batch makes a thread load the rules. If that fails, so will a real one.
  const ready = (): boolean => (executor.isReady = true);
  for (let thread = 0; thread < threads; thread++)
    executor.run({ from: 0, count: 0 }).then(ready, ready);
  return executor;
}
