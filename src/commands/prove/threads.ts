// A proof's threads. Each keeps its cones from one job to the next, and is ended to stop it.
import { codeOf } from '../../market/validation/errors.js';
import type { EnginePool, EngineJob } from '../../prover/pool.js';
import type { Diagram } from '../../prover/diagram.js';
import type { ProfileRange } from '../../prover/engine.js';
import { Undecided } from '../../prover/undecided.js';
import { ThreadPool, share } from '../../tasks/threads.js';
import { MEGABYTES, Stopped, type Result } from './pools.js';
import { type ProofAnswer, type ThreadData, type ProofTask } from './thread.js';

const NURSERY_MEGABYTES = 32;
const MILLISECONDS_BETWEEN_CHECKS = 25;

// So that a thread never waits for this one.
const TASKS_AT_ONCE = 2;

/** `check` throws once the proof must stop. */
export function threadedPool(data: ThreadData, threads: number, check: () => void): EnginePool {
  const limits = {
    maxOldGenerationSizeMb: Math.max(128, MEGABYTES / threads),
    maxYoungGenerationSizeMb: NURSERY_MEGABYTES,
  };
  const pool = new ThreadPool<ProofTask, ProofAnswer>(
    'dist/bin/proof-thread.js',
    threads,
    limits,
    TASKS_AT_ONCE,
  );
  const engine = share(data);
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
      const task = { engine, job, profileRange, diagram: diagram && diagrams.get(diagram) };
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
