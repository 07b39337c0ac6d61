// What stops a proof, and the pools that do its jobs: on this thread, or on others.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { codeOf } from '../../market/validation/errors.js';
import type { EnginePool, EngineJob } from '../../prover/pool.js';
import type { Diagram } from '../../prover/diagram.js';
import { Engine, type ProfileRange } from '../../prover/engine.js';
import type { Subject } from '../../prover/explore.js';
import type { Enforcement } from '../../prover/lies/pairs.js';
import { Undecided } from '../../prover/undecided.js';
import { ThreadPool, share } from '../../tasks/threads.js';
import type { Stop } from './document.js';
import type { ProofAnswer, ProofTask, ThreadData } from './thread.js';

// What a proof may add to the process. A table that doubles can overshoot it for a moment.
const MEGABYTES = 720;
const NURSERY_MEGABYTES = 32;
const WORK_BETWEEN_CHECKS = 4096;
const MILLISECONDS_BETWEEN_CHECKS = 25;
// So that a thread never waits for this one.
const TASKS_AT_ONCE = 2;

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

type Result<Name extends EngineJob> = ReturnType<Engine[Name]>;

/** `around` wraps each job, as a guarded rule needs. */
export function localPool(
  subject: Subject,
  enforcement: Enforcement,
  check: () => void,
  around = <T>(job: () => T): T => job(),
): EnginePool {
  let work = 0;
  const engine = new Engine(subject, enforcement, (more) => {
    if ((work += more) < WORK_BETWEEN_CHECKS) return;
    work = 0;
    check();
  });
  return {
    width: 1,
    async run<Name extends EngineJob>(job: Name, profileRange: ProfileRange, diagram?: Diagram) {
      await nextTurn();
      check();
      return around(() => engine[job](profileRange, diagram!)) as Result<Name>;
    },
    close: () => Promise.resolve(),
  };
}

/** Each thread keeps its cones from one job to the next. All are ended once `check` throws. */
export function threadedPool(data: ThreadData, threads: number, check: () => void): EnginePool {
  const heap = {
    maxOldGenerationSizeMb: Math.max(128, MEGABYTES / threads),
    maxYoungGenerationSizeMb: NURSERY_MEGABYTES,
  };
  const pool = new ThreadPool<ProofTask, ProofAnswer>(
    'dist/bin/proof-thread.js',
    threads,
    heap,
    TASKS_AT_ONCE,
  );
  const shared = share(data);
  const diagrams = new WeakMap<Diagram, ProofTask['diagram']>();
  const timer = setInterval(() => {
    try {
      check();
    } catch (error) {
      pool.fail(error);
    }
  }, MILLISECONDS_BETWEEN_CHECKS);
  return {
    width: 8 * threads,
    async run<Name extends EngineJob>(job: Name, profileRange: ProfileRange, diagram?: Diagram) {
      if (diagram && !diagrams.has(diagram))
        diagrams.set(diagram, { roots: diagram.roots, rest: share({ ...diagram, roots: [] }) });
      const task = { data: shared, job, profileRange, diagram: diagram && diagrams.get(diagram) };
      const answer = await pool.run(task).catch((error: unknown) => {
        throw codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY' ? new Stopped('memory') : error;
      });
      if ('result' in answer) return answer.result as Result<Name>;
      throw Object.assign(new Undecided(answer.reason, answer.obstacle), {
        example: answer.example,
      });
    },
    close() {
      clearInterval(timer);
      return pool.close();
    },
  };
}
