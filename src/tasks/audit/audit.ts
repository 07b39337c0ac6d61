import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Conclusion } from '../../audit/conclusion.js';
import { merge, noFindings, type Findings } from '../../audit/findings.js';
import { runShard, searchOf } from '../../audit/plan.js';
import { inBatch } from '../../plugins/guard.js';
import { auditReport } from '../../report/documents/audit-report.js';
import type { AuditReport } from '../../report/documents/audit.js';
import { runCampaign } from '../campaign/campaign.js';
import type { CampaignOptions } from '../campaign/definition.js';
import { conclude } from './conclude.js';
import type { Concluding } from './convictions.js';
import { searchNarrowWindows } from './narrow-windows.js';
import type { PreparedAudit } from './plan.js';
import { resumed, upgradeFindings } from './resume.js';

// Shrinking after Ctrl-C or the time limit gets this long, since a small witness is worth a moment.
const GRACE_SECONDS = 2;

export type AuditRun = CampaignOptions<Findings> & Pick<Concluding, 'onWitness'>;

export async function runAudit(
  prepared: PreparedAudit,
  options: AuditRun = {},
): Promise<AuditReport> {
  const audit = resumed(prepared, options.checkpoint);
  const { plan, rule, time } = audit;
  const search = searchOf(plan);
  const start = performance.now();
  const { state, seconds, cutShortBy } = await runCampaign<Findings, Findings>(
    {
      job: { kind: 'audit', plan },
      rules: [rule],
      shards: search.shardCount,
      start: noFindings(),
      upgrade: (findings) => upgradeFindings(findings, audit),
      merge,
      isSettled: (findings) => search.isSettled(findings),
    },
    { ...options, time },
  );
  const left = cutShortBy ? 0 : time && time - (performance.now() - start) / 1000;
  const milliseconds = left === undefined ? undefined : (Math.max(0, left) + GRACE_SECONDS) * 1000;
  const { interruptible, onWitness } = options;
  const limits = { milliseconds, interruptible, onWitness };
  const end = {
    findings: state,
    seconds,
    cutShortBy: cutShortBy ?? (await searchNarrowWindows(audit, state, limits)),
  };
  const conclusion = conclude(audit, end, limits);
  // A signal that came during all that is heard only on the next turn.
  await nextTurn();
  return auditReport(
    options.signal?.aborted ? { ...conclusion, cutShortBy: 'interrupt' } : conclusion,
  );
}

/** The same result with no event loop, for a test's one line. */
export function runAuditNow(audit: PreparedAudit): AuditReport {
  return auditReport(concludeNow(audit));
}

export function concludeNow(audit: PreparedAudit): Conclusion {
  const {
    plan,
    rule: { mechanism },
    time = Infinity,
  } = audit;
  const [findings, search, start] = [noFindings(), searchOf(plan), performance.now()];
  const elapsed = (): number => (performance.now() - start) / 1000;
  let cutShortBy: 'time' | undefined;
  for (
    let shard = 0;
    shard < search.shardCount && !search.isSettled(findings) && !cutShortBy;
    shard++
  ) {
    if (elapsed() > time) cutShortBy = 'time';
    else
      merge(
        findings,
        inBatch(mechanism, () => runShard(plan, shard, mechanism)),
      );
  }
  return conclude(audit, { findings, seconds: elapsed(), cutShortBy });
}
