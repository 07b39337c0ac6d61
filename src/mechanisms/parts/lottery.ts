import type { Coins } from '../../market/chance/coins.js';
import { byInsertion } from '../../market/chance/order.js';
import type { Auction } from '../../market/model/auction.js';
import { drawnOrder } from '../../market/model/drawn-order.js';
import type { Explain, Step } from '../../market/model/step.js';
import { termsOfBidders } from '../../market/terms/registry.js';
import type { BuiltInMechanism } from '../mechanism.js';

/** By bidder, her place in the order. */
export function turnsIn(order: readonly number[]): number[] {
  const turns = order.slice();
  for (let turn = 0; turn < order.length; turn++) turns[order[turn]!] = turn;
  return turns;
}

function relisted(auction: Auction, order: readonly number[]): Auction {
  const inOrder = <T>(list: readonly T[]): T[] => order.map((bidder) => list[bidder]!);
  const { bids, bidderNames, knownSets, knownUnits, priorities } = auction;
  return {
    ...auction,
    bids: inOrder(bids),
    bidderNames: inOrder(bidderNames),
    knownSets: knownSets && inOrder(knownSets),
    knownUnits: knownUnits && inOrder(knownUnits),
    // No rule that is run on this reads priorities, and they are dear to reorder.
    ...(priorities && { priorities: undefined }),
    ...termsOfBidders({ ...auction, priorities: undefined, groups: undefined }, order),
  };
}

/** A step of the relisted auction, in terms of the real one. */
function retold(step: Step, order: readonly number[]): Step {
  return {
    ...step,
    ...('bidder' in step && { bidder: order[step.bidder]! }),
    ...('bidders' in step && { bidders: step.bidders.map((turn) => order[turn]!) }),
    ...('decidedBy' in step && step.decidedBy === 'listed-order' && { decidedBy: 'lottery' }),
  };
}

type Allocate<T> = (auction: Auction, coins: Coins, explain?: Explain) => readonly T[];

function inLotteryOrder<T>(allocate: Allocate<T>): Allocate<T> {
  return (auction, coins, explain) => {
    if (auction.ties !== 'lottery') return allocate(auction, coins, explain);
    const order = drawnOrder(auction, byInsertion, coins, explain);
    const listener = explain && ((step: Step): void => explain(retold(step, order)));
    const answers = allocate(relisted(auction, order), coins, listener);
    return turnsIn(order).map((turn) => answers[turn]!);
  };
}

/** For a rule that favours whoever is listed first: under `ties: lottery`, a lottery lists them. */
export function boundByLottery(rule: BuiltInMechanism): BuiltInMechanism {
  return {
    ...rule,
    allocate: inLotteryOrder(rule.allocate.bind(rule)),
    ...(rule.allocateSeveral && {
      allocateSeveral: inLotteryOrder(rule.allocateSeveral.bind(rule)),
    }),
  };
}
