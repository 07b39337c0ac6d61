import { judge, type Court, type Ruling } from '../../audit/judge.js';
import { isExposed, playFor, worthOf, certain, type Outcome } from '../../audit/outcome.js';
import { scenarioDocument } from '../../formats/scenario/write.js';
import { countBids, worth } from '../../market/model/bids.js';
import { pinnedCoins } from '../../market/chance/coins.js';
import { scaled } from '../../market/model/edits.js';
import { namedBid, namedBids, namedGoods } from '../../market/input/named-bids.js';
import type { Scenario, VerifierSettings } from '../../market/scenario/scenario.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { TIE_RULE_BIDS } from '../../mechanisms/solver/solve.js';
import type { Witness } from '../../report/documents/audit.js';
import { EXACT, figure, percent, setText } from '../../report/text.js';
import { canCatch, overstates } from '../../verifier/verifier.js';

// Far above the solver's tolerances, and far below any real difference between bids.
const TIE_NUDGE = 1e-7;

function whyUncaught({ market, bidder, lie, lying }: Ruling, verifier: VerifierSettings): string {
  const type = market.bids[bidder]!;
  if (!canCatch(verifier)) return 'The verifier is off, so nothing checks her.';
  if (isExposed(type, lying, verifier)) {
    return `An inspection would catch her, but at a rate of ${percent(verifier.inspect)} and a fine of ${figure(verifier.fine)} the risk is worth taking.`;
  }
  if (lie.some((bid) => overstates(type, bid))) {
    return 'The verifier checks only the set that she wins, and she overstated only what she did not win.';
  }
  const award = lying.shares.length === 1 ? lying.shares[0]!.award : null;
  const detail =
    award &&
    `: she declared ${figure(award.value, EXACT)} for ${setText(namedGoods(award.goods, market.goodNames))}, which is worth ${figure(worth(type, award.goods), EXACT)} to her`;
  return `The verifier has nothing to catch, because she overstated nothing${detail ?? ''}.`;
}

/** If the gain goes when ties favour the truth and go against the lie, it came from a tie. */
function restsOnTie(ruling: Ruling, mechanism: Mechanism, court: Court): boolean {
  const { market, bidder, lie } = ruling;
  const type = market.bids[bidder]!;
  const most = countBids(market.bids) + Math.max(0, lie.length - type.length);
  if (!mechanism.requires?.solver || most <= TIE_RULE_BIDS) return false;
  const worthWith = (declared: typeof lie): number => {
    if (court.notion === 'expectation')
      return worthOf(type, judge({ ...ruling, lie: declared }, court).lying);
    const award = playFor(
      market,
      bidder,
      court.allocate,
    )(declared, pinnedCoins(new Map(ruling.draws)));
    return worthOf(type, certain(declared, award));
  };
  return worthWith(scaled(lie, 1 - TIE_NUDGE)) <= worthWith(scaled(type, 1 + TIE_NUDGE));
}

export function witnessOf(
  ruling: Ruling,
  scenario: Scenario,
  mechanism: Mechanism,
  court: Court,
): Witness {
  const { market, bidder, honestUtility, lyingUtility, gain } = ruling;
  const awards = ({ shares }: Outcome): Witness['honestAwards'] =>
    shares.map(({ award, chance }) => ({
      award: award && namedBid(award, market.goodNames),
      chance,
    }));
  return {
    bidder: market.bidderNames[bidder]!,
    type: namedBids(market.bids[bidder]!, market.goodNames),
    lie: namedBids(ruling.lie, market.goodNames),
    honestUtility,
    lyingUtility,
    gain,
    honestAwards: awards(ruling.honest),
    lyingAwards: awards(ruling.lying),
    whyUncaught: whyUncaught(ruling, court.verifier),
    restsOnTie: restsOnTie(ruling, mechanism, court),
    scenario: scenarioDocument(scenario),
  };
}
