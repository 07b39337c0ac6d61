import { merge, noFindings, type Findings } from '../../audit/findings.js';
import { isSettled, shardCount } from '../../audit/plan.js';
import { RuleFault } from '../../plugins/fault.js';
import type { AuditResult } from '../../report/documents/audit.js';
import { runCampaign, type CampaignOptions } from '../campaign/campaign.js';
import { runBatch } from '../campaign/job.js';
import { conclude } from './conclude.js';
import type { PreparedAudit } from './plan.js';

// Shrinking after Ctrl-C or the time limit gets this long, since a small witness is worth a moment.
const GRACE_SECONDS = 2;

export async function runAudit(
  audit: PreparedAudit,
  options: CampaignOptions<Findings> = {},
): Promise<AuditResult> {
  const { plan, rule, time } = audit;
  const start = performance.now();
  const { state, seconds, cutShortBy } = await runCampaign<Findings, Findings>(
    {
      job: { kind: 'audit', plan },
      rules: [rule],
      shards: shardCount(plan),
      start: noFindings(),
      merge,
      isSettled: (findings) => isSettled(plan, findings),
    },
    { ...options, time },
  );
  const left = cutShortBy ? 0 : time && time - (performance.now() - start) / 1000;
  const milliseconds = left === undefined ? undefined : (Math.max(0, left) + GRACE_SECONDS) * 1000;
  return conclude(
    audit,
    { findings: state, seconds, cutShortBy },
    { milliseconds, interruptible: options.interruptible },
  );
}

/** The same result with no event loop, for a test's one line. */
export function runAuditNow(audit: PreparedAudit): AuditResult {
  const { plan, rule, time = Infinity } = audit;
  const [findings, shards, start] = [noFindings(), shardCount(plan), performance.now()];
  const elapsed = (): number => (performance.now() - start) / 1000;
  for (let from = 0; from < shards && !isSettled(plan, findings); from++) {
    if (elapsed() > time)
      return conclude(audit, { findings, seconds: elapsed(), cutShortBy: 'time' });
    const { results, fault } = runBatch({ kind: 'audit', plan }, [rule.mechanism], {
      from,
      count: 1,
    });
    if (fault) throw new RuleFault(fault);
    merge(findings, results[0] as Findings);
  }
  return conclude(audit, { findings, seconds: elapsed() });
}
