// From an audit's conclusion to its report, with names in place of indices.
import { isDeepStrictEqual } from 'node:util';
import type { Conclusion } from '../../audit/conclusion.js';
import { ENOUGH_LIES, estimateGainers, isEnough, triedAmong } from '../../audit/coverage.js';
import type { Deterrence } from '../../audit/deterrence.js';
import { totalOf, type ConfirmedResponse } from '../../audit/findings.js';
import type { Judgement } from '../../audit/judge.js';
import { searchOf } from '../../audit/plan.js';
import { UNLIMITED } from '../../audit/searches/search.js';
import { rulesSettings, settingsOf } from '../../formats/settings.js';
import { LARGEST_FROM_CODE } from '../../kinds/generation/dictionary.js';
import { LARGEST_SIZES } from '../../kinds/generation/sizes.js';
import { kindFor, kindOf } from '../../kinds/registry.js';
import { ERROR_CHANCE } from '../../market/chance/comparison.js';
import type { Market } from '../../market/model/auction.js';
import { apparentCap } from '../../market/model/list-cap.js';
import { namedBids } from '../../market/validation/named-bids.js';
import { gridSets, header } from '../../report/documents/parts.js';
import type { AuditReport, Covered, OtherUtilities } from './document.js';
import { memberNames, namedPlanOf, witnessOf } from './witness.js';

function gridIn({ plan, rules, findings }: Conclusion): AuditReport['grid'] {
  const { grid } = searchOf(plan);
  if (!grid) return undefined;
  const { goods, maxBids, markets } = grid;
  const { scope } = plan;
  const kind = 'market' in scope ? kindOf(scope.market) : kindFor(scope.domain);
  const sets = gridSets(rules, goods, kind.name);
  return { sets, values: plan.grid!, maxBids, markets, allCoinBranches: !findings.coinsLeftOver };
}

function deterrenceIn({ of, tradeOff, ...least }: Deterrence): AuditReport['deterrence'] {
  const liarOf = ({ market, members }: Judgement): string =>
    market.bidderNames[members[0]!.bidder]!;
  return {
    bidder: liarOf(of),
    lie: namedBids(of.members[0]!.lie, of.market.goodNames),
    ...least,
    tradeOff: tradeOff.map(({ of, ...point }) => ({ ...point, bidder: liarOf(of) })),
  };
}

type Row = NonNullable<AuditReport['bidders']>[number];
type Best = Omit<Row, 'name' | 'liesTried'>;

function bestByBidder(
  convictions: readonly Judgement[],
  goodNames: readonly string[],
): Map<number, Best> {
  const best = new Map<number, Best>();
  for (const conviction of convictions) {
    const { members } = conviction;
    const names = memberNames(conviction);
    const all = members.map(({ lie }, at) => ({
      bidder: names[at]!,
      lie: namedBids(lie, goodNames),
    }));
    members.forEach(({ bidder, honest, gain }, at) => {
      if (gain <= (best.get(bidder)?.gain ?? 0)) return;
      const others = all.length > 1 && { others: all.toSpliced(at, 1) };
      best.set(bidder, {
        gain,
        type: namedBids(honest.declared, goodNames),
        lie: all[at]!.lie,
        ...others,
        ...(conviction.plan && {
          liesIn: namedPlanOf(conviction).flatMap(({ round, type, lie }) =>
            isDeepStrictEqual(type, lie) ? [] : round,
          ),
        }),
      });
    });
  }
  return best;
}

function namedResponse({ best, ...rest }: ConfirmedResponse, goodNames: readonly string[]): Best {
  if (!best) return rest;
  const [type, lie] = [best.type, best.lie].map((bids) => namedBids(bids, goodNames));
  return { ...rest, ...best, type, lie };
}

/** Each bidder of the user's own market, with the best that she can do. */
function biddersIn(
  { bidderNames, goodNames }: Market,
  { findings: { liesByBidder, responses }, convictions }: Conclusion,
): Row[] {
  const best = bestByBidder(convictions, goodNames);
  return bidderNames.map((name, at) => ({
    name,
    liesTried: liesByBidder[at] ?? 0,
    gain: 0,
    ...(responses?.[at] ? namedResponse(responses[at], goodNames) : best.get(at)),
  }));
}

function otherUtilitiesOf({ market, members }: Judgement): OtherUtilities {
  const { bidder, lie, honestUtility, lyingUtility } = members[0]!;
  return {
    bidder: market.bidderNames[bidder]!,
    type: namedBids(market.bids[bidder]!, market.goodNames),
    lie: namedBids(lie, market.goodNames),
    scores: [...market.scores!],
    honestUtility,
    lyingUtility,
  };
}

