// From what the shards found to what is shown: judge afresh, shrink, replay.
import type { Conclusion, SearchEnd } from '../../audit/conclusion.js';
import { deterrenceOf } from '../../audit/deterrence.js';
import type { Suspect } from '../../audit/findings.js';
import { judge, type Game, type Judgement } from '../../audit/judge.js';
import { searchOf } from '../../audit/plan.js';
import { Random } from '../../market/chance/random.js';
import { inBatch } from '../../plugins/guard.js';
import { Interrupted, TimedOut, supervise, type Limits } from '../../plugins/watchdog.js';
import type { PreparedAudit } from './plan.js';
import { checkRepeatable, replay, unrepeatable } from './replay.js';
import { restsOnTie } from './ties.js';

/** Each use has its own coins, so a sampled suspect is confirmed on ones that did not find it. */
function gameFor({ plan: { verifier, notion, seed }, rule }: PreparedAudit, use: string): Game {
  return { rule: rule.mechanism, verifier, notion, random: new Random(seed, use) };
}

function judged(suspect: Suspect, audit: PreparedAudit, use: string): Judgement {
  const { scope } = audit.plan;
  const market = 'market' in scope ? scope.market : suspect.market!;
  return inBatch(audit.rule.mechanism, () => judge({ ...suspect, market }, gameFor(audit, use)));
}

/** The suspects that hold up, each shrunk as far as the limits allow; the largest gain first. */
function convictionsOf(
  audit: PreparedAudit,
  suspects: readonly Suspect[],
  limits: Limits,
): Judgement[] {
  const { mechanism } = audit.rule;
  const originals = suspects.flatMap((suspect) => {
    const judgement = judged(suspect, audit, 'confirm');
    if (judgement.gain === 0 && !judgement.samples) throw unrepeatable(mechanism, judgement);
    checkRepeatable(mechanism, judgement);
    return judgement.gain > 0 ? [judgement] : [];
  });
  const shrunk = [...originals];

  function shrink(start: Judgement, at: number): void {
    // One sampled judgement takes thousands of runs.
    const runs = (audit.shrinkRuns * (start.samples ? 20 : 1)) / originals.length;
    const keep = (best: Judgement): Judgement => (shrunk[at] = best);
    keep(
      inBatch(mechanism, () =>
        searchOf(audit.plan).shrink(start, gameFor(audit, 'shrink'), runs, keep),
      ),
    );
  }

  try {
    supervise(() => originals.forEach(shrink), limits);
  } catch (error) {
    // A larger witness is still a witness.
    if (!(error instanceof TimedOut || error instanceof Interrupted)) throw error;
  }
  return shrunk
    .map((judgement, at) => {
      const confirmed = judgement.samples ? judged(judgement, audit, 'confirm-shrunk') : judgement;
      return confirmed.gain > 0 ? confirmed : originals[at]!;
    })
    .sort((a, b) => b.gain - a.gain || a.members[0]!.bidder - b.members[0]!.bidder);
}

export function conclude(audit: PreparedAudit, end: SearchEnd, limits: Limits = {}): Conclusion {
  const start = performance.now();
  const {
    rules,
    rule: { mechanism },
  } = audit;
  const { suspects, temptation } = end.findings;
  const convictions = convictionsOf(audit, suspects, limits);
  const [best] = convictions;
  const witness = best && {
    scenario: replay(best, rules, mechanism),
    restsOnTie: restsOnTie(best, mechanism, gameFor(audit, 'ties')),
  };
  const canDeter = rules.verifier.ban !== 'forever' && rules.verifier.mode !== 'none';
  const of = canDeter ? (best ?? (temptation && judged(temptation, audit, 'confirm'))) : undefined;
  const deterrence = of && { of, ...deterrenceOf(of, rules.verifier) };
  const seconds = end.seconds + (performance.now() - start) / 1000;
  return { ...audit, ...end, convictions, witness, deterrence, seconds };
}
