// From what the shards found to what is shown: judge afresh, shrink, replay.
import type { Conclusion, SearchEnd } from '../../audit/conclusion.js';
import { convictionsOf, gameFor, type Concluding } from './convictions.js';
import { deterrenceIn } from './deterrence.js';
import { liesForOtherUtilities } from './other-utilities.js';
import type { PreparedAudit } from './plan.js';
import { replayAmongRivals } from './replay-rivals.js';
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
    plan: { rivals },
    rule: { mechanism },
  } = audit;
  const { convictions, wasInterrupted } = convictionsOf(audit, end.findings, limits);
  const cutShortBy = wasInterrupted ? 'interrupt' : end.cutShortBy;
  const [best] = convictions;
  const witness = best && {
    scenario: rivals
      ? replayAmongRivals(best, rivals, rules, mechanism)
      : replay(best, rules, mechanism),
    restsOnTie: restsOnTie(best, mechanism, gameFor(audit, 'ties')),
  };
  const deterrence = deterrenceIn(audit, end.findings, convictions);
  const otherUtilities =
    cutShortBy === 'interrupt' ? undefined : liesForOtherUtilities(audit, convictions, limits);
  const seconds = end.seconds + (performance.now() - start) / 1000;
  return {
    ...audit,
    ...end,
    cutShortBy,
    convictions,
    witness,
    deterrence,
    otherUtilities,
    seconds,
  };
}
