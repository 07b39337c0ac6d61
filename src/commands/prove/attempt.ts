// Runs the climb until it is done, stopped, or meets what it cannot follow.
import { availableParallelism } from 'node:os';
import { RuleFault } from '../../plugins/fault.js';
import { inBatch } from '../../plugins/guard.js';
import type { EnginePool } from '../../prover/pool.js';
import { Realm, type RuleProgram } from '../../prover/realm/realm.js';
import { costOf, ladder, sizesUpTo } from '../../prover/sizes.js';
import { Undecided } from '../../prover/undecided.js';
import { canCatch, isExact } from '../../verifier/verifier.js';
import { Climb, type ClimbControls } from './climb.js';
import type { Stop } from './document.js';
import { Stopped, limits, localPool, threadedPool } from './pools.js';
import type { PreparedProof } from './plan.js';
import { programOf } from './program.js';

export interface ProofControls extends ClimbControls {
  readonly signal?: AbortSignal;
  /** Whether Ctrl-C must be heard at once. */
  readonly interruptible?: boolean;
  /** Hears of a breakdown that the witness outlived. Without it, that is thrown like any fault. */
  readonly onFault?: (fault: RuleFault) => void;
}

export interface ProofAttempt {
  readonly climb: Climb;
  readonly obstacle?: Undecided;
  readonly stoppedBy?: Stop;
}

// Each thread keeps its own cones, so more would not fit the memory.
const MOST_THREADS = 4;
// Starting threads takes longer than all sizes below this cost.
const COST_FOR_THREADS = 2e4;

function outOfReach(
  { family, rules, rule }: PreparedProof,
  program?: RuleProgram,
): string | undefined {
  if (rule.mechanism.remember)
    return 'the rule has memory, and the prover follows only one round; audit searches plans over several';
  if (!isExact(rules.verifier))
    return 'the prover does not follow noise, a ration of checks or a verifier of your own; use audit';
  if (family.kind === 'courses' && canCatch(rules.verifier)) {
    return 'with wants, the prover does not follow what a verifier catches; use --verifier none';
  }
  if (program ?? family.rankings) return undefined;
  return rule.source
    ? 'the prover follows a rule’s code, and cannot read a process; give the rule as a module, or prove it on --declarations rankings'
    : 'the prover follows a rule’s code, which an object does not lead to; give the path of its module';
}

function poolFor(
  { rule: { mechanism }, rules: { verifier, notion }, options, size, family }: PreparedProof,
  program: RuleProgram | undefined,
  check: () => void,
  { interruptible }: ProofControls,
): EnginePool {
  const enforcement = { verifier, notion };
  if (!program) return localPool(mechanism, enforcement, check, (work) => inBatch(mechanism, work));
  // Loading it here first shows what is wrong with it without a thread.
  const realm = new Realm(program);
  const isQuick = size && costOf(size, family) < COST_FOR_THREADS && !family.values;
  const threads = options.workers ?? (isQuick ? 1 : Math.min(MOST_THREADS, availableParallelism()));
  // This thread hears Ctrl-C only between jobs, and those of a large size can be long.
  if (threads > 1 || (interruptible && !isQuick))
    return threadedPool({ program, enforcement }, threads, check);
  return localPool(realm, enforcement, check);
}

export async function attempt(
  proof: PreparedProof,
  controls: ProofControls,
): Promise<ProofAttempt> {
  const { size, family, rule } = proof;
  const code = programOf(rule.source);
  const check = limits(proof.time, controls.signal);

  async function climbWith(program: RuleProgram | undefined): Promise<ProofAttempt> {
    const climb = new Climb(proof, program !== undefined, controls);
    const why = outOfReach(proof, program);
    if (why) return { climb, obstacle: new Undecided({ why }) };
    let pool: EnginePool | undefined;
    try {
      pool = poolFor(proof, program, check, controls);
      await climb.through(size ? sizesUpTo(size, family) : ladder(family), pool);
      return { climb };
    } catch (error) {
      if (error instanceof Undecided) return { climb, obstacle: error };
      if (error instanceof Stopped) return { climb, stoppedBy: error.by };
      throw error;
    } finally {
      await pool?.close();
    }
  }

  const first = await climbWith(code);
  // Rankings are finite, so a rule that cannot be followed can still be called on them all.
  if (!code || !family.rankings || first.obstacle?.obstacle !== 'unfollowed') return first;
  const called = await climbWith(undefined);
  return called.obstacle ? first : called;
}
