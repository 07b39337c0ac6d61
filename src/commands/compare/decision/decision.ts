// `compare --audit`: to each rule's welfare it adds who is placed where, and who can gain by lying.
import { sum } from '../../../market/model/bids.js';
import { apparentCap, statedCap, strandedBy } from '../../../market/model/list-cap.js';
import { hasPriorities } from '../../../market/model/priorities.js';
import { marketOf } from '../../../market/scenario/family.js';
import type { Scenario } from '../../../market/scenario/scenario.js';
import type { Mechanism, Winners } from '../../../mechanisms/mechanism.js';
import { isBuiltIn } from '../../../mechanisms/registry.js';
import { interruptibly } from '../../../plugins/watchdog.js';
import { canCatch, expelsSurely } from '../../../verifier/verifier.js';
import { runAudit, type AuditRun } from '../../audit/audit.js';
import type { AuditReport } from '../../audit/document.js';
import { prepareAudit, type AuditOptions, type AuditedRule } from '../../audit/plan.js';
import { AUDITS, planEquilibria } from '../../equilibria/plan.js';
import { playGame } from '../../equilibria/play.js';
import type { ComparedRule, MarketComparison, RuleAudit } from '../document.js';
import { DEFAULT_SOLVER_SECONDS, compareOn } from '../market.js';
import { contendersIn, distinctNames, type Contender } from './contenders.js';
import { changesFrom, goesByRows, hasCoins, meanOf, placementOf } from './effects.js';

export interface DecisionOptions extends Pick<AuditOptions, 'budget' | 'time' | 'notion'> {
  /** The rules that the user asked for. The first that can run is what the others are set against. */
  readonly named: readonly Mechanism[];
  readonly signal?: AbortSignal;
  readonly onStep?: (step: string) => void;
  readonly campaignFor?: (rule: string) => AuditRun;
}

/** A table has a dozen rules, so each gets a share of the default budget, and a folded one little. */
function shareOf({ servesFew, twin }: Contender): number {
  return servesFew || twin ? 1 / 30 : 1 / 3;
}

/** She cannot know how the coins will fall, so against a lottery a lie has to pay on average. */
function auditOf(
  contender: Contender,
  market: Scenario,
  options: DecisionOptions,
): Promise<AuditReport> {
  const { rule, prospects } = contender;
  const { budget, time, notion = hasCoins(prospects) ? 'expectation' : undefined } = options;
  const whole = prepareAudit(rule, { market, rounds: 1, budget, time, notion });
  const { plan, shrinkRuns } = whole;
  const share = shareOf(contender);
  const audit = plan.countsRuns
    ? {
        ...whole,
        plan: { ...plan, budget: Math.ceil(plan.budget * share) },
        shrinkRuns: shrinkRuns * share,
      }
    : whole;
  return runAudit(audit, options.campaignFor?.(rule.mechanism.name));
}

/**
 * Where best responses lead. If the audit found no gain, nobody whom it tried leaves the truth; if it
 * tried too few, nothing is known.
 */
async function strategicPlay(
  contender: Contender,
  { verdict, gainers, estimatedGainers }: AuditReport,
  scenario: Scenario,
  { budget, time, signal }: DecisionOptions,
): Promise<ComparedRule['strategic']> {
  const { rule, row } = contender;
  if (verdict === 'inconclusive') return undefined;
  if (!gainers) {
    const converged = !estimatedGainers;
    const stoppedBy = converged ? 'equilibrium' : 'budget';
    return { welfare: row.expectedWelfare.value, liars: 0, converged, stoppedBy };
  }
  const whole = planEquilibria(scenario, rule, { budget: budget && AUDITS * budget, time });
  const share = shareOf(contender);
  // A budget that cannot give everybody a turn shows little, so it is not worth spending in full.
  const isHopeless = whole.budget * share < scenario.bidders.length;
  const scale = budget === undefined ? share / (isHopeless ? 8 : 1) : 1;
  const plan = { ...whole, budget: whole.budget * scale, effort: whole.effort * scale };
  const { result } = await playGame(plan, 'asked', { signal });
  const { welfare, liars, turns, converged, stoppedBy } = result;
  // The audit has shown that the truth is no equilibrium, even if this shorter search saw no gain.
  return converged && liars === 0
    ? { welfare, liars, turns, converged: false, stoppedBy: 'budget' }
    : { welfare, liars, turns, converged, stoppedBy };
}

