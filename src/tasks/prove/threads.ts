// A crew of threads. Each keeps its cones from one job to the next, and is ended to stop it.
import { Worker } from 'node:worker_threads';
import { packageFile } from '../../formats/package.js';
import { range } from '../../market/model/bids.js';
import { codeOf } from '../../market/validation/errors.js';
import type { Crew, Job } from '../../prover/crew.js';
import type { Diagram } from '../../prover/diagram.js';
import type { Stretch } from '../../prover/engine.js';
import { Undecided } from '../../prover/undecided.js';
import { MEGABYTES, Stopped, type Result } from './crews.js';
import type { ThreadAnswer, ThreadData, ThreadTask } from './thread.js';

const NURSERY_MEGABYTES = 32;
const MILLISECONDS_BETWEEN_CHECKS = 25;

interface Order {
  readonly task: ThreadTask;
  readonly resolve: (result: unknown) => void;
  readonly reject: (error: unknown) => void;
}

interface Hand {
  readonly worker: Worker;
  /** It holds two, so that it never waits for this thread. */
  readonly orders: Order[];
  diagram?: Diagram;
}

export class ThreadCrew implements Crew {
  readonly width: number;
  private readonly hands: Hand[];
  private readonly waiting: Order[] = [];
  private readonly timer: NodeJS.Timeout;
  private failure: { readonly error: unknown } | undefined;

  constructor(workerData: ThreadData, threads: number, check: () => void) {
    this.width = 8 * threads;
    const resourceLimits = {
      maxOldGenerationSizeMb: Math.max(128, MEGABYTES / threads),
      maxYoungGenerationSizeMb: NURSERY_MEGABYTES,
    };
    this.hands = range(threads).map(() => {
      const worker = new Worker(packageFile('dist/tasks/prove/thread.js'), {
        workerData,
        resourceLimits,
        execArgv: [],
      });
      const hand: Hand = { worker, orders: [] };
      worker.on('message', (answer: ThreadAnswer) => this.receive(hand, answer));
      worker.on('error', (error) =>
        this.fail(codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY' ? new Stopped('memory') : error),
      );
      return hand;
    });
    this.timer = setInterval(() => {
      try {
        check();
      } catch (error) {
        this.fail(error);
      }
    }, MILLISECONDS_BETWEEN_CHECKS);
  }

  run<Name extends Job>(job: Name, stretch: Stretch, diagram?: Diagram): Promise<Result<Name>> {
    return new Promise<unknown>((resolve, reject) => {
      if (this.failure) throw this.failure.error;
      this.waiting.push({ task: { job, stretch, diagram }, resolve, reject });
      this.dispatch();
    }) as Promise<Result<Name>>;
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    await Promise.all(this.hands.map(({ worker }) => worker.terminate()));
  }

  private dispatch(): void {
    for (const held of [0, 1]) {
      for (const hand of this.hands) {
        const order = hand.orders.length === held && this.waiting.shift();
        if (!order) continue;
        const { diagram } = order.task;
        hand.orders.push(order);
        hand.worker.postMessage({
          ...order.task,
          diagram: diagram === hand.diagram ? undefined : diagram,
        });
        hand.diagram = diagram ?? hand.diagram;
      }
    }
  }

  private receive(hand: Hand, answer: ThreadAnswer): void {
    const order = hand.orders.shift();
    if ('result' in answer) order?.resolve(answer.result);
    else
      order?.reject(
        Object.assign(new Undecided(answer.reason, answer.obstacle), { example: answer.example }),
      );
    this.dispatch();
  }

  private fail(error: unknown): void {
    this.failure ??= { error };
    const orders = [this.waiting, ...this.hands.map((hand) => hand.orders)].flatMap((list) =>
      list.splice(0),
    );
    for (const { reject } of orders) reject(this.failure.error);
    void this.close();
  }
}
