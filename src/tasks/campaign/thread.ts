// The entry point of a worker thread.
import { Console } from 'node:console';
import { InputError } from '../../market/validation/errors.js';
import { closeRules } from '../../plugins/open-rules.js';
import type { RuleSource } from '../../plugins/rule.js';
import { catchStrays } from '../../plugins/strays.js';
import { readShared, type Shared } from '../threads.js';
import { runBatch, type Batch, type BatchResult, type Job, type Work } from './job.js';
import { openJob } from './kinds.js';

export interface ThreadTask {
  /** Its JSON, as a queue carries it. */
  readonly job: Shared;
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

let latest: { readonly key: string; readonly work: Work<unknown> } | undefined;

async function workOf({ job, sources }: ThreadTask): Promise<Work<unknown>> {
  const key = JSON.stringify([job.id, sources]);
  if (latest?.key !== key)
    latest = { key, work: await openJob(JSON.parse(readShared(job)) as Job, sources) };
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
