// What some bidders' lies do to everybody, and which coalition they would pay.
import { changeOf } from '../../../market/chance/comparison.js';
import { sameAward, sum, type Bid } from '../../../market/model/bids.js';
import { auctionOf, type Misreport } from '../../../market/model/deviation.js';
import {
  honestUtilityOf,
  isExposed,
  likeliestAward,
  utilityOf,
  worthOf,
  type Outcome,
} from '../../outcome.js';
import { jointGain } from '../../payoffs.js';
import type { JointEvaluator } from './evaluator.js';
import type { Attempt } from './joint-lie.js';

export interface Effect extends Attempt {
  /** `members` may also hold one who gains while she tells the truth. */
  readonly liars: readonly Misreport[];
  /** By bidder, for the liars and the candidates. Below 0 for a loss. */
  readonly gains: readonly number[];
  /** The candidates who tell the truth, and whose awards have changed. */
  readonly moved: readonly number[];
  /** There are several liars, and each has a better chance of something that she wants. */
  readonly isBargain: boolean;
  /** The first liar's. */
  readonly award: Bid | null;
}

function chanceOf(award: Bid | null, shares: Outcome['shares']): number {
  return sum(shares.map((share) => (sameAward(share.award, award) ? share.chance : 0)));
}

function winsMore(
  { truth, valuations }: JointEvaluator,
  bidder: number,
  { shares }: Outcome,
): boolean {
  return shares.some(
    ({ award }) =>
      valuations[bidder]!.worth(award) > 0 &&
      changeOf(chanceOf(award, truth(bidder)), chanceOf(award, shares), true) > 0,
  );
}

/** `candidates` are those who might join, up to `size` members. */
export function effectOf(
  evaluator: JointEvaluator,
  liars: readonly Misreport[],
  size: number,
  candidates: readonly number[],
): Effect {
  const { market, game, honest, valuations } = evaluator;
  const isAverage = game.notion === 'expectation';
  const lotteryOf = evaluator.lotteriesIn(auctionOf({ market, members: liars }));
  const gains = honest.map(() => 0);
  const moved: number[] = [];
  let friend: Misreport | undefined;
  for (const bidder of candidates) {
    if (liars.some((liar) => liar.bidder === bidder)) continue;
    const outcome: Outcome = { declared: market.bids[bidder]!, shares: lotteryOf(bidder) };
    const utility = honestUtilityOf(valuations[bidder]!, outcome, game.verifier);
    const gain = changeOf(honest[bidder]!, utility, isAverage);
    gains[bidder] = gain;
    if (gain !== 0 || !sameAward(outcome.shares[0]!.award, evaluator.truth(bidder)[0]!.award))
      moved.push(bidder);
    if (gain > (friend ? gains[friend.bidder]! : 0)) friend = { bidder, lie: outcome.declared };
  }
  const hasRoom = game.gain === 'some' && liars.length < size;
  const members = friend && hasRoom ? [...liars, friend] : liars;

  const unchecked = [...gains];
  let isCaught = false;
  const outcomes = liars.map(({ bidder, lie }): Outcome => {
    const valuation = valuations[bidder]!;
    const outcome = { declared: lie, shares: lotteryOf(bidder) };
    const worth = worthOf(valuation, outcome);
    gains[bidder] = unchecked[bidder] = changeOf(honest[bidder]!, worth, isAverage);
    if (!isExposed(valuation, outcome, game.verifier)) return outcome;
    isCaught = true;
    const utility = utilityOf(valuation, outcome, game.verifier, honest[bidder]);
    gains[bidder] = changeOf(honest[bidder]!, utility, true);
    return outcome;
  });
  const together = (each: readonly number[]): number =>
    jointGain(
      members.map(({ bidder }) => each[bidder]!),
      game,
    );
  return {
    market,
    members,
    gain: together(gains),
    unpaid: !isCaught ? 'harmless' : together(unchecked) > 0 ? 'deterred' : 'caught',
    liars,
    gains,
    moved,
    isBargain:
      liars.length > 1 &&
      liars.every(
        ({ bidder }, at) =>
          gains[bidder]! > -Infinity && winsMore(evaluator, bidder, outcomes[at]!),
      ),
    award: likeliestAward(outcomes[0]!),
  };
}
