// Every kind of job. A thread loads only the one that it is given.
import type { RuleSource } from '../../plugins/rule.js';
import type { Job, Work } from './job.js';

interface JobModule {
  /** `sources` are the campaign's rules, and then its other modules. */
  openJob(plan: never, sources: readonly RuleSource[]): Promise<Work<unknown>>;
}

const KINDS: Readonly<Record<string, () => Promise<JobModule>>> = {
  audit: () => import('../../commands/audit/job.js'),
  sweep: () => import('../../commands/compare/sweep-plan.js'),
  tournament: () => import('../../commands/tournament/job.js'),
};

export async function openJob(
  { kind, plan }: Job,
  sources: readonly RuleSource[],
): Promise<Work<unknown>> {
  return (await KINDS[kind]!()).openJob(plan as never, sources);
}
