// Runs a rule that favours whoever is listed first on bidders whom priority or a lottery has relisted.
import type { Coins } from '../../market/chance/coins.js';
import { orderByLevels } from '../../market/chance/order.js';
import type { Auction } from '../../market/model/auction.js';
import { commonPriority } from '../../market/model/priorities.js';
import type { Explain, Step, TieBreak } from '../../market/model/step.js';
import type { Priority, Terms } from '../../market/model/terms.js';
import { termsOfBidders } from '../../market/terms/registry.js';
import { picked } from '../../market/terms/term.js';
import type { BuiltInMechanism } from '../mechanism.js';

/** By bidder, her place in the order. */
export function turnsIn(order: readonly number[]): number[] {
  const turns = order.slice();
  for (let turn = 0; turn < order.length; turn++) turns[order[turn]!] = turn;
  return turns;
}

function relisted(auction: Auction, order: readonly number[]): Auction {
  const { bids, bidderNames, knownSets, knownUnits, priorities } = auction;
  return {
    ...auction,
    bids: picked(bids, order),
    bidderNames: picked(bidderNames, order),
    knownSets: knownSets && picked(knownSets, order),
    knownUnits: knownUnits && picked(knownUnits, order),
    // No rule that is run on this reads priorities, and they are dear to reorder.
    ...(priorities && { priorities: undefined }),
    ...termsOfBidders({ ...auction, priorities: undefined, groups: undefined }, order),
  };
}

/** A step of the relisted auction, in terms of the real one. */
function retold(step: Step, order: readonly number[], decidedBy: TieBreak): Step {
  return {
    ...step,
    ...('bidder' in step && { bidder: order[step.bidder]! }),
    ...('bidders' in step && { bidders: step.bidders.map((turn) => order[turn]!) }),
    ...('decidedBy' in step && step.decidedBy === 'listed-order' && { decidedBy }),
  };
}

/** The priority that takes the place of the listed order, if one does. */
export function listingPriority(market: Pick<Auction, 'supply'> & Terms): Priority | undefined {
  return market.order && commonPriority(market.supply.length, market);
}

type Allocate<T> = (auction: Auction, coins: Coins, explain?: Explain) => readonly T[];

function relisting<T>(allocate: Allocate<T>): Allocate<T> {
  return (auction, coins, explain) => {
    const [priority, isByLot] = [listingPriority(auction), auction.ties === 'lottery'];
    if (!priority && !isByLot) return allocate(auction, coins, explain);
    const order = orderByLevels(auction, priority, isByLot ? coins : undefined, explain);
    const decidedBy = priority ? 'priority' : 'lottery';
    const listener = explain && ((step: Step): void => explain(retold(step, order, decidedBy)));
    const answers = allocate(relisted(auction, order), coins, listener);
    return turnsIn(order).map((turn) => answers[turn]!);
  };
}

/** For a rule that favours whoever is listed first: the market's priority and lottery list them. */
export function inMarketOrder(rule: BuiltInMechanism): BuiltInMechanism {
  return {
    ...rule,
    followsOrder: true,
    allocate: relisting(rule.allocate.bind(rule)),
    ...(rule.allocateSeveral && { allocateSeveral: relisting(rule.allocateSeveral.bind(rule)) }),
  };
}
