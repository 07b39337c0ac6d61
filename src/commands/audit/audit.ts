import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Conclusion, SearchEnd } from '../../audit/conclusion.js';
import { merge, noFindings, type Findings } from '../../audit/findings.js';
import { runShard, searchOf } from '../../audit/plan.js';
import { InputError } from '../../market/validation/errors.js';
import { inBatch } from '../../plugins/guard.js';
import { Interrupted, TimedOut, supervise } from '../../plugins/watchdog.js';
import { runCampaign } from '../../tasks/campaign/campaign.js';
import type { CampaignOptions } from '../../tasks/campaign/definition.js';
import { conclude } from './conclude.js';
import type { Concluding } from './convictions.js';
import type { AuditReport } from './document.js';
import { searchNarrowWindows } from './narrow-windows.js';
import type { PreparedAudit } from './plan.js';
import { auditReport } from './report.js';
import { resumed, upgraded } from './resume.js';
import { aimedAt, openBiddersOf } from './sample.js';

// Shrinking after Ctrl-C or the time limit gets this long, since a small witness is worth a moment.
const GRACE_SECONDS = 2;

export type AuditRun = CampaignOptions<Findings> & Pick<Concluding, 'onWitness' | 'onFault'>;

/** Undefined in generated markets. If the rule gives no answer in time, everybody counts as open. */
function findOpenBidders(
  audit: PreparedAudit,
  interruptible?: boolean,
): Pick<SearchEnd, 'open' | 'cutShortBy'> {
  const limits = { milliseconds: audit.time && audit.time * 1000, interruptible };
  try {
    return { open: supervise(() => openBiddersOf(audit), limits) };
  } catch (error) {
    if (!(error instanceof TimedOut || error instanceof Interrupted)) throw error;
    const cutShortBy = error instanceof TimedOut ? 'time' : 'interrupt';
    return { open: openBiddersOf(audit, false), cutShortBy };
  }
}

export async function runAudit(
  prepared: PreparedAudit,
  options: AuditRun = {},
): Promise<AuditReport> {
  const start = performance.now();
  const elapsed = (): number => (performance.now() - start) / 1000;
  const { checkpoint, interruptible, onWitness, onFault = () => {} } = options;
  // A plan travels as data, which a user's policy is not.
  const { policy } = prepared.rules.verifier;
  if (policy && options.queue)
    throw new InputError('--queue cannot go with a verifier of your own');
  const workers = policy ? 1 : options.workers;
  const { open, cutShortBy: stoppedEarlyBy } = findOpenBidders(prepared, interruptible);
  const opening = elapsed();
  if (stoppedEarlyBy) {
    const nothing = { findings: noFindings(), convictions: [], seconds: opening };
    return auditReport({ ...prepared, ...nothing, open, cutShortBy: stoppedEarlyBy });
  }
  const earlier = resumed(prepared, checkpoint);
  const audit = earlier ?? aimedAt(open, prepared);
  const { plan, rule, time } = audit;
  const search = searchOf(plan);
  const { state, seconds, cutShortBy } = await runCampaign<Findings, Findings>(
    {
      job: { kind: 'audit', plan },
      rules: [rule],
      shards: search.shardCount,
      start: noFindings(),
      upgrade: (progress, version) => upgraded(audit, progress, version, options.onNotice),
      // A batch may run past the shard that settled the search, and that must not show.
      merge: (findings, shard) => search.isSettled(findings) || merge(findings, shard),
      isSettled: (findings) => search.isSettled(findings),
    },
    { ...options, workers, time: time && Math.max(Number.MIN_VALUE, time - opening) },
  );
  const left = cutShortBy ? 0 : time && time - elapsed();
  const milliseconds = left === undefined ? undefined : (Math.max(0, left) + GRACE_SECONDS) * 1000;
  const limits = { milliseconds, interruptible, onWitness, onFault };
  const end = {
    open,
    findings: state,
    seconds: opening + seconds,
    cutShortBy: cutShortBy ?? (await searchNarrowWindows(audit, state, limits)),
  };
  const conclusion = conclude(audit, end, limits);
  // A signal that came during all that is heard only on the next turn.
  await nextTurn();
  const report = auditReport(
    options.signal?.aborted ? { ...conclusion, cutShortBy: 'interrupt' } : conclusion,
  );
  if (earlier && !cutShortBy && report.verdict === 'inconclusive')
    options.onNotice?.('this checkpoint has spent its budget; for a verdict, audit without it');
  return report;
}

/** The same result with no event loop, for a test's one line. */
export function runAuditNow(audit: PreparedAudit): AuditReport {
  return auditReport(concludeNow(audit));
}

export function concludeNow(prepared: PreparedAudit): Conclusion {
  const start = performance.now();
  const open = openBiddersOf(prepared);
  const audit = aimedAt(open, prepared);
  const {
    plan,
    rule: { mechanism },
    time = Infinity,
  } = audit;
  const [findings, search] = [noFindings(), searchOf(plan)];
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
  return conclude(audit, { open, findings, seconds: elapsed(), cutShortBy });
}
