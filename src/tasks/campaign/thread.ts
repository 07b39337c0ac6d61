// The entry point of a worker thread.
import { Console } from 'node:console';
import { InputError } from '../../market/validation/errors.js';
import { closeRules } from '../../plugins/open-rules.js';
import type { RuleSource } from '../../plugins/rule.js';
import { catchStrays } from '../../plugins/strays.js';
import { readShared, type Shared } from '../threads.js';
import { runBatch, type Batch, type BatchResult, type Job, type Work } from './job.js';

export interface ThreadTask {
  /** Its JSON, as a queue carries it. */
  readonly job: Shared;
  readonly sources: readonly RuleSource[];
  readonly batch: Batch;
}

/** An error loses its class on the way out of a thread, so the user's own come back as data. */
export type ThreadAnswer = BatchResult | { readonly inputError: string };

interface JobModule {
  /** `sources` are the campaign's rules, and then its other modules. */
  openJob(plan: never, sources: readonly RuleSource[]): Promise<Work<unknown>>;
}

/** Every kind of job. A thread loads only the one that it is given. */
const KINDS: Readonly<Record<string, () => Promise<JobModule>>> = {
  audit: () => import('../../commands/audit/job.js'),
  sweep: () => import('../../commands/compare/sweep-plan.js'),
  tournament: () => import('../../commands/tournament/job.js'),
};

// What a user's rule prints must not mix with the results.
globalThis.console = new Console(process.stderr);

/** An error of the user's code outside any call. It fails the next task, since none may be under way. */
let stray: InputError | undefined;
catchStrays((error) => {
  // Throwing from here ends the thread, and the pool reports that.
  if (!(error instanceof InputError)) throw error;
  stray ??= error;
});

let latest: { readonly key: string; readonly work: Work<unknown> } | undefined;

async function workOf({ job, sources }: ThreadTask): Promise<Work<unknown>> {
  const key = JSON.stringify([job.id, sources]);
  if (latest?.key !== key) {
    const { kind, plan } = JSON.parse(readShared(job)) as Job;
    const module = await KINDS[kind]!();
    latest = { key, work: await module.openJob(plan as never, sources) };
  }
  return latest.work;
}

/** A rule that broke down may be in any state, so the next task gets a fresh one. */
function startAfresh(): void {
  [latest, stray] = [undefined, undefined];
  closeRules();
}

export default async function work(task: ThreadTask): Promise<ThreadAnswer> {
  try {
    const opened = await workOf(task);
    if (stray) throw stray;
    const result = runBatch(opened, task.batch);
    if (result.fault) startAfresh();
    return result;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    startAfresh();
    return { inputError: error.message };
  }
}
