// Far above the solver's tolerances, and far below any real difference between bids.
import { judge, type Game } from '../../audit/judge.js';
import { worthOf } from '../../audit/outcome.js';
import { valuationOf } from '../../kinds/registry.js';
import type { Bids } from '../../market/model/bids.js';
import { auctionOf, type Deviation, type Misreport } from '../../market/model/deviation.js';
import { scaled } from '../../market/model/edits.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { keepsTieRule } from '../../mechanisms/solver/solve.js';

const TIE_NUDGE = 1e-7;

/** If the gain goes when ties favour the truth and go against the lie, it came from a tie. */
export function restsOnTie(deviation: Deviation, mechanism: Mechanism, game: Game): boolean {
  const { market, members } = deviation;
  if (!mechanism.requires?.solver || [market, auctionOf(deviation)].every(keepsTieRule))
    return false;
  function worthWith(declare: (member: Misreport) => Bids): number[] {
    const nudged = members.map((member) => ({ bidder: member.bidder, lie: declare(member) }));
    const judgement = judge({ ...deviation, members: nudged }, game);
    return judgement.members.map(({ bidder, lying }) =>
      worthOf(valuationOf(market, bidder), lying),
    );
  }
  const honest = worthWith(({ bidder }) => scaled(market.bids[bidder]!, 1 + TIE_NUDGE));
  return worthWith(({ lie }) => scaled(lie, 1 - TIE_NUDGE)).some(
    (worth, at) => worth <= honest[at]!,
  );
}
