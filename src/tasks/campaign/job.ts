// The work of a campaign, as data that any thread or machine can carry out.
import { noFindings, type Findings } from '../../audit/findings.js';
import { runShard, searchOf } from '../../audit/plan.js';
import type { AuditPlan } from '../../audit/searches/search.js';
import { runSweepShard, type SweepPlan } from '../../commands/compare/sweep-plan.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { RuleFault, type FaultReport } from '../../plugins/fault.js';
import { inBatch, recheck } from '../../plugins/guard.js';

export type Job =
  | { readonly kind: 'audit'; readonly plan: AuditPlan }
  | { readonly kind: 'sweep'; readonly plan: SweepPlan };

/** Consecutive shards. How they are grouped never shows in a result. */
export interface Batch {
  readonly from: number;
  readonly count: number;
}

export interface BatchResult {
  /** One for each shard; fewer if one of them settled the campaign or met a fault. */
  readonly results: readonly unknown[];
  /** It happened in the shard after the last result. */
  readonly fault?: FaultReport;
  /** Its last shard ends the campaign. */
  readonly settled: boolean;
  readonly seconds: number;
}

/** Runs batches somewhere else. */
export interface Executor {
  /** How many batches it can usefully hold at once. */
  readonly width: number;
  /** About how long a batch should take, to be worth sending. */
  readonly batchSeconds: number;
  run(batch: Batch): Promise<BatchResult>;
  close(): Promise<void>;
}

/** `onShard` sees an audit shard's findings while they are still being filled in. */
export function runBatch(
  job: Job,
  mechanisms: readonly Mechanism[],
  { from, count }: Batch,
  onShard?: (partial: Findings) => void,
): BatchResult {
  const start = performance.now();
  const results: unknown[] = [];
  let settled = false;
  const finish = (fault?: FaultReport): BatchResult => ({
    results,
    fault,
    settled,
    seconds: (performance.now() - start) / 1000,
  });
  try {
    for (let shard = from; shard < from + count && !settled; shard++) {
      if (job.kind === 'sweep') {
        const result = runSweepShard(job.plan, shard, mechanisms);
        const isLast = shard === job.plan.seeds * job.plan.generators.length - 1;
        for (const mechanism of mechanisms) recheck(mechanism, isLast ? 'all' : 'one');
        results.push(result);
        continue;
      }
      const mechanism = mechanisms[0]!;
      const findings = inBatch(mechanism, () => {
        const partial = noFindings();
        onShard?.(partial);
        return runShard(job.plan, shard, mechanism, partial);
      });
      results.push(findings);
      settled = searchOf(job.plan).isSettled(findings);
    }
    return finish();
  } catch (error) {
    if (error instanceof RuleFault) return finish(error.report);
    throw error;
  }
}
