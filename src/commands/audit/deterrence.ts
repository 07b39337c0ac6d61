// Gathers the lies that a policy has to stop, and judges each afresh.
import { deterrenceOf, type Deterrence } from '../../audit/deterrence.js';
import { merge, noFindings, type Findings, type Suspect } from '../../audit/findings.js';
import type { Judgement } from '../../audit/judge.js';
import { openBiddersIn } from '../../audit/open-bidders.js';
import { runShard, searchOf } from '../../audit/plan.js';
import { isWider, type AuditPlan } from '../../audit/searches/search.js';
import { hasPolicy } from '../../audit/temptations.js';
import { inBatch } from '../../plugins/guard.js';
import { judged } from './convictions.js';
import type { PreparedAudit } from './plan.js';

const LIES_EACH = 400;

/** The search of generated markets stops at one lie, so the witness's market gets a short audit. */
function temptationsAround({ market, draws }: Judgement, audit: PreparedAudit): Suspect[] {
  const { verifier, notion, seed } = audit.plan;
  const { mechanism } = audit.rule;
  const budget = Math.min(audit.shrinkRuns, LIES_EACH * market.bids.length);
  const scope = { market, pinned: draws };
  const short: AuditPlan = { scope, verifier, notion, seed, budget, countsRuns: true };
  const open = inBatch(mechanism, () => openBiddersIn(short, market, mechanism));
  const plan = { ...short, sample: { open } };
  const findings = noFindings();
  for (let shard = 0; shard < searchOf(plan).shardCount; shard++) {
    const found = inBatch(mechanism, () => runShard(plan, shard, mechanism));
    merge(findings, found);
  }
  return (findings.temptations ?? []).map((suspect) => ({ ...suspect, market }));
}

export function deterrenceIn(
  audit: PreparedAudit,
  { temptations = [] }: Findings,
  convictions: readonly Judgement[],
): Deterrence | undefined {
  const { scope, verifier } = audit.plan;
  if (!hasPolicy(verifier) || isWider(audit.plan)) return undefined;
  const [witness] = convictions;
  const suspects =
    'market' in scope ? temptations : witness ? temptationsAround(witness, audit) : [];
  const tempting = suspects.map((suspect) => judged(suspect, audit, 'deterrence'));
  // The convictions are shrunk, so of lies that are equally hard to deter, they are the ones to show.
  return deterrenceOf([...convictions, ...tempting], verifier);
}
