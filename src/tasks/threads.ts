// The one pool of threads, for campaigns and for proofs.
import { deserialize, serialize } from 'node:v8';
import type { ResourceLimits } from 'node:worker_threads';
import { Tinypool } from 'tinypool';
import { packageFile } from '../formats/package.js';

/** A large value that many tasks need. It is not copied for each, and a thread reads it only once. */
export interface Shared {
  readonly id: number;
  readonly bytes: SharedArrayBuffer;
}

let sharedSoFar = 0;

export function share(value: unknown): Shared {
  const written = serialize(value);
  const bytes = new SharedArrayBuffer(written.length);
  written.copy(Buffer.from(bytes));
  return { id: sharedSoFar++, bytes };
}

export function readShared<T>({ bytes }: Shared): T {
  return deserialize(Buffer.from(bytes)) as T;
}

/** Our own code never ends a thread. */
export class ThreadEnded extends Error {}

export class ThreadPool<Task, Answer> {
  private readonly pool: Tinypool;
  private readonly waiting = new Set<(error: unknown) => void>();
  private closing: Promise<unknown> | undefined;
  private hasLostThread = false;
  /** The pool would wait for ever for a thread that has gone, so one failure fails every task. */
  failure: { readonly error: unknown } | undefined;

  /** The default export of `entry`, a file of this package, answers each task. */
  constructor(entry: string, threads: number, resourceLimits: ResourceLimits, tasksAtOnce = 1) {
    this.pool = new Tinypool({
      filename: packageFile(entry),
      minThreads: threads,
      maxThreads: threads,
      concurrentTasksPerWorker: tasksAtOnce,
      execArgv: [],
      // Otherwise a thread's event loop never turns, and what a rule prints piles up unseen.
      useAtomics: false,
      resourceLimits,
    });
    const lose = (error: unknown): void => {
      this.hasLostThread = true;
      this.fail(error);
    };
    this.pool.on('error', lose);
    for (const thread of this.pool.threads) {
      thread.on('error', lose);
      thread.on('exit', () => lose(new ThreadEnded('it ended the thread that it ran on')));
    }
  }

  run(task: Task): Promise<Answer> {
    return new Promise<Answer>((resolve, reject) => {
      if (this.failure) throw this.failure.error;
      this.waiting.add(reject);
      void this.pool
        .run(task)
        .then(resolve, reject)
        .finally(() => this.waiting.delete(reject));
    });
  }

  /** Rejects the tasks under way, and all later ones. */
  fail(error: unknown): void {
    this.failure ??= { error };
    for (const reject of this.waiting) reject(this.failure.error);
  }

  async close(): Promise<void> {
    this.closing ??= this.pool.destroy().catch(() => {});
    // The pool would wait for a dead thread to exit once more.
    if (!this.hasLostThread) await this.closing;
  }
}
