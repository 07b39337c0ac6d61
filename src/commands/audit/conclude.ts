// From what the shards found to what is shown: judge afresh, shrink, replay.
import type { Conclusion, SearchEnd } from '../../audit/conclusion.js';
import { judge, type Game, type Judgement } from '../../audit/judge.js';
import { auctionOf, isAlias, type Misreport } from '../../market/model/deviation.js';
import { scaled } from '../../market/model/edits.js';
import { NO_VERIFIER } from '../../market/scenario/scenario.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { keepsTieRule } from '../../mechanisms/solver/solve.js';
import { verifierFor } from '../../verifier/verifier.js';
import { convictionsOf, gameFor, type Concluding } from './convictions.js';
import { deterrenceIn } from './deterrence.js';
import { liesForOtherUtilities } from './other-utilities.js';
import type { PreparedAudit } from './plan.js';
import { replayPlan, scenarioOfPlan } from './replay-plan.js';
import { replayAmongRivals } from './replay-rivals.js';
import { replay, withoutReplay } from './replay.js';
import { Breakdowns } from './setbacks.js';

// Far above the solver's tolerances, and far below any real difference between bids.
const TIE_NUDGE = 1e-7;

/** If the gain goes when ties favour the truth and go against the lie, it came from a tie. */
function restsOnTie(deviation: Judgement, mechanism: Mechanism, game: Game): boolean {
  const { market, members } = deviation;
  if (deviation.plan || !mechanism.requires?.solver) return false;
  if ([market, auctionOf(deviation)].every(keepsTieRule)) return false;
  const unchecked = { ...game, verifier: verifierFor(NO_VERIFIER) };
  const worthWith = (nudged: readonly Misreport[]): number[] =>
    judge({ ...deviation, members: nudged }, unchecked).members.map(
      ({ lyingUtility }) => lyingUtility,
    );
  const people = members.filter((_, at) => !isAlias(members, at));
  const honest = worthWith(
    people.map(({ bidder }) => ({ bidder, lie: scaled(market.bids[bidder]!, 1 + TIE_NUDGE) })),
  );
  const lying = worthWith(
    members.map(({ bidder, lie }) => ({ bidder, lie: scaled(lie, 1 - TIE_NUDGE) })),
  );
  return people.some(({ gain }, at) => gain > 0 && lying[at]! <= honest[at]!);
}

export function conclude(
  audit: PreparedAudit,
  end: SearchEnd,
  limits: Concluding = {},
): Conclusion {
  const start = performance.now();
  const { rules } = audit;
  const { rivals } = audit.plan;
  const { mechanism } = audit.rule;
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
