// An audit's shards, as a campaign runs them.
import { noFindings, type Findings } from '../../audit/findings.js';
import { runShard, searchOf } from '../../audit/plan.js';
import type { AuditPlan } from '../../audit/searches/search.js';
import { kindFor } from '../../kinds/registry.js';
import { Random } from '../../market/chance/random.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { GuardedRule, inBatch } from '../../plugins/guard.js';
import type { RuleSource } from '../../plugins/rule.js';
import { liesIn, truthIn } from '../../tasks/campaign/answers.js';
import { mechanismsOf, type Work } from '../../tasks/campaign/job.js';
import { hasMemory, someMarketIn } from '../../tasks/setup/memory.js';
import { mayBlock } from '../../tasks/setup/rules.js';
import { isWorthCaching } from './calls.js';

export function auditWork(plan: AuditPlan, mechanism: Mechanism): Work<Findings> {
  const { scope, seed } = plan;
  return {
    mayBlock: mayBlock(mechanism),
    runShard: (shard, onPartial) =>
      inBatch(mechanism, () => {
        // A worker's process has not shown its memory yet.
        if (plan.rounds) hasMemory(mechanism, () => someMarketIn(scope));
        const partial = noFindings();
        onPartial?.(partial);
        return runShard(plan, shard, mechanism, partial);
      }),
    isSettled: (findings) => searchOf(plan).isSettled(findings),
    market: 'market' in scope ? scope.market : undefined,
    question(number) {
      if ('market' in scope) return liesIn(scope.market, seed, number);
      const [{ domain }, random] = [scope, new Random(seed, 'answers', number)];
      return truthIn(
        kindFor(domain).drawMarket({ domain, reach: 1, mayRepeat: true, random }).market,
      );
    },
  };
}

/** A worker caches answers as the audit's own thread does, and reports its calls in the findings. */
export async function openJob(
  plan: AuditPlan,
  sources: readonly RuleSource[],
): Promise<Work<Findings>> {
  const [rule] = await mechanismsOf(sources);
  const work = auditWork(plan, rule!);
  if (!(rule instanceof GuardedRule)) return work;
  rule.setThrifty(isWorthCaching(rule, plan));
  return {
    ...work,
    runShard(shard) {
      const before = rule.calls;
      return Object.assign(work.runShard(shard), { callsElsewhere: rule.calls - before });
    },
  };
}
