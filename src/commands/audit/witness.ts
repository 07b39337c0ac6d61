// A conviction, with names in place of indices.
import type { Conclusion } from '../../audit/conclusion.js';
import type { Judgement, Payoff } from '../../audit/judge.js';
import { horizonOf } from '../../audit/searches/plans/judge.js';
import { valuationOf } from '../../kinds/registry.js';
import type { Market } from '../../market/model/auction.js';
import { sum } from '../../market/model/bids.js';
import { seatedMarketOf, seatsOf } from '../../market/model/deviation.js';
import { breachOf, formPartText } from '../../market/model/form.js';
import type { VerifierSettings } from '../../market/scenario/scenario.js';
import { namedBid, namedBids, namedGoods } from '../../market/validation/named-bids.js';
import { namedShares } from '../../report/documents/parts.js';
import { EXACT, figure, percent, setText } from '../../report/text.js';
import { canCatch, isExact, overstatedIn, riskOf, verifierFor } from '../../verifier/verifier.js';
import type { Witness } from './document.js';

function whyUncaught(
  market: Market,
  { bidder, lie, lying }: Payoff,
  verifier: VerifierSettings,
): string {
  const valuation = valuationOf(market, bidder);
  if (!canCatch(verifier)) return 'The verifier is off, so nothing checks her.';
  if (lie.length === 0) return 'She declares nothing, so there is nothing to check.';
  const inspector = verifierFor(verifier);
  const risk = sum(
    lying.shares.map(
      ({ award, chance }) => chance * riskOf(inspector, { valuation, declared: lie, award }),
    ),
  );
  if (risk > 0) {
    return isExact(verifier)
      ? `An inspection would catch her, but at a rate of ${percent(verifier.inspect)} and a fine of ${figure(verifier.fine)} the risk is worth taking.`
      : `She is caught ${percent(risk)} of the time, and that risk is worth taking.`;
  }
  const won = lying.shares.flatMap(({ award }) => award ?? []);
  if (overstatedIn(won, valuation, verifier.tolerance))
    return 'She overstates what she wins, but such an award is never picked for inspection, or never punished.';
  if (overstatedIn(won, valuation))
    return 'She overstates what she wins, but by no more than the verifier tolerates.';
  if (verifier.noise)
    return 'Her claim is so low that no error of measurement can get her caught, as it could with the truth.';
  if (overstatedIn(lie, valuation)) {
    return 'The verifier checks only the set that she wins, and she overstated only what she did not win.';
  }
  const award = lying.shares.length === 1 ? lying.shares[0]!.award : null;
  const detail =
    award &&
    `: she declared ${figure(award.value, EXACT)} for ${setText(namedGoods(award.goods, market.goodNames), award.units)}, which is worth ${figure(valuation.worth(award), EXACT)} to her`;
  return `The verifier has nothing to catch, because she overstated nothing${detail ?? ''}.`;
}

/** The name under which each member declares. */
export function memberNames(judgement: Judgement): string[] {
  const { bidderNames } = seatedMarketOf(judgement);
  return seatsOf(judgement).map((seat) => bidderNames[seat]!);
}

export function namedPlanOf(judgement: Judgement): NonNullable<Witness['plan']> {
  const { declared, awards } = judgement.plan!;
  const { truth } = horizonOf(judgement, judgement.plan!);
  const { goodNames } = judgement.market;
  return awards!.map(({ honest, lying }, at) => ({
    round: at + 1,
    type: namedBids(truth[at]!, goodNames),
    lie: namedBids(declared[at]!, goodNames),
    honestAward: honest && namedBid(honest, goodNames),
    lyingAward: lying && namedBid(lying, goodNames),
  }));
}

export function witnessOf(
  judgement: Judgement,
  { scenario, restsOnTie }: NonNullable<Conclusion['witness']>,
): Witness {
  const { market } = judgement;
  const [{ goodNames }, names] = [market, memberNames(judgement)];
  const members = judgement.members.map((payoff, at) => {
    const { bidder, lie, honest, lying, honestUtility, lyingUtility, gain } = payoff;
    const [name, owner] = [names[at]!, market.bidderNames[bidder]!];
    return {
      bidder: name,
      ...(name !== owner && { aliasOf: owner }),
      type: namedBids(honest.declared, goodNames),
      lie: namedBids(lie, goodNames),
      honestUtility,
      lyingUtility,
      gain,
      honestAwards: namedShares(honest, goodNames),
      lyingAwards: namedShares(lying, goodNames),
      whyUncaught: whyUncaught(market, payoff, scenario.verifier),
      ...(judgement.plan && { plan: namedPlanOf(judgement) }),
    };
  });
  const { usualForm } = market;
  const odd =
    usualForm && judgement.members.map(({ lie }) => breachOf(usualForm, lie)).find(Boolean);
  const unlikeOthers = odd && formPartText(usualForm, odd);
  return { ...members[0]!, members, restsOnTie, unlikeOthers, scenario };
}
