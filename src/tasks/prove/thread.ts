// A thread of a proof. It runs only the rule's rewritten code, which can reach nothing outside.
import { parentPort, workerData } from 'node:worker_threads';
import type { Job } from '../../prover/pool.js';
import type { Diagram } from '../../prover/diagram.js';
import { Engine, type ProfileRange } from '../../prover/engine.js';
import type { Enforcement } from '../../prover/lies/pairs.js';
import { Realm, type Program } from '../../prover/realm/realm.js';
import { Undecided } from '../../prover/undecided.js';

export interface ThreadData {
  readonly program: Program;
  readonly enforcement: Enforcement;
}

export interface ThreadTask {
  readonly job: Job;
  readonly profileRange: ProfileRange;
  /** Left out if it is the one that came last. */
  readonly diagram?: Diagram;
}

export type ThreadAnswer =
  { readonly result: unknown } | Pick<Undecided, 'reason' | 'obstacle' | 'example'>;

const { program, enforcement } = workerData as ThreadData;
const engine = new Engine(new Realm(program), enforcement, () => {});
let latest: Diagram;

function answer({ job, profileRange, diagram }: ThreadTask): ThreadAnswer {
  try {
    return { result: engine[job](profileRange, (latest = diagram ?? latest)) };
  } catch (error) {
    if (!(error instanceof Undecided)) throw error;
    return { reason: error.reason, obstacle: error.obstacle, example: error.example };
  }
}

parentPort!.on('message', (task: ThreadTask) => parentPort!.postMessage(answer(task)));
