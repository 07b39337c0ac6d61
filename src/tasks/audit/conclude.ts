// From what the shards found to what is shown: judge afresh, shrink, replay.
import type { Conclusion, SearchEnd } from '../../audit/conclusion.js';
import { deterrenceOf } from '../../audit/deterrence.js';
import { convictionsOf, gameFor, judged, type Concluding } from './convictions.js';
import type { PreparedAudit } from './plan.js';
import { replay } from './replay.js';
import { restsOnTie } from './ties.js';

export function conclude(
  audit: PreparedAudit,
  end: SearchEnd,
  limits: Concluding = {},
): Conclusion {
  const start = performance.now();
  const {
    rules,
    rule: { mechanism },
  } = audit;
  const { temptation } = end.findings;
  const { convictions, wasInterrupted } = convictionsOf(audit, end.findings, limits);
  const cutShortBy = wasInterrupted ? 'interrupt' : end.cutShortBy;
  const [best] = convictions;
  const witness = best && {
    scenario: replay(best, rules, mechanism),
    restsOnTie: restsOnTie(best, mechanism, gameFor(audit, 'ties')),
  };
  const canDeter = rules.verifier.ban !== 'forever' && rules.verifier.mode !== 'none';
  const of = canDeter ? (best ?? (temptation && judged(temptation, audit, 'confirm'))) : undefined;
  const deterrence = of && { of, ...deterrenceOf(of, rules.verifier) };
  const seconds = end.seconds + (performance.now() - start) / 1000;
  return { ...audit, ...end, cutShortBy, convictions, witness, deterrence, seconds };
}
