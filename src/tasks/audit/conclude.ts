// From what the shards found to the report: judge afresh, shrink, replay, describe.
import { deterrenceOf } from '../../audit/deterrence.js';
import { totalOf, type Findings, type Lead } from '../../audit/findings.js';
import { CONFIDENCE, judge, type Court, type Ruling } from '../../audit/judge.js';
import { UNLIMITED, gridOf } from '../../audit/plan.js';
import { shrinkCase, shrinkLie } from '../../audit/shrink/shrink.js';
import { rulesSettings, settingsOf } from '../../formats/settings.js';
import { namedBids } from '../../market/input/named-bids.js';
import { Random } from '../../market/chance/random.js';
import { inBatch } from '../../plugins/guard.js';
import { Interrupted, TimedOut, supervise, type Limits } from '../../plugins/watchdog.js';
import type { AuditResult } from '../../report/documents/audit.js';
import { header, type StoppedBy } from '../../report/documents/parts.js';
import type { PreparedAudit } from './plan.js';
import { checkRepeatable, replay, unrepeatable } from './replay.js';
import { witnessOf } from './witness.js';

export interface SearchEnd {
  readonly findings: Findings;
  readonly seconds: number;
  readonly cutShortBy?: 'time' | 'interrupt';
}

/** Each use has its own coins, so a sampled lead is confirmed on ones that did not find it. */
function courtFor({ plan, rule: { mechanism } }: PreparedAudit, use: string): Court {
  const { verifier, notion, seed } = plan;
  return {
    allocate: mechanism.allocate.bind(mechanism),
    verifier,
    notion,
    random: new Random(seed, use),
  };
}

function rulingOn(lead: Lead, audit: PreparedAudit, use: string): Ruling {
  const { scope } = audit.plan;
  const market = 'market' in scope ? scope.market : lead.market!;
  return inBatch(audit.rule.mechanism, () => judge({ ...lead, market }, courtFor(audit, use)));
}

/** The leads that hold up, each shrunk as far as the limits allow; the largest gain first. */
function convictions(audit: PreparedAudit, leads: readonly Lead[], limits: Limits): Ruling[] {
  const { plan, rule, shrinkRuns } = audit;
  const originals = leads.flatMap((lead) => {
    const ruling = rulingOn(lead, audit, 'confirm');
    if (ruling.gain === 0 && !ruling.samples) throw unrepeatable(rule.mechanism, ruling);
    checkRepeatable(rule.mechanism, ruling);
    return ruling.gain > 0 ? [ruling] : [];
  });
  const shrunk = [...originals];

  function shrink(start: Ruling, at: number): Ruling {
    const court = courtFor(audit, 'shrink');
    // One sampled ruling takes thousands of runs.
    const runs = shrinkRuns * (start.samples ? 20 : 1);
    if ('market' in plan.scope)
      return shrinkLie(start, court, Math.max(40, runs / originals.length));
    return shrinkCase(start, plan.scope.domain, court, runs, (best) => (shrunk[at] = best));
  }

  try {
    supervise(
      () =>
        originals.forEach(
          (start, at) => (shrunk[at] = inBatch(rule.mechanism, () => shrink(start, at))),
        ),
      limits,
    );
  } catch (error) {
    // A larger witness is still a witness.
    if (!(error instanceof TimedOut || error instanceof Interrupted)) throw error;
  }
  return shrunk
    .map((ruling, at) => {
      const confirmed = ruling.samples ? rulingOn(ruling, audit, 'confirm-shrunk') : ruling;
      return confirmed.gain > 0 ? confirmed : originals[at]!;
    })
    .sort((a, b) => b.gain - a.gain || a.bidder - b.bidder);
}

function gridSummary({ plan, rules }: PreparedAudit, findings: Findings): AuditResult['grid'] {
  const grid = gridOf(plan);
  if (!grid) return undefined;
  const { maxBids, supply } = grid.marketAt(0);
  const anySets =
    rules.declarations === 'rankings' ? 'single goods' : `any sets of the ${supply.length} goods`;
  const sets = rules.knowledge === 'known' ? 'her public sets' : anySets;
  return {
    sets,
    values: plan.grid!,
    maxBids,
    markets: grid.markets,
    allCoinBranches: !findings.coinsLeftOver,
  };
}

function deterrenceIn(
  audit: PreparedAudit,
  { temptation }: Findings,
  best?: Ruling,
): AuditResult['deterrence'] {
  const { verifier } = audit.plan;
  if (verifier.ban === 'forever' || verifier.mode === 'none') return undefined;
  const ruling = best ?? (temptation && rulingOn(temptation, audit, 'confirm'));
  if (!ruling) return undefined;
  const { bidderNames, goodNames } = ruling.market;
  return {
    bidder: bidderNames[ruling.bidder]!,
    lie: namedBids(ruling.lie, goodNames),
    ...deterrenceOf(ruling, verifier),
  };
}

function biddersIn(
  { plan: { scope } }: PreparedAudit,
  findings: Findings,
  rulings: readonly Ruling[],
): AuditResult['bidders'] {
  if (!('market' in scope)) return undefined;
  const { bidderNames, goodNames, bids } = scope.market;
  const byBidder = new Map(rulings.map((ruling) => [ruling.bidder, ruling]));
  return bidderNames.map((name, at) => {
    const ruling = byBidder.get(at);
    const lie = ruling && {
      type: namedBids(bids[at]!, goodNames),
      lie: namedBids(ruling.lie, goodNames),
    };
    return { name, liesTried: findings.liesByBidder[at] ?? 0, gain: ruling?.gain ?? 0, ...lie };
  });
}

export function conclude(
  audit: PreparedAudit,
  { findings, seconds, cutShortBy }: SearchEnd,
  limits: Limits = {},
): AuditResult {
  const start = performance.now();
  const { plan, rules, scenario, time, rule } = audit;
  const { scope } = plan;
  const rulings = convictions(audit, findings.leads, limits);
  const [best] = rulings;
  const witness =
    best &&
    witnessOf(best, replay(best, rules, rule.mechanism), rule.mechanism, courtFor(audit, 'ties'));
  const grid = gridSummary(audit, findings);
  const finished: StoppedBy = best && 'domain' in scope ? 'witness' : grid ? 'grid' : 'budget';
  const exhausted = grid?.allCoinBranches && !cutShortBy && findings.leads.length === 0;
  return {
    ...header('audit'),
    settings: {
      ...rulesSettings(rules),
      ...('market' in scope
        ? { ...settingsOf(scenario!, scope.market), market: scenario!.name }
        : { domain: scope.domain }),
      budget: plan.budget === UNLIMITED ? Infinity : plan.budget,
      time,
    },
    verdict: best ? 'manipulable' : exhausted ? 'none-in-grid' : 'none-found',
    liesTried: findings.liesTried,
    stoppedBy: cutShortBy ?? finished,
    marketsTried: 'market' in scope ? 1 : findings.markets,
    liesCaught: totalOf(findings, 'caught'),
    liesDeterred: totalOf(findings, 'deterred'),
    liesByKind: findings.byKind,
    grid,
    confidence: best?.samples ? CONFIDENCE : undefined,
    bidders: biddersIn(audit, findings, rulings),
    witness,
    deterrence: deterrenceIn(audit, findings, best),
    seconds: seconds + (performance.now() - start) / 1000,
  };
}
