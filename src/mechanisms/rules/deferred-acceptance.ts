// Gale and Shapley's rule, with bidders proposing. Each asks for her best good that has not yet
// refused her. A good that is over its supply lets go of its lowest holder, and otherwise a group
// that is over its capacity does (Abraham, Irving and Manlove). The order of asking does not matter.
// The best of each tag, up to its reserve, are let go last (Hafalir, Yenmez and Yildirim).
import { range, type Bid } from '../../market/model/bids.js';
import { hasOnePriority } from '../../market/model/priorities.js';
import { Stock } from '../../market/model/stock.js';
import { hasMinimums } from '../../market/model/terms.js';
import type { BuiltInMechanism } from '../mechanism.js';
import { Holders, type Hold } from '../parts/holders.js';
import { chooseInTurn } from '../parts/in-turn.js';
import { Precedence } from '../parts/precedence.js';
import { obstacleTo, refusingBundlesAndDividedGroups } from '../parts/refusals.js';

export const deferredAcceptance: BuiltInMechanism = {
  name: 'deferred-acceptance',
  claims: {
    source: 'Gale, Shapley',
    summary: 'places are held until a higher priority asks',
    truthful: 'any k',
    needsNoVerifier: true,
    truthfulWhenFilled: () => true,
    guarantee: 'none',
    ratio: () => undefined,
  },
  kind: 'matching',
  supports: { priorities: true, groups: true, reserves: true },
  keepsMinimums: (market) =>
    market.fill === true && !market.reserves && hasOnePriority(market.supply.length, market),
  refusal: refusingBundlesAndDividedGroups,
  allocate(auction, coins, explain) {
    const { bids } = auction;
    const precedence = new Precedence(auction, coins, explain);
    // Under one priority, the rule comes to choosing in that order.
    if (hasMinimums(auction))
      return chooseInTurn(auction, precedence.inOrder(0, range(bids.length)), explain);
    const holders = new Holders(auction, precedence);
    const [untouched, stock] = [new Stock(auction), new Stock(auction)];
    /** By bidder, the index of the bid that she holds, or is to try next. */
    const reached = bids.map(() => 0);

    function hold(claim: Hold, bid: Bid): void {
      stock.take(bid);
      holders.add(claim);
      explain?.({ kind: 'held', bidder: claim.bidder, bid });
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
      const claim = holders.claimOf(bidder, bid);
      if (!shortage) return void hold(claim, bid);

      const inGroup = shortage.reason === 'group-full';
      const lowest = holders.lowest(shortage.good, inGroup);
      const displaces = holders.isLower(lowest, claim);
      const [winner, loser] = displaces ? [bidder, lowest.bidder] : [lowest.bidder, bidder];
      const lost = bids[loser]![reached[loser]!++]!;
      if (displaces) {
        stock.putBack(lost);
        holders.release(loser);
        hold(claim, bid);
      }
      const isByReserve = claim.isReserved !== lowest.isReserved;
      explain?.(
        isByReserve
          ? { kind: 'refused', bidder: loser, bid: lost, reason: 'reserved' }
          : precedence.outranked(loser, lost, winner, inGroup),
      );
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
