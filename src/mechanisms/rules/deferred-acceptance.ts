// Gale and Shapley's rule, with bidders proposing. Each asks for her best good that has not yet
// refused her. A good that is over its supply lets go of its lowest holder, and otherwise a group
// that is over its capacity does (Abraham, Irving and Manlove). The order of asking does not matter.
import type { Bid } from '../../market/model/bids.js';
import { Stock } from '../../market/model/stock.js';
import type { BuiltInMechanism } from '../mechanism.js';
import { obstacleTo } from '../parts/choices.js';
import { Holders } from '../parts/holders.js';
import { Precedence } from '../parts/precedence.js';
import { refusingBundlesAndDividedGroups } from '../parts/refusals.js';

export const deferredAcceptance: BuiltInMechanism = {
  name: 'deferred-acceptance',
  claims: {
    source: 'Gale, Shapley',
    summary: 'places are held until a higher priority asks',
    truthful: 'any k',
    needsNoVerifier: true,
    guarantee: 'none',
    ratio: () => undefined,
  },
  kind: 'matching',
  supports: { priorities: true, groups: true },
  refusal: refusingBundlesAndDividedGroups,
  allocate(auction, coins, explain) {
    const { bids } = auction;
    const precedence = new Precedence(auction, coins, explain);
    const holders = new Holders(auction, precedence);
    const [untouched, stock] = [new Stock(auction), new Stock(auction)];
    /** By bidder, the index of the bid that she holds, or is to try next. */
    const reached = bids.map(() => 0);

    function hold(bidder: number, bid: Bid): void {
      stock.take(bid);
      holders.add(bidder, bid);
      explain?.({ kind: 'held', bidder, bid });
    }

    /** Returns who is left without a place by her next request, if anybody. */
    function propose(bidder: number): number | undefined {
      const bid = bids[bidder]![reached[bidder]!];
      if (!bid) return undefined;
      const obstacle = obstacleTo(bid, untouched);
      if (obstacle) {
        explain?.({ kind: 'refused', bidder, bid, ...obstacle });
        reached[bidder]!++;
        return bidder;
      }
      const shortage = stock.shortage(bid);
      if (!shortage) return void hold(bidder, bid);

      const inGroup = shortage.reason === 'group-full';
      const lowest = holders.lowest(shortage.good, inGroup);
      const level = precedence.levelAt(shortage.good, bidder);
      const displaces = precedence.compare({ bidder, level }, lowest) < 0;
      const [winner, loser] = displaces ? [bidder, lowest.bidder] : [lowest.bidder, bidder];
      const lost = bids[loser]![reached[loser]!++]!;
      if (displaces) {
        stock.putBack(lost);
        holders.release(loser);
        hold(bidder, bid);
      }
      explain?.(precedence.outranked(loser, lost, winner, inGroup));
      return loser;
    }

    for (let first = 0; first < bids.length; first++) {
      for (let bidder: number | undefined = first; bidder !== undefined;) bidder = propose(bidder);
    }
    return reached.map((index, bidder) => {
      const bid = bids[bidder]![index];
      if (bid) explain?.({ kind: 'accepted', bidder, bid });
      return bid ? index : null;
    });
  },
};
