// From an audit's conclusion to its report, with names in place of indices.
import type { Conclusion } from '../../audit/conclusion.js';
import { CONFIDENCE } from '../../audit/confidence.js';
import type { Deterrence } from '../../audit/deterrence.js';
import { totalOf } from '../../audit/findings.js';
import type { Judgement, Payoff } from '../../audit/judge.js';
import { isExposed } from '../../audit/outcome.js';
import { searchOf } from '../../audit/plan.js';
import { UNLIMITED } from '../../audit/searches/search.js';
import { rulesSettings, settingsOf } from '../../formats/settings.js';
import { LARGEST_SIZES } from '../../kinds/generation/sizes.js';
import { valuationOf } from '../../kinds/registry.js';
import { namedBids, namedGoods } from '../../market/input/named-bids.js';
import type { Market } from '../../market/model/auction.js';
import type { VerifierSettings } from '../../market/scenario/scenario.js';
import { canCatch, overstatedIn } from '../../verifier/verifier.js';
import { otherUtilitiesOf } from '../other-utilities.js';
import { EXACT, figure, percent, setText } from '../text.js';
import type { AuditReport, Witness } from './audit.js';
import { gridSets, header, namedShares } from './parts.js';

function whyUncaught(
  market: Market,
  { bidder, lie, lying }: Payoff,
  verifier: VerifierSettings,
): string {
  const valuation = valuationOf(market, bidder);
  if (!canCatch(verifier)) return 'The verifier is off, so nothing checks her.';
  if (isExposed(valuation, lying, verifier)) {
    return `An inspection would catch her, but at a rate of ${percent(verifier.inspect)} and a fine of ${figure(verifier.fine)} the risk is worth taking.`;
  }
  if (overstatedIn(lie, valuation)) {
    return 'The verifier checks only the set that she wins, and she overstated only what she did not win.';
  }
  const award = lying.shares.length === 1 ? lying.shares[0]!.award : null;
  const detail =
    award &&
    `: she declared ${figure(award.value, EXACT)} for ${setText(namedGoods(award.goods, market.goodNames))}, which is worth ${figure(valuation.worth(award), EXACT)} to her`;
  return `The verifier has nothing to catch, because she overstated nothing${detail ?? ''}.`;
}

export function witnessOf(
  { market, members }: Judgement,
  { scenario, restsOnTie }: NonNullable<Conclusion['witness']>,
): Witness {
  const { goodNames } = market;
  const { bidder, lie, honest, lying, honestUtility, lyingUtility, gain } = members[0]!;
  return {
    bidder: market.bidderNames[bidder]!,
    type: namedBids(honest.declared, goodNames),
    lie: namedBids(lie, goodNames),
    honestUtility,
    lyingUtility,
    gain,
    honestAwards: namedShares(honest, goodNames),
    lyingAwards: namedShares(lying, goodNames),
    whyUncaught: whyUncaught(market, members[0]!, scenario.verifier),
    restsOnTie,
    scenario,
  };
}

function gridIn({ plan, rules, findings }: Conclusion): AuditReport['grid'] {
  const { grid } = searchOf(plan);
  if (!grid) return undefined;
  const { goods, maxBids, markets } = grid;
  const sets = gridSets(rules, goods);
  return { sets, values: plan.grid!, maxBids, markets, allCoinBranches: !findings.coinsLeftOver };
}

function biddersIn(
  { bidderNames, goodNames }: Market,
  { findings, convictions }: Conclusion,
): AuditReport['bidders'] {
  const payoffs = new Map(convictions.map(({ members: [first] }) => [first!.bidder, first!]));
  return bidderNames.map((name, at) => {
    const payoff = payoffs.get(at);
    const lie = payoff && {
      type: namedBids(payoff.honest.declared, goodNames),
      lie: namedBids(payoff.lie, goodNames),
    };
    return { name, liesTried: findings.liesByBidder[at] ?? 0, gain: payoff?.gain ?? 0, ...lie };
  });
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

export function auditReport(conclusion: Conclusion): AuditReport {
  const { plan, rules, scenario, time, findings, cutShortBy, witness, deterrence } = conclusion;
  const { scope, budget } = plan;
  const [best] = conclusion.convictions;
  const grid = gridIn(conclusion);
  const exhausted = grid?.allCoinBranches && !cutShortBy && findings.suspects.length === 0;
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
    },
    verdict: best ? 'manipulable' : exhausted ? 'none-in-grid' : 'none-found',
    liesTried: findings.liesTried,
    stoppedBy: cutShortBy ?? (best && 'domain' in scope ? 'witness' : grid ? 'grid' : 'budget'),
    marketsTried: 'market' in scope ? 1 : findings.markets,
    beyond: findings.liesBeyond ? { liesTried: findings.liesBeyond, ...LARGEST_SIZES } : undefined,
    liesCaught: totalOf(findings, 'caught'),
    liesDeterred: totalOf(findings, 'deterred'),
    liesByKind: findings.byKind,
    grid,
    confidence: best?.samples ? CONFIDENCE : undefined,
    bidders: 'market' in scope ? biddersIn(scope.market, conclusion) : undefined,
    witness: witness && witnessOf(best!, witness),
    deterrence: deterrence && deterrenceIn(deterrence),
    otherUtilities: conclusion.otherUtilities?.map(otherUtilitiesOf),
    seconds: conclusion.seconds,
  };
}
