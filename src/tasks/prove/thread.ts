// A thread of a proof. It runs only the rule's rewritten code, which can reach nothing outside.
import { parentPort, workerData } from 'node:worker_threads';
import type { Job } from '../../prover/crew.js';
import type { Diagram } from '../../prover/diagram.js';
import { Engine, type Stretch } from '../../prover/engine.js';
import type { Stakes } from '../../prover/lies/pairs.js';
import { Realm, type Program } from '../../prover/realm/realm.js';
import { Undecided } from '../../prover/undecided.js';

export interface ThreadData {
  readonly program: Program;
  readonly stakes: Stakes;
}

export interface ThreadTask {
  readonly job: Job;
  readonly stretch: Stretch;
  /** Left out if it is the one that came last. */
  readonly diagram?: Diagram;
}

export type ThreadAnswer =
  { readonly result: unknown } | Pick<Undecided, 'reason' | 'obstacle' | 'example'>;

const { program, stakes } = workerData as ThreadData;
const engine = new Engine(new Realm(program), stakes, () => {});
let latest: Diagram;

function answer({ job, stretch, diagram }: ThreadTask): ThreadAnswer {
  try {
    return { result: engine[job](stretch, (latest = diagram ?? latest)) };
  } catch (error) {
    if (!(error instanceof Undecided)) throw error;
    return { reason: error.reason, obstacle: error.obstacle, example: error.example };
  }
}

parentPort!.on('message', (task: ThreadTask) => parentPort!.postMessage(answer(task)));
