// The entry point of a worker thread.
import { Console } from 'node:console';
import type { Findings } from '../../audit/findings.js';
import { repaysThrift } from '../../commands/audit/calls.js';
import { InputError } from '../../market/validation/errors.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { loadSolver } from '../../mechanisms/solver/highs.js';
import { GuardedRule } from '../../plugins/guard.js';
import { closeRules, openRule } from '../../plugins/open-rules.js';
import type { RuleSource } from '../../plugins/rule.js';
import { catchStrays } from '../../plugins/strays.js';
import { runBatch, type Batch, type BatchResult, type Job } from './job.js';

/** A job may hold a large market, so its JSON is shared, and a thread reads it only once. */
export interface SharedJob {
  readonly id: string;
  readonly json: SharedArrayBuffer;
}

export interface ThreadTask {
  readonly job: SharedJob;
  readonly sources: readonly RuleSource[];
  readonly batch: Batch;
}

/** An error loses its class on the way out of a thread, so the user's own come back as data. */
export type ThreadAnswer = BatchResult | { readonly inputError: string };

// What a user's rule prints must not mix with the results.
globalThis.console = new Console(process.stderr);

/** It ends the next task, since there may be none under way to tell. */
let stray: InputError | undefined;
catchStrays((error) => {
  // Throwing from here ends the thread, and the pool reports that.
  if (!(error instanceof InputError)) throw error;
  stray ??= error;
});

let latest: { readonly id: string; readonly job: Job } | undefined;

function jobIn({ id, json }: SharedJob): Job {
  if (latest?.id !== id) latest = { id, job: JSON.parse(Buffer.from(json).toString()) as Job };
  return latest.job;
}

/** The job for which each rule's memory of answers was begun. */
const jobs = new WeakMap<GuardedRule, Job>();

/** An audit's calls are saved here as on its own thread, and go back with the last findings. */
function runCounted(job: Job, mechanisms: readonly Mechanism[], batch: Batch): BatchResult {
  const [rule] = mechanisms;
  if (job.kind !== 'audit' || !(rule instanceof GuardedRule)) return runBatch(job, mechanisms, batch);
  if (jobs.get(rule) !== job) rule.setThrifty(repaysThrift(rule, job.plan));
  jobs.set(rule, job);
  const before = rule.calls;
  const result = runBatch(job, mechanisms, batch);
  const last = result.results.at(-1) as Findings | undefined;
  if (last) last.callsElsewhere = rule.calls - before;
  return result;
}

export default async function work(task: ThreadTask): Promise<ThreadAnswer> {
  try {
    const job = jobIn(task.job);
    if (job.kind === 'sweep') await loadSolver();
    const mechanisms = [];
    for (const source of task.sources) mechanisms.push((await openRule(source)).mechanism);
    if (stray) throw stray;
    const result = runCounted(job, mechanisms, task.batch);
    // A rule that broke down may be in any state, so the next job gets a fresh one.
    if (result.fault) closeRules();
    return result;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    stray = undefined;
    closeRules();
    return { inputError: error.message };
  }
}