function coverageIn(
  { open, findings, plan, cutShortBy }: Conclusion,
  gainers: ReadonlySet<number>,
): Covered {
  if (!open) return {};
  const isWhole = plan.grid !== undefined && !cutShortBy;
  const tried = isWhole ? open.map(({ bidder }) => bidder) : triedAmong(open, findings);
  const coverage = { open: open.length, tried: tried.length };
  if (coverage.tried === coverage.open) return { coverage };
  // Those with few likely lies finish first, so only an unbroken start of the random order is a fair
  // sample. An old checkpoint took them in the order of the rows, which is no sample at all.
  const finished = new Set(tried);
  const order = plan.sample?.open.map(({ bidder }) => bidder) ?? [];
  const gap = order.findIndex((bidder) => !finished.has(bidder));
  const sample = gap < 0 ? order : order.slice(0, gap);
  const found = sample.filter((bidder) => gainers.has(bidder)).length;
  const { value, low, high } = estimateGainers({ open: open.length, tried: sample.length }, found);
  const notCleared = open.length - tried.filter((bidder) => !gainers.has(bidder)).length;
  const possible = (count: number): number => Math.max(gainers.size, Math.min(count, notCleared));
  return {
    coverage,
    estimatedGainers: { value: possible(value), low: possible(low), high: possible(high) },
  };
}

function verdictOf(
  { convictions, findings, cutShortBy, plan }: Conclusion,
  { coverage }: Covered,
  grid: AuditReport['grid'],
): AuditReport['verdict'] {
  if (convictions.length > 0) return 'manipulable';
  if (grid?.allCoinBranches && !cutShortBy && findings.suspects.length === 0) return 'none-in-grid';
  // The calls ran out before a suspect was confirmed.
  if (cutShortBy === 'calls' && findings.suspects.length > 0) return 'inconclusive';
  // Without a sample, those who were tried are the first rows, and speak for nobody else.
  const isTooLittle = coverage
    ? !isEnough(coverage) || (!plan.sample && coverage.tried < coverage.open)
    : cutShortBy && findings.liesTried < ENOUGH_LIES;
  return isTooLittle ? 'inconclusive' : 'none-found';
}

export function auditReport(conclusion: Conclusion): AuditReport {
  const { plan, rules, scenario, time, findings, cutShortBy, witness, deterrence } = conclusion;
  const { scope, budget } = plan;
  const [best] = conclusion.convictions;
  const grid = gridIn(conclusion);
  const bidders = 'market' in scope ? biddersIn(scope.market, conclusion) : undefined;
  const gainers = new Set(bidders?.flatMap(({ gain }, bidder) => (gain > 0 ? bidder : [])));
  const covered = coverageIn(conclusion, gainers);
  return {
    ...header('audit'),
    settings: {
      ...rulesSettings(rules),
      ...('market' in scope
        ? { ...settingsOf(scenario!, scope.market), market: scenario!.name }
        : { domain: scope.domain }),
      verifier: rules.verifier,
      budget: budget === UNLIMITED ? Infinity : budget,
      time,
      calls: conclusion.calls,
      rivals: plan.rivals && (plan.rivals.from === 'resampled' ? 'resampled' : 'types'),
      coalition: plan.coalition,
      gain: plan.gain,
      falseNames: plan.falseNames,
      planRounds: plan.rounds?.count,
    },
    verdict: verdictOf(conclusion, covered, grid),
    gainers: bidders && gainers.size,
    ...covered,
    liesTried: findings.liesTried,
    calls: conclusion.callsMade,
    stoppedBy: cutShortBy ?? (best && 'domain' in scope ? 'witness' : grid ? 'grid' : 'budget'),
    marketsTried: 'market' in scope ? 1 : findings.markets,
    beyond: findings.liesBeyond ? { liesTried: findings.liesBeyond, ...LARGEST_SIZES } : undefined,
    fromCode: findings.liesFromCode
      ? { liesTried: findings.liesFromCode, ...LARGEST_FROM_CODE }
      : undefined,
    liesCaught: totalOf(findings, 'caught'),
    liesDeterred: totalOf(findings, 'deterred'),
    liesByKind: findings.byKind,
    grid,
    listCap: 'market' in scope ? apparentCap(scope.market) : undefined,
    confidence: best?.samples ? 1 - ERROR_CHANCE : undefined,
    bidders,
    witness: witness && witnessOf(best!, witness),
    fault: conclusion.fault,
    deterrence: deterrence && deterrenceIn(deterrence),
    otherUtilities: conclusion.otherUtilities?.map(otherUtilitiesOf),
    seconds: conclusion.seconds,
  };
}
