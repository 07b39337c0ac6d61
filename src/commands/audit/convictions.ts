// Each lie that seemed to pay is judged afresh. Those that hold up are convictions, and are shrunk.
import type { Findings, Suspect } from '../../audit/findings.js';
import { judge, type Game, type Judgement } from '../../audit/judge.js';
import { gameOf, searchOf } from '../../audit/plan.js';
import { judgePlan } from '../../audit/searches/plans/judge.js';
import { sizeOf } from '../../audit/searches/search.js';
import type { RuleFault } from '../../plugins/fault.js';
import { inBatch } from '../../plugins/guard.js';
import type { Limits } from '../../plugins/watchdog.js';
import type { PreparedAudit } from './plan.js';
import { checkRepeatable, unrepeatable } from './replay.js';
import { runWithin, type Breakdowns } from './setbacks.js';

const FEWEST_RUNS_EACH = 40;
// The rule may read this many bids in shrinking, however short the search was.
const LEAST_WORK = 400_000;
// One sampled judgement takes thousands of runs.
const SAMPLED_FACTOR = 20;

export interface Concluding extends Limits {
  /** Is told how many of the steps, of confirming and of shrinking, are done. */
  readonly onWitness?: (done: number, steps: number) => void;
  /** Is told if the rule breaks down after a lie has paid. Without it, that is thrown like any fault. */
  readonly onFault?: (fault: RuleFault) => void;
}

/** Each use has its own coins, so a sampled suspect is confirmed on ones that did not find it. */
export function gameFor({ plan, rule }: PreparedAudit, use: string): Game {
  return gameOf(plan, rule.mechanism, use);
}

export function judged(suspect: Suspect, audit: PreparedAudit, use: string): Judgement {
  const { scope } = audit.plan;
  const market = 'market' in scope ? (suspect.market ?? scope.market) : suspect.market!;
  const plan = suspect.plan && { types: audit.plan.rounds?.types, ...suspect.plan };
  const deviation = { ...suspect, market };
  return inBatch(audit.rule.mechanism, () =>
    plan ? judgePlan(deviation, plan, gameFor(audit, use)) : judge(deviation, gameFor(audit, use)),
  );
}

/** In the user's own market, shrinking costs less than the search did. */
function shrinkingRuns(
  { plan: { scope }, shrinkRuns }: PreparedAudit,
  { liesTried }: Findings,
): number {
  if ('domain' in scope) return shrinkRuns;
  return Math.min(shrinkRuns, Math.max(liesTried / 4, LEAST_WORK / sizeOf(scope.market)));
}

function largestGainFirst(a: Suspect, b: Suspect): number {
  return b.gain - a.gain || a.members[0]!.bidder - b.members[0]!.bidder;
}

/** The suspects that hold up, the largest gain first, shrunk as far as the limits allow. */
export function convictionsOf(
  audit: PreparedAudit,
  findings: Findings,
  limits: Concluding,
  breakdowns: Breakdowns,
): { convictions: Judgement[]; wasInterrupted: boolean } {
  const { mechanism } = audit.rule;
  // Against unknown rivals the shards have confirmed each gain, so only the witness is judged again.
  const suspects = audit.plan.rivals
    ? findings.suspects.toSorted(largestGainFirst).slice(0, 1)
    : findings.suspects;
  const runs = shrinkingRuns(audit, findings);
  const toShrink = Math.min(suspects.length, Math.ceil(runs / FEWEST_RUNS_EACH));
  let done = 0;
  const noteStep = (): void => limits.onWitness?.(done++, suspects.length + toShrink);

  const convictions = suspects
    .flatMap((suspect) => {
      noteStep();
      const confirm = (): Judgement => judged(suspect, audit, 'confirm');
      const judgement = breakdowns.survive(confirm) ?? (breakdowns.first && confirm());
      if (!judgement) return [];
      if (judgement.gain === 0 && !judgement.samples) throw unrepeatable(mechanism, judgement);
      return judgement.gain > 0 ? [judgement] : [];
    })
    .sort(largestGainFirst);
  const shrunk = convictions.slice(0, toShrink);

  function shrink(start: Judgement, at: number): void {
    noteStep();
    if (start.samples && at > 0) return;
    // One witness is enough to show a rule that changes its mind.
    if (at === 0) checkRepeatable(mechanism, start);
    const hers = start.samples
      ? runs * SAMPLED_FACTOR
      : Math.max(FEWEST_RUNS_EACH, start.plan && at === 0 ? runs : runs / toShrink);
    // In the user's own market, a plan keeps all its rounds, and each is a run.
    const rounds = (audit.scenario && !start.samples && start.plan?.declared.length) || 1;
    const keep = (best: Judgement): Judgement => (shrunk[at] = best);
    keep(
      inBatch(mechanism, () =>
        searchOf(audit.plan).shrink(start, gameFor(audit, 'shrink'), hers * rounds, keep),
      ),
    );
  }

  // If shrinking is cut short, a larger witness is still a witness.
  const cutShortBy = breakdowns.survive(() => runWithin(limits, () => shrunk.forEach(shrink)));
  shrunk.forEach((judgement, at) => {
    if (judgement === convictions[at]) return;
    const confirmed = judgement.samples
      ? breakdowns.survive(() => judged(judgement, audit, 'confirm-shrunk'))
      : judgement;
    if (confirmed && confirmed.gain > 0) convictions[at] = confirmed;
  });
  return {
    convictions: convictions.sort(largestGainFirst),
    wasInterrupted: cutShortBy === 'interrupt',
  };
}
