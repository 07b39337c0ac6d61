import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Conclusion, SearchEnd } from '../../audit/conclusion.js';
import { merge, noFindings, type Findings } from '../../audit/findings.js';
import { runShard, searchOf } from '../../audit/plan.js';
import { InputError } from '../../market/validation/errors.js';
import { GuardedRule, OutOfCalls, inBatch } from '../../plugins/guard.js';
import { Interrupted, TimedOut, supervise } from '../../plugins/watchdog.js';
import { runCampaign } from '../../tasks/campaign/campaign.js';
import type { CampaignOptions } from '../../tasks/campaign/definition.js';
import { CallBudget } from './calls.js';
import { conclude } from './conclude.js';
import type { Concluding } from './convictions.js';
import type { AuditReport } from './document.js';
import { auditWork } from './job.js';
import { withKindHint } from './kind-hint.js';
import { searchNarrowWindows } from './narrow-windows.js';
import { onceHeard } from './over-rounds.js';
import type { PreparedAudit } from './plan.js';
import { auditReport } from './report.js';
import { resumed, upgraded } from './resume.js';
import { aimedAt, openBiddersOf } from './sample.js';

// Shrinking after Ctrl-C or the time limit gets this long, since a small witness is worth a moment.
const GRACE_SECONDS = 2;

export type AuditRun = CampaignOptions<Findings> & Pick<Concluding, 'onWitness' | 'onFault'>;

/** Undefined in generated markets. If the rule gives no answer in time, everybody counts as open. */
function findOpenBidders(
  asked: PreparedAudit,
  { interruptible, checkpoint }: AuditRun = {},
): Pick<SearchEnd, 'open' | 'cutShortBy'> & { readonly prepared: PreparedAudit } {
  let audit = asked;
  // A rule's own chance would rule out other bidders in the next sitting.
  const asksRule = checkpoint === undefined || !asked.rule.mechanism.nondeterministic;
  const limits = { milliseconds: audit.time && audit.time * 1000, interruptible };
  try {
    return {
      open: supervise(() => openBiddersOf((audit = onceHeard(asked)), asksRule), limits),
      prepared: audit,
    };
  } catch (error) {
    if (!(error instanceof TimedOut || error instanceof Interrupted)) throw error;
    const cutShortBy = error instanceof TimedOut ? 'time' : 'interrupt';
    return { open: openBiddersOf(audit, false), cutShortBy, prepared: audit };
  }
}

export async function runAudit(
  prepared: PreparedAudit,
  options: AuditRun = {},
): Promise<AuditReport> {
  const calls = new CallBudget(prepared);
  try {
    return await runWithin(calls, prepared, options);
  } catch (error) {
    throw withKindHint(error, prepared);
  } finally {
    calls.close();
  }
}

/** Running out of calls stops work as Ctrl-C does. */
function reportOf(conclusion: Conclusion, calls: CallBudget, signal?: AbortSignal): AuditReport {
  const { findings } = conclusion;
  const cutShortBy = signal?.aborted
    ? 'interrupt'
    : calls.wasExceeded
      ? 'calls'
      : conclusion.cutShortBy;
  const callsMade =
    calls.used === undefined ? undefined : calls.used + (findings.callsElsewhere ?? 0);
  return auditReport({ ...conclusion, cutShortBy, callsMade });
}

/** A user's policy and a cap on calls cannot travel with a plan. */
function workersFor(
  { rule: { mechanism }, plan, calls }: PreparedAudit,
  { workers, queue }: AuditRun,
): number | undefined {
  const local = plan.verifier.policy ? 'a verifier of your own' : calls && '--calls';
  if (local && queue) throw new InputError(`--queue cannot go with ${local}`);
  // A second process would know none of the first one's answers, and might not even share its order.
  const isOneProcess =
    'market' in plan.scope && mechanism instanceof GuardedRule && mechanism.isProcess;
  return local ? 1 : (workers ?? (isOneProcess ? 1 : undefined));
}

async function runWithin(
  calls: CallBudget,
  asked: PreparedAudit,
  options: AuditRun,
): Promise<AuditReport> {
  const start = performance.now();
  const elapsed = (): number => (performance.now() - start) / 1000;
  const { checkpoint, interruptible, onWitness, onFault = () => {} } = options;
  const workers = workersFor(asked, options);
  const { prepared, open, cutShortBy: stoppedEarlyBy } = findOpenBidders(asked, options);
  const opening = elapsed();
  if (stoppedEarlyBy) {
    const nothing = { findings: noFindings(), convictions: [], seconds: opening };
    return reportOf(
      { ...prepared, ...nothing, open, cutShortBy: stoppedEarlyBy },
      calls,
      options.signal,
    );
  }
  const earlier = resumed(prepared, checkpoint);
  const audit = earlier ?? aimedAt(open, prepared);
  const { plan, rule, time } = audit;
  const search = searchOf(plan);
  calls.startSearch(plan.notion === 'expectation');
  const { state, seconds, cutShortBy } = await runCampaign<Findings, Findings>(
    {
      job: { kind: 'audit', plan },
      work: auditWork(plan, rule.mechanism),
      rules: [rule],
      shards: search.shardCount,
      start: noFindings(),
      upgrade: (progress, version) => upgraded(audit, progress, version, options.onNotice),
      // A batch may run past the shard that settled the search, and only its calls may show.
      merge(findings, shard) {
        const { callsElsewhere } = shard;
        merge(findings, search.isSettled(findings) ? { ...noFindings(), callsElsewhere } : shard);
      },
      isSettled: (findings) => search.isSettled(findings),
    },
    { ...options, workers, time: time && Math.max(Number.MIN_VALUE, time - opening) },
  );
  calls.startConcluding();
  const left = cutShortBy && !calls.wasExceeded ? 0 : time && time - elapsed();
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
  const report = reportOf(conclusion, calls, options.signal);
  if (earlier && !cutShortBy && report.verdict === 'inconclusive')
    options.onNotice?.('this checkpoint has spent its budget; for a verdict, audit without it');
  return report;
}

/** The same result with no event loop, for a test's one line. */
export function runAuditNow(audit: PreparedAudit): AuditReport {
  const calls = new CallBudget(audit);
  try {
    return reportOf(concludeNow(audit, calls), calls);
  } catch (error) {
    throw withKindHint(error, audit);
  } finally {
    calls.close();
  }
}

export function concludeNow(
  asked: PreparedAudit,
  calls?: CallBudget,
  onFault?: Concluding['onFault'],
): Conclusion {
  const start = performance.now();
  const { prepared, open, cutShortBy: stoppedEarlyBy } = findOpenBidders(asked);
  const audit = aimedAt(open, prepared);
  const {
    plan,
    rule: { mechanism },
    time = Infinity,
  } = audit;
  const [findings, search] = [noFindings(), searchOf(plan)];
  const elapsed = (): number => (performance.now() - start) / 1000;
  let cutShortBy = stoppedEarlyBy;
  calls?.startSearch(plan.notion === 'expectation');
  for (
    let shard = 0;
    shard < search.shardCount && !search.isSettled(findings) && !cutShortBy;
    shard++
  ) {
    let found = noFindings();
    try {
      if (elapsed() > time) cutShortBy = 'time';
      else inBatch(mechanism, () => runShard(plan, shard, mechanism, (found = noFindings())));
    } catch (error) {
      if (!(error instanceof OutOfCalls)) throw error;
      cutShortBy = 'calls';
    }
    merge(findings, found);
  }
  calls?.startConcluding();
  return conclude(audit, { open, findings, seconds: elapsed(), cutShortBy }, { onFault });
}
