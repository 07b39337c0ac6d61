// Immediate acceptance, as Boston's schools had it. Round r admits r-th choices by priority, once
// and for all, and a group fills in its own priority order. A choice that is full or closed still
// uses its round, so it can pay to leave out a popular good.
import { range } from '../../market/model/bids.js';
import { CapacityTree, Stock } from '../../market/model/stock.js';
import type { BuiltInMechanism } from '../mechanism.js';
import { Precedence } from '../parts/precedence.js';
import { obstacleTo, refusingBundlesAndDividedGroups } from '../parts/refusals.js';

export const boston: BuiltInMechanism = {
  name: 'boston',
  claims: {
    source: 'Abdulkadiroğlu, Sönmez',
    summary: 'first choices for good, then second choices',
    truthful: 'k = 1',
    guarantee: 'none',
    ratio: () => undefined,
  },
  kind: 'matching',
  supports: { priorities: true, groups: true },
  refusal: refusingBundlesAndDividedGroups,
  allocate(auction, coins, explain) {
    const { bids } = auction;
    const precedence = new Precedence(auction, coins, explain);
    const { parent, root } = new CapacityTree(auction);
    const stock = new Stock(auction);
    const awards: (number | null)[] = bids.map(() => null);
    /** By bidder, the good that she asks for in this round. */
    const askedFor = bids.map(() => -1);

    /** Those who compete in this round: for one good, or for the places of one group. */
    function queuesOf(waiting: readonly number[], round: number): Iterable<number[]> {
      const queues = new Map<number, number[]>();
      for (const bidder of waiting) {
        const bid = bids[bidder]![round]!;
        const obstacle = obstacleTo(bid, stock);
        const good = (askedFor[bidder] = bid.goods[0]!);
        const pool = parent[good] === root ? good : parent[good]!;
        if (obstacle) explain?.({ kind: 'refused', bidder, bid, ...obstacle });
        else if (!queues.get(pool)?.push(bidder)) queues.set(pool, [bidder]);
      }
      return queues.values();
    }

    function admit(queue: readonly number[], round: number): void {
      const admitted: number[] = [];
      for (const bidder of precedence.inOrder(askedFor[queue[0]!]!, queue)) {
        const seat = { goods: [askedFor[bidder]!] };
        if (stock.fits(seat)) {
          stock.take(seat);
          awards[bidder] = round;
          admitted.push(bidder);
          explain?.({ kind: 'accepted', bidder, bid: bids[bidder]![round]! });
        } else if (explain) {
          const inGroup = stock.shortage(seat)!.reason === 'group-full';
          const rival = admitted.findLast(
            (other) => inGroup || askedFor[other] === askedFor[bidder],
          )!;
          explain(precedence.outranked(bidder, bids[bidder]![round]!, rival, inGroup));
        }
      }
    }

    for (let round = 0, waiting = range(bids.length); ; round++) {
      waiting = waiting.filter((bidder) => awards[bidder] === null && round < bids[bidder]!.length);
      if (waiting.length === 0) return awards;
      explain?.({ kind: 'round', rank: round + 1 });
      for (const queue of queuesOf(waiting, round)) admit(queue, round);
    }
  },
};
