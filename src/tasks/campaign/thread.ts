// The entry point of a worker thread.
import { Console } from 'node:console';
import { InputError } from '../../market/errors.js';
import { loadSolver } from '../../mechanisms/solver/highs.js';
import { loadRule, type Rule, type RuleSource } from '../../plugins/rule.js';
import { runBatch, type Batch, type BatchResult, type Job } from './job.js';

export interface ThreadTask {
  readonly job: Job;
  readonly sources: readonly RuleSource[];
  readonly batch: Batch;
}

/** An error loses its class on the way out of a thread, so the user's own come back as data. */
export type ThreadAnswer = BatchResult | { readonly inputError: string };

// What a user's rule prints must not mix with the results.
globalThis.console = new Console(process.stderr);

const loaded = new Map<string, Rule>();

async function ruleFor(source: RuleSource): Promise<Rule> {
  const key = JSON.stringify(source);
  if (!loaded.has(key)) loaded.set(key, await loadRule(source));
  return loaded.get(key)!;
}

export default async function work({ job, sources, batch }: ThreadTask): Promise<ThreadAnswer> {
  try {
    if (job.kind === 'sweep') await loadSolver();
    const mechanisms = [];
    for (const source of sources) mechanisms.push((await ruleFor(source)).mechanism);
    const result = runBatch(job, mechanisms, batch);
    if (result.fault) {
      // A rule that broke down may be in any state, so the next job gets a fresh one.
      for (const rule of loaded.values()) rule.close();
      loaded.clear();
    }
    return result;
  } catch (error) {
    if (error instanceof InputError) return { inputError: error.message };
    throw error;
  }
}