function isSafeInTheory(mechanism: Mechanism, scenario: Scenario): boolean {
  const { verifier } = scenario;
  const claims = isBuiltIn(mechanism) ? mechanism.claims : undefined;
  if (scenario.fill && !claims?.truthfulWhenFilled?.(marketOf(scenario))) return false;
  // The solver may break ties in a way that the theorems do not cover.
  const isCovered =
    expelsSurely(verifier) &&
    !verifier.tolerance &&
    !mechanism.requires?.solver &&
    claims?.truthful === 'any k';
  // Under noise it pays to understate, whatever the rule.
  return (claims?.needsNoVerifier === true && !(verifier.noise && canCatch(verifier))) || isCovered;
}

function summaryOf({
  bidders = [],
  coverage,
  settings,
  liesTried,
  verdict,
  witness,
  otherUtilities,
}: AuditReport): RuleAudit {
  const gains = bidders.map(({ gain }) => gain).filter((gain) => gain > 0);
  return {
    verdict,
    notion: settings.notion,
    liesTried,
    untried: coverage!.open - coverage!.tried,
    largestGain: witness?.gain ?? 0,
    meanGain: sum(gains) / (gains.length || 1),
    gainersForOtherUtilities: otherUtilities?.length,
    example: witness && { bidder: witness.bidder, type: witness.type, lie: witness.lie },
  };
}

/** If it is interrupted, the result is the plain comparison. */
export async function compareWithAudits(
  file: string,
  scenario: Scenario,
  rules: readonly AuditedRule[],
  options: DecisionOptions,
): Promise<{ market: MarketComparison; isInterrupted: boolean }> {
  const [market, { seed }] = [marketOf(scenario), scenario];
  const cap = apparentCap(market) ?? statedCap(market);
  const mechanisms = rules.map(({ mechanism }) => mechanism);
  const names = distinctNames(mechanisms);
  const seconds = options.time ?? DEFAULT_SOLVER_SECONDS;
  const compared = interruptibly(() =>
    compareOn(file, scenario, mechanisms, seconds, names, options.onStep),
  );
  const ruleOf = ({ name }: ComparedRule): AuditedRule => rules[names.indexOf(name)]!;
  const contenders = interruptibly(() =>
    contendersIn(market, compared.mechanisms, ruleOf, options.named, seed),
  );
  const stranded = (awards: Winners): number => strandedBy(cap!, market, awards);

  const rows: ComparedRule[] = [];
  for (const contender of contenders) {
    const { rule, row, prospects, servesFew, twin } = contender;
    const report = await auditOf(contender, scenario, options);
    if (report.stoppedBy === 'interrupt') return { market: compared, isInterrupted: true };
    const { gainers, verdict, coverage, estimatedGainers } = report;
    options.onStep?.(`following best responses under ${row.name}`);
    const strategic = await strategicPlay(contender, report, scenario, options);
    if (strategic?.stoppedBy === 'interrupt') return { market: compared, isInterrupted: true };
    rows.push({
      ...row,
      ...interruptibly(() => placementOf(market, rule.mechanism, prospects, seed)),
      gainers,
      verdict,
      coverage,
      estimatedGainers,
      strategic,
      audit: summaryOf(report),
      ...changesFrom(contenders[0]!.prospects, prospects),
      summary: isBuiltIn(rule.mechanism) ? rule.mechanism.claims!.summary : undefined,
      safeInTheory: cap === undefined && isSafeInTheory(rule.mechanism, scenario),
      strandedByCap: cap && interruptibly(() => meanOf(stranded, market, rule.mechanism, seed)),
      goesByRows:
        gainers || hasCoins(prospects)
          ? undefined
          : interruptibly(() => goesByRows(market, rule.mechanism)),
      hasLottery: hasCoins(prospects),
      servesFew,
      sameAs: twin,
    });
  }
  const about = {
    name: scenario.name,
    baseline: rows[0]?.name,
    hasPriorities: hasPriorities(market),
    listCap: cap,
  };
  return { market: { ...compared, ...about, mechanisms: rows }, isInterrupted: false };
}
