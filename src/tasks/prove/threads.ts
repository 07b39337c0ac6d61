// A pool of threads. Each keeps its cones from one job to the next, and is ended to stop it.
import { Worker } from 'node:worker_threads';
import { packageFile } from '../../formats/package.js';
import { range } from '../../market/model/bids.js';
import { codeOf } from '../../market/validation/errors.js';
import type { EnginePool, Job } from '../../prover/pool.js';
import type { Diagram } from '../../prover/diagram.js';
import type { ProfileRange } from '../../prover/engine.js';
import { Undecided } from '../../prover/undecided.js';
import { MEGABYTES, Stopped, type Result } from './pools.js';
import type { ThreadAnswer, ThreadData, ThreadTask } from './thread.js';

const NURSERY_MEGABYTES = 32;
const MILLISECONDS_BETWEEN_CHECKS = 25;

interface Order {
  readonly task: ThreadTask;
  readonly resolve: (result: unknown) => void;
  readonly reject: (error: unknown) => void;
}

interface Thread {
  readonly worker: Worker;
  /** It holds two, so that it never waits for this thread. */
  readonly orders: Order[];
  diagram?: Diagram;
}

export class ThreadPool implements EnginePool {
  readonly width: number;
  private readonly threads: Thread[];
  private readonly waiting: Order[] = [];
  private readonly timer: NodeJS.Timeout;
  private failure: { readonly error: unknown } | undefined;

  constructor(workerData: ThreadData, threads: number, check: () => void) {
    this.width = 8 * threads;
    const resourceLimits = {
      maxOldGenerationSizeMb: Math.max(128, MEGABYTES / threads),
      maxYoungGenerationSizeMb: NURSERY_MEGABYTES,
    };
    this.threads = range(threads).map(() => {
      const worker = new Worker(packageFile('dist/tasks/prove/thread.js'), {
        workerData,
        resourceLimits,
        execArgv: [],
      });
      const thread: Thread = { worker, orders: [] };
      worker.on('message', (answer: ThreadAnswer) => this.receive(thread, answer));
      worker.on('error', (error) =>
        this.fail(codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY' ? new Stopped('memory') : error),
      );
      return thread;
    });
    this.timer = setInterval(() => {
      try {
        check();
      } catch (error) {
        this.fail(error);
      }
    }, MILLISECONDS_BETWEEN_CHECKS);
  }

  run<Name extends Job>(
    job: Name,
    profileRange: ProfileRange,
    diagram?: Diagram,
  ): Promise<Result<Name>> {
    return new Promise<unknown>((resolve, reject) => {
      if (this.failure) throw this.failure.error;
      this.waiting.push({ task: { job, profileRange, diagram }, resolve, reject });
      this.dispatch();
    }) as Promise<Result<Name>>;
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    await Promise.all(this.threads.map(({ worker }) => worker.terminate()));
  }

  private dispatch(): void {
    for (const held of [0, 1]) {
      for (const thread of this.threads) {
        const order = thread.orders.length === held && this.waiting.shift();
        if (!order) continue;
        const { diagram } = order.task;
        thread.orders.push(order);
        thread.worker.postMessage({
          ...order.task,
          diagram: diagram === thread.diagram ? undefined : diagram,
        });
        thread.diagram = diagram ?? thread.diagram;
      }
    }
  }

  private receive(thread: Thread, answer: ThreadAnswer): void {
    const order = thread.orders.shift();
    if ('result' in answer) order?.resolve(answer.result);
    else
      order?.reject(
        Object.assign(new Undecided(answer.reason, answer.obstacle), { example: answer.example }),
      );
    this.dispatch();
  }

  private fail(error: unknown): void {
    this.failure ??= { error };
    const orders = [this.waiting, ...this.threads.map((thread) => thread.orders)].flatMap((list) =>
      list.splice(0),
    );
    for (const { reject } of orders) reject(this.failure.error);
    void this.close();
  }
}
