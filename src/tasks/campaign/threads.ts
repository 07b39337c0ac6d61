import { Tinypool } from 'tinypool';
import { InputError } from '../../market/errors.js';
import type { RuleSource } from '../../plugins/rule.js';
import type { BatchResult, Executor, Job } from './job.js';
import type { ThreadAnswer, ThreadTask } from './thread.js';

// The search makes many short-lived objects, and a thread's default nursery is small for that.
const NURSERY_MEGABYTES = 96;

export class ThreadPool {
  private readonly pool: Tinypool;

  constructor(threads: number) {
    this.pool = new Tinypool({
      filename: new URL('./thread.js', import.meta.url).href,
      minThreads: threads,
      maxThreads: threads,

      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MEGABYTES },
    });
  }

  async run(task: ThreadTask): Promise<BatchResult> {
    const answer = (await this.pool.run(task)) as ThreadAnswer;
    if ('inputError' in answer) throw new InputError(answer.inputError);
    return answer;
  }

  async close(): Promise<void> {
    await this.pool.destroy();
  }
}

export function startThreads(job: Job, sources: readonly RuleSource[], threads: number): Executor {
  const pool = new ThreadPool(threads);
  return {
    width: 2 * threads,
    batchSeconds: 0.1,
    run: (batch) => pool.run({ job, sources, batch }),
    close: () => pool.close(),
  };
}
