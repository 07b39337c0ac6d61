import { Tinypool } from 'tinypool';
import { InputError, codeOf } from '../../market/input/errors.js';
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

export class ThreadPool {
  private readonly pool: Tinypool;

  constructor(threads: number) {
    this.pool = new Tinypool({
      filename: new URL('./thread.js', import.meta.url).href,
      minThreads: threads,
      maxThreads: threads,
      execArgv: [],
      // Otherwise a thread's event loop never turns, and what a rule prints piles up unseen.
      useAtomics: false,
      resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MEGABYTES },
    });
  }

  async run(task: ThreadTask): Promise<BatchResult> {
    const answer = (await this.pool.run(task).catch((error: unknown) => {
      if (codeOf(error) !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
      return { inputError: 'a thread ran out of memory; does the rule keep what it has seen?' };
    })) as ThreadAnswer;
    if ('inputError' in answer) throw new InputError(answer.inputError);
    return answer;
  }

  async close(): Promise<void> {
    await this.pool.destroy();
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
