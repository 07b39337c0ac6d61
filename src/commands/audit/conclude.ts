// From what the shards found to what is shown: judge afresh, shrink, replay.
import type { Conclusion, SearchEnd } from '../../audit/conclusion.js';
import { Breakdowns } from './breakdowns.js';
import { convictionsOf, gameFor, type Concluding } from './convictions.js';
import { deterrenceIn } from './deterrence.js';
import { liesForOtherUtilities } from './other-utilities.js';
import type { PreparedAudit } from './plan.js';
import { replayPlan, scenarioOfPlan } from './replay-plan.js';
import { replayAmongRivals } from './replay-rivals.js';
import { replay, withoutReplay } from './replay.js';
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
  const breakdowns = new Breakdowns(limits.onFault !== undefined);
  const { convictions, wasInterrupted } = convictionsOf(audit, end.findings, limits, breakdowns);
  const cutShortBy = wasInterrupted ? 'interrupt' : end.cutShortBy;
  const [best] = convictions;
  const replayed =
    best &&
    breakdowns.retry(() =>
      rivals
        ? replayAmongRivals(best, rivals, rules, mechanism)
        : (best.plan ? replayPlan : replay)(best, rules, mechanism),
    );
  const witness = best && {
    scenario: replayed ?? (best.plan ? scenarioOfPlan : withoutReplay)(best, rules),
    restsOnTie:
      breakdowns.survive(() => restsOnTie(best, mechanism, gameFor(audit, 'ties'))) ?? false,
  };
  const deterrence = breakdowns.survive(() => deterrenceIn(audit, end.findings, convictions));
  const otherUtilities =
    cutShortBy === 'interrupt'
      ? undefined
      : breakdowns.survive(() => liesForOtherUtilities(audit, convictions, limits));
  // A clean verdict cannot rest on a faulty rule, and only its rounds make a witness among unknown rivals.
  if (breakdowns.first && (!best || (rivals && !replayed))) throw breakdowns.first;
  if (rivals && best && !replayed) return { ...audit, ...end, convictions: [] };
  if (breakdowns.first) limits.onFault?.(breakdowns.first);
  const fault = breakdowns.first && {
    message: breakdowns.first.message,
    isReplayed: replayed !== undefined,
  };
  const seconds = end.seconds + (performance.now() - start) / 1000;
  return {
    ...audit,
    ...end,
    cutShortBy,
    convictions,
    witness,
    deterrence,
    otherUtilities,
    fault,
    seconds,
  };
}
