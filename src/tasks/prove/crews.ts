// Where a proof's jobs run, and what stops them.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { codeOf } from '../../market/input/errors.js';
import { range } from '../../market/model/bids.js';
import type { Crew, Job } from '../../prover/crew.js';
import type { Diagram } from '../../prover/diagram.js';
import { Engine, type Stretch } from '../../prover/engine.js';
import type { Subject } from '../../prover/explore.js';
import type { Stakes } from '../../prover/lies/pairs.js';
import type { Stop } from '../../prover/proof.js';
import { Undecided } from '../../prover/undecided.js';
import type { ThreadAnswer, ThreadData, ThreadTask } from './thread.js';

// What a proof may add to the process. A table that doubles can overshoot it for a moment.
const MEGABYTES = 720;
const NURSERY_MEGABYTES = 32;
const WORK_BETWEEN_CHECKS = 4096;
const MILLISECONDS_BETWEEN_CHECKS = 25;

export class Stopped extends Error {
  constructor(readonly by: Stop) {
    super(by);
  }
}

/** Returns a check that throws once the time or the memory is used up, or Ctrl-C was pressed. */
export function limits(seconds: number | undefined, signal?: AbortSignal): () => void {
  const deadline = performance.now() + (seconds ?? Infinity) * 1000;
  const ceiling = process.memoryUsage.rss() + MEGABYTES * 2 ** 20;
  return () => {
    if (signal?.aborted) throw new Stopped('interrupt');
    if (performance.now() > deadline) throw new Stopped('time');
    if (process.memoryUsage.rss() > ceiling) throw new Stopped('memory');
  };
}

type Result<Name extends Job> = ReturnType<Engine[Name]>;

/** `around` wraps each job, as a guarded rule needs. */
export function localCrew(
  subject: Subject,
  stakes: Stakes,
  check: () => void,
  around: <T>(work: () => T) => T,
): Crew {
  let work = 0;
  const engine = new Engine(subject, stakes, (more) => {
    if ((work += more) < WORK_BETWEEN_CHECKS) return;
    work = 0;
    check();
  });
  return {
    width: 1,
    async run<Name extends Job>(job: Name, stretch: Stretch, diagram?: Diagram) {
      await nextTurn();
      check();
      return around(() => engine[job](stretch, diagram!)) as Result<Name>;
    },
    close: () => Promise.resolve(),
  };
}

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
      const worker = new Worker(new URL('./thread.js', import.meta.url), {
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
