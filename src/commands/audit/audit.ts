import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Conclusion, SearchEnd } from '../../audit/conclusion.js';
import { merge, noFindings, type Findings } from '../../audit/findings.js';
import { runShard, searchOf } from '../../audit/plan.js';
import { isWider } from '../../audit/searches/search.js';
import { InputError } from '../../market/validation/errors.js';
import { GuardedRule, OutOfCalls, inBatch } from '../../plugins/guard.js';
import type { Limits } from '../../plugins/watchdog.js';
import { runCampaign } from '../../tasks/campaign/campaign.js';
import type { CampaignOptions } from '../../tasks/campaign/definition.js';
import { isExact } from '../../verifier/verifier.js';
import { CallBudget } from './calls.js';
import { conclude } from './conclude.js';
import type { Concluding } from './convictions.js';
import type { AuditReport } from './document.js';
import { auditWork } from './job.js';
import { withKindHint } from './kind-hint.js';
import type { PreparedAudit } from './plan.js';
import { auditReport } from './report.js';
import { resumed, upgraded } from './resume.js';
import { aimedAt, findOpenBidders } from './sample.js';
import { runWithin } from './setbacks.js';

// Shrinking after Ctrl-C or the time limit gets this long, since a small witness is worth a moment.
const GRACE_SECONDS = 2;
// Enough for the prover to cover about all markets of up to three bidders and goods.
const PROVER_WORK = 30_000;

export type AuditRun = CampaignOptions<Findings> & Pick<Concluding, 'onWitness' | 'onFault'>;

export async function runAudit(
  prepared: PreparedAudit,
  options: AuditRun = {},
): Promise<AuditReport> {
  const calls = new CallBudget(prepared);
  try {
    return await searchAndConclude(calls, prepared, options);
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

/** A user's verifier and a cap on calls cannot be sent to other threads. */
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

/**
 * A fault in a narrow window of values escapes any sample, but not the prover. So a default audit of
 * a user's module ends with a short proof, if generated markets showed nothing. A lie goes to `findings`.
 */
async function searchNarrowWindows(
  { plan, rule, rules }: PreparedAudit,
  findings: Findings,
  limits: Limits,
): Promise<SearchEnd['cutShortBy']> {
  const { scope, countsRuns } = plan;
  if (!('domain' in scope && countsRuns) || isWider(plan) || rule.source?.kind !== 'module')
    return undefined;
  if (findings.suspects.length > 0 || !isExact(plan.verifier) || rule.mechanism.nondeterministic)
    return undefined;
  const { refuteWithin } = await import('../prove/search.js');
  return runWithin(limits, () => {
    const found = refuteWithin(PROVER_WORK, rule, rules, scope.domain);
    if (found) findings.suspects.push(found);
  });
}

async function searchAndConclude(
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
    const end = { open, findings: noFindings(), seconds: opening, cutShortBy: stoppedEarlyBy };
    return reportOf({ ...prepared, ...end, convictions: [] }, calls, options.signal);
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
      // A batch may run past the shard that settled the search, and then only its calls are counted.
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
  // A signal that came during that synchronous work is handled only on the next turn.
  await nextTurn();
  const report = reportOf(conclusion, calls, options.signal);
  if (earlier && !cutShortBy && report.verdict === 'inconclusive')
    options.onNotice?.('this checkpoint has spent its budget; for a verdict, audit without it');
  return report;
}

/** The same audit, run synchronously on this thread, as `assertTruthful` needs. */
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
  const { plan, time = Infinity } = audit;
  const { mechanism } = audit.rule;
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
