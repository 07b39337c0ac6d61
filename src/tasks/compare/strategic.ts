// For `compare --audit`: where best responses lead under a rule that can be gamed.
import type { Scenario } from '../../market/scenario/scenario.js';
import type { ComparedRule } from '../../report/documents/comparison.js';
import { dynamicsReport } from '../../report/documents/equilibria-report.js';
import type { AuditedRule } from '../audit/plan.js';
import { AUDITS, planEquilibria } from '../equilibria/plan.js';
import { playGame } from '../equilibria/play.js';

export interface StrategicEffort {
  /** Of the default budget, which `budget` (the audit's, in lies) or `time` replaces. */
  readonly share: number;
  readonly budget?: number;
  readonly time?: number;
  readonly signal?: AbortSignal;
}

/** If the audit found no gain, nobody leaves the truth. Undefined if it is interrupted. */
export async function strategicPlay(
  { expectedWelfare, gainers }: Pick<ComparedRule, 'expectedWelfare' | 'gainers'>,
  scenario: Scenario,
  rule: AuditedRule,
  { share, budget, time, signal }: StrategicEffort,
): Promise<ComparedRule['strategic']> {
  if (!gainers)
    return { welfare: expectedWelfare.value, liars: 0, converged: true, stoppedBy: 'equilibrium' };
  const whole = planEquilibria(scenario, rule, { budget: budget && AUDITS * budget, time });
  const scale = budget === undefined ? share : 1;
  const plan = { ...whole, budget: whole.budget * scale, effort: whole.effort * scale };
  const game = await playGame(plan, 'asked', { signal });
  const { welfare, liars, converged, stoppedBy } = dynamicsReport(game, plan.market);
  return stoppedBy === 'interrupt' ? undefined : { welfare, liars, converged, stoppedBy };
}
