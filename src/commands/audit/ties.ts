import { judge, type Game, type Judgement } from '../../audit/judge.js';
import { auctionOf, isAlias, type Misreport } from '../../market/model/deviation.js';
import { scaled } from '../../market/model/edits.js';
import { NO_VERIFIER } from '../../market/scenario/scenario.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { keepsTieRule } from '../../mechanisms/solver/solve.js';
import { verifierFor } from '../../verifier/verifier.js';

// Far above the solver's tolerances, and far below any real difference between bids.
const TIE_NUDGE = 1e-7;

/** If the gain goes when ties favour the truth and go against the lie, it came from a tie. */
export function restsOnTie(deviation: Judgement, mechanism: Mechanism, game: Game): boolean {
  const { market, members } = deviation;
  if (
    deviation.plan ||
    !mechanism.requires?.solver ||
    [market, auctionOf(deviation)].every(keepsTieRule)
  )
    return false;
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
