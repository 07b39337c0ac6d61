// How allies agree on their declarations before a round. All that they say goes over the bus.
import type { Game } from '../audit/judge.js';
import { JointEvaluator } from '../audit/searches/joint/evaluator.js';
import type { Attempt, JointLie } from '../audit/searches/joint/joint-lie.js';
import { valuationOf } from '../kinds/registry.js';
import type { Market } from '../market/model/auction.js';
import { sameBids, type Bids } from '../market/model/bids.js';
import type { Misreport } from '../market/model/deviation.js';
import { isReckless, type Tactic } from './strategy.js';

export type Message =
  | { readonly says: 'confide'; readonly type: Bids }
  /** By seat. Whoever is left out tells the truth, or as a false name says nothing. */
  | { readonly says: 'propose'; readonly plan: readonly Misreport[] }
  | { readonly says: 'accept' | 'decline' };

/** All that an ally knows when the talk opens. */
export interface Meeting {
  readonly round: number;
  readonly seat: number;
  /** The allies who take part in this round, herself included. The first is in the chair. */
  readonly present: readonly number[];
  /** Last round's declarations, with her own type in her place, and without her false names. */
  readonly market: Market;
  /** The rule, on coins of her own. */
  readonly game: Game;
}

/** A tactic that talks with those who share it. What it returns is said to all of them. */
export interface Ally extends Tactic {
  readonly alliance: 'cartel' | 'names';
  meet(meeting: Meeting): Message | undefined;
  hear(speaker: number, message: Message): Message | undefined;
}

export function isAlly(tactic: Tactic): tactic is Ally {
  return 'alliance' in tactic;
}

export function isSameSituation({ present, market }: Meeting, earlier?: Meeting): boolean {
  return (
    present.join() === earlier?.present.join() &&
    market.bids.every((bids, at) => sameBids(bids, earlier.market.bids[at]!))
  );
}

/** Tries `lies` joint lies from each of `starters`, and gives the one that would have gained most. */
export function bestDeviation(
  jointLie: JointLie,
  { market, game }: Pick<Meeting, 'market' | 'game'>,
  starters: readonly number[],
  lies: number,
  suits: (attempt: Attempt, evaluator: JointEvaluator) => boolean = () => true,
): Attempt | undefined {
  const evaluator = new JointEvaluator(market, game);
  if (!starters.some((bidder) => evaluator.isDisappointed(bidder))) return undefined;
  const isSafe = ({ bidder, lie }: Misreport): boolean =>
    !isReckless(lie, valuationOf(market, bidder), game.verifier);
  let best: Attempt | undefined;
  for (const bidder of starters) {
    const search = { bidder, lies, from: 0, key: [game.random.next()] };
    jointLie.explore(evaluator, search, (_kind, attempt) => {
      const isBetter = attempt.gain > (best?.gain ?? 0) && attempt.members.every(isSafe);
      if (isBetter && suits(attempt, evaluator)) best = attempt;
      return false;
    });
  }
  return best;
}
