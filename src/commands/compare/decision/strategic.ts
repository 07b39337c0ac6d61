// For `compare --audit`: where best responses lead under a rule that can be gamed.
import type { Scenario } from '../../../market/scenario/scenario.js';
import type { AuditReport } from '../../audit/document.js';
import type { AuditedRule } from '../../audit/plan.js';
import { AUDITS, planEquilibria } from '../../equilibria/plan.js';
import { playGame } from '../../equilibria/play.js';
import type { ComparedRule } from '../document.js';

export interface StrategicEffort {
  /** Of the default budget, which `budget` (the audit's, in lies) or `time` replaces. */
  readonly share: number;
  readonly budget?: number;
  readonly time?: number;
  readonly signal?: AbortSignal;
}

/** Where the audit found no gain, nobody whom it tried leaves the truth; where it tried too few, nothing is known. */
export async function strategicPlay(
  { expectedWelfare }: ComparedRule,
  { verdict, gainers, estimatedGainers }: AuditReport,
  scenario: Scenario,
  rule: AuditedRule,
  { share, budget, time, signal }: StrategicEffort,
): Promise<ComparedRule['strategic']> {
  if (verdict === 'inconclusive') return undefined;
  if (!gainers) {
    const converged = !estimatedGainers;
    const stoppedBy = converged ? 'equilibrium' : 'budget';
    return { welfare: expectedWelfare.value, liars: 0, converged, stoppedBy };
  }
  const whole = planEquilibria(scenario, rule, { budget: budget && AUDITS * budget, time });
  // A budget that cannot give everybody a turn shows little, so it is not worth spending in full.
  const isHopeless = whole.budget * share < scenario.bidders.length;
  const scale = budget === undefined ? share / (isHopeless ? 8 : 1) : 1;
  const plan = { ...whole, budget: whole.budget * scale, effort: whole.effort * scale };
  const { result } = await playGame(plan, 'asked', { signal });
  const { welfare, liars, turns, converged, stoppedBy } = result;
  // The audit has shown that the truth is no place of rest, even if this shorter search saw no gain.
  return converged && liars === 0
    ? { welfare, liars, turns, converged: false, stoppedBy: 'budget' }
    : { welfare, liars, turns, converged, stoppedBy };
}
