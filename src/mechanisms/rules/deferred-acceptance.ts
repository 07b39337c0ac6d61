// Gale and Shapley's rule, with bidders proposing. Each asks for her best good that has not yet
// refused her. A good that is over its supply lets go of its lowest holder, and otherwise a group
// that is over its capacity does (Abraham, Irving and Manlove). The order of asking does not matter.
import { groupIndices } from '../../market/model/priorities.js';
import { Stock } from '../../market/model/stock.js';
import type { BuiltInMechanism } from '../mechanism.js';
import { obstacleTo } from '../parts/choices.js';
import { Heap } from '../parts/heap.js';
import { Precedence } from '../parts/precedence.js';
import { refusingBundles, refusingDividedGroups } from '../parts/refusals.js';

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
  refusal: (market) => refusingBundles(market) ?? refusingDividedGroups(market),
  allocate(auction, coins, explain) {
    const { bids, supply, groups } = auction;
    const precedence = new Precedence(auction, coins, explain);
    const groupOf = groupIndices(supply.length, groups);
    const [untouched, stock] = [new Stock(auction), new Stock(auction)];
    /** By bidder, the index of the bid that she holds, or is to try next. */
    const reached = bids.map(() => 0);
    /** The holders of each good and then of each group, lowest on top. Some have since left. */
    const holders = new Array<Heap<{ bidder: number; index: number }> | undefined>(
      supply.length + (groups?.length ?? 0),
    );

    function hold(pool: number, good: number, bidder: number): void {
      holders[pool] ??= new Heap((a, b) => precedence.compare(good, a.bidder, b.bidder) > 0);
      holders[pool].push({ bidder, index: reached[bidder]! });
    }

    function lowestIn(pool: number): number {
      const heap = holders[pool]!;
      while (reached[heap.top!.bidder] !== heap.top!.index) heap.pop();
      return heap.top!.bidder;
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
      const good = bid.goods[0]!;
      const group = supply.length + groupOf[good]!;
      const shortage = stock.shortage(bid);
      const inGroup = shortage?.reason === 'group-full';
      const lowest = shortage && lowestIn(inGroup ? group : good);
      const loser =
        lowest !== undefined && precedence.compare(good, bidder, lowest) > 0 ? bidder : lowest;
      if (loser !== bidder) {
        stock.take(bid);
        hold(good, good, bidder);
        if (groupOf[good]! >= 0) hold(group, good, bidder);
        explain?.({ kind: 'held', bidder, bid });
      }
      if (loser === undefined) return undefined;
      const lost = bids[loser]![reached[loser]!++]!;
      if (loser !== bidder) stock.putBack(lost);
      const rival = loser === bidder ? lowest! : bidder;
      explain?.({
        kind: 'refused',
        bidder: loser,
        bid: lost,
        reason: 'outranked',
        rival,
        inGroup,
        ...precedence.tieBetween(good, loser, rival),
      });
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
