// Calls of a user's rule may be slow. This counts them, caches their answers, and keeps to `--calls`.
import type { AuditPlan } from '../../audit/searches/search.js';
import { GuardedRule } from '../../plugins/guard.js';
import type { PreparedAudit } from './plan.js';

// For asking the witness's truth and lie again, since a rule with chance of its own would differ.
const WITNESS_CALLS = 2;

/** Generated markets seldom repeat, and a module may answer faster than a cache could. */
export function isWorthCaching(rule: GuardedRule, { scope }: AuditPlan): boolean {
  return rule.isProcess || 'market' in scope;
}

export class CallBudget {
  private readonly rule: GuardedRule | undefined;
  private readonly before: number;
  private readonly cap: number;

  constructor({ rule: { mechanism }, plan, calls = Infinity }: PreparedAudit) {
    this.rule = mechanism instanceof GuardedRule ? mechanism : undefined;
    [this.before, this.cap] = [this.rule?.calls ?? 0, calls];
    this.rule?.setThrifty(isWorthCaching(this.rule, plan) || calls < Infinity);
    this.allow(calls);
  }

  /** Undefined for a built-in rule. */
  get used(): number | undefined {
    return this.rule && this.rule.calls - this.before;
  }

  get wasExceeded(): boolean {
    return this.rule?.wasRefusedACall ?? false;
  }

  /** A sampled gain costs as much to confirm as it did to find. */
  startSearch(isSampled: boolean): void {
    const { cap, rule } = this;
    this.allow(isSampled && rule?.usesCoins ? cap / 2 : Math.max(cap / 2, cap - WITNESS_CALLS));
  }

  startConcluding(): void {
    this.allow(this.cap);
  }

  close(): void {
    this.rule?.setThrifty(false);
    this.allow(Infinity);
  }

  private allow(calls: number): void {
    if (this.rule) this.rule.mostCalls = this.before + Math.ceil(calls);
  }
}
