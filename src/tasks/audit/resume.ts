import type { Findings, Suspect } from '../../audit/findings.js';
import { defaultBudget } from '../../audit/plan.js';
import type { AuditPlan } from '../../audit/searches/search.js';
import type { Misreport } from '../../market/model/deviation.js';
import { isCheckpointOf } from '../campaign/checkpoint.js';
import { judged } from './convictions.js';
import type { PreparedAudit } from './plan.js';

/** The default budget of 0.1.0 for a rule that calls the solver, in a market that it cannot search. */
const RELEASED_SOLVER_SLOWNESS = 200;

/** A checkpoint that 0.1.0 began carries on with the budget and the shards that it began with. */
export function resumed(audit: PreparedAudit, checkpoint: string | undefined): PreparedAudit {
  if (checkpoint === undefined) return audit;
  const { scope, budget, countsRuns } = audit.plan;
  const budgets = countsRuns ? [budget, defaultBudget(scope, RELEASED_SOLVER_SLOWNESS)] : [budget];
  const plan = budgets
    .map((each): AuditPlan => ({
      ...audit.plan,
      budget: each,
      goesBeyond: undefined,
      passesGrow: undefined,
    }))
    .find((each) => isCheckpointOf(checkpoint, each));
  return plan ? { ...audit, plan } : audit;
}

/** Version 1 knew only lone liars, and called its suspects leads. */
type Lead = Misreport & Omit<Suspect, 'members'>;

/** A lie that rested on how the solver broke a tie may no longer pay, and is then dropped. */
export function upgradeFindings(
  findings: Findings & { leads?: Lead[]; temptation?: Lead },
  audit: PreparedAudit,
): void {
  const { leads = [], temptation } = findings;
  const suspectOf = ({ bidder, lie, ...rest }: Lead): Suspect => ({
    ...rest,
    members: [{ bidder, lie }],
  });
  findings.suspects = leads
    .map(suspectOf)
    .map((suspect) => ({ ...suspect, gain: judged(suspect, audit, 'upgrade').gain }))
    .filter(({ gain }) => gain > 0);
  findings.temptations = temptation && [suspectOf(temptation)];
  delete findings.leads;
  delete findings.temptation;
}
