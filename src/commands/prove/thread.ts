// A thread of a proof. It runs only the rule's rewritten code, which can reach nothing outside.
import type { EngineJob } from '../../prover/pool.js';
import type { Diagram } from '../../prover/diagram.js';
import { Engine, type ProfileRange } from '../../prover/engine.js';
import type { Enforcement } from '../../prover/lies/pairs.js';
import { Realm, type RuleProgram } from '../../prover/realm/realm.js';
import { Undecided } from '../../prover/undecided.js';
import { readShared, type Shared } from '../../tasks/threads.js';

export interface ThreadData {
  readonly program: RuleProgram;
  readonly enforcement: Enforcement;
}

export interface ProofTask {
  /** Its `ThreadData`. */
  readonly data: Shared;
  readonly job: EngineJob;
  readonly profileRange: ProfileRange;
  /** Its roots are in shared memory already. */
  readonly diagram?: { readonly roots: Diagram['roots']; readonly rest: Shared };
}

export type ProofAnswer =
  { readonly result: unknown } | Pick<Undecided, 'reason' | 'obstacle' | 'example'>;

let engine: Engine | undefined;
let latest: { readonly id: number; readonly diagram: Diagram } | undefined;

export default function answer({ data, job, profileRange, diagram }: ProofTask): ProofAnswer {
  if (!engine) {
    const { program, enforcement } = readShared<ThreadData>(data);
    engine = new Engine(new Realm(program), enforcement, () => {});
  }
  if (diagram && diagram.rest.id !== latest?.id)
    latest = {
      id: diagram.rest.id,
      diagram: { ...readShared<Diagram>(diagram.rest), roots: diagram.roots },
    };
  try {
    return { result: engine[job](profileRange, latest?.diagram as Diagram) };
  } catch (error) {
    if (!(error instanceof Undecided)) throw error;
    return { reason: error.reason, obstacle: error.obstacle, example: error.example };
  }
}
