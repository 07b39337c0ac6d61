// What stops a proof, and the pool that works on this thread.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { EnginePool, EngineJob } from '../../prover/pool.js';
import type { Diagram } from '../../prover/diagram.js';
import { Engine, type ProfileRange } from '../../prover/engine.js';
import type { Subject } from '../../prover/explore.js';
import type { Enforcement } from '../../prover/lies/pairs.js';
import type { Stop } from '../../prover/proof.js';

// What a proof may add to the process. A table that doubles can overshoot it for a moment.
export const MEGABYTES = 720;
const WORK_BETWEEN_CHECKS = 4096;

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

export type Result<Name extends EngineJob> = ReturnType<Engine[Name]>;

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
