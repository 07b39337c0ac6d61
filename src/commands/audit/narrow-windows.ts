// A fault in a narrow window of values escapes any sample, but not the prover.
import type { SearchEnd } from '../../audit/conclusion.js';
import type { Findings } from '../../audit/findings.js';
import { isWider } from '../../audit/searches/search.js';
import { Interrupted, supervise, type Limits } from '../../plugins/watchdog.js';
import { isExact } from '../../verifier/verifier.js';
import type { PreparedAudit } from './plan.js';

// About all markets of up to three bidders and goods.
const WORK = 30_000;

/**
 * The last step of a default audit of a user's module, if its generated markets showed nothing.
 * It adds a lie that pays to `findings`, if it finds one, and says whether it was interrupted.
 */
export async function searchNarrowWindows(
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
  try {
    const found = supervise(() => refuteWithin(WORK, rule, rules, scope.domain), limits);
    if (found) findings.suspects.push(found);
  } catch (error) {
    if (error instanceof Interrupted) return 'interrupt';
    throw error;
  }
}
