// Abdulkadiroğlu and Sönmez's rule, with seat counters. Each bidder points to her best good that
// has a seat, and each good to the remaining bidder of highest priority. Those on a cycle get what
// they point to, and leave. The order in which cycles are cleared does not matter.
import type { Bids } from '../../market/model/bids.js';
import type { Step } from '../../market/model/step.js';
import { Stock } from '../../market/model/stock.js';
import type { BuiltInMechanism } from '../mechanism.js';
import { Favourites } from '../parts/favourites.js';
import { Precedence } from '../parts/precedence.js';
import { obstacleTo, refusingBundles, refusingGroups } from '../parts/refusals.js';

export const topTradingCycles: BuiltInMechanism = {
  name: 'top-trading-cycles',
  claims: {
    source: 'Abdulkadiroğlu, Sönmez',
    summary: 'bidders trade their priorities',
    truthful: 'any k',
    needsNoVerifier: true,
    guarantee: 'none',
    ratio: () => undefined,
  },
  kind: 'matching',
  supports: { priorities: true },
  refusal: (market) => refusingBundles(market) ?? refusingGroups('deferred-acceptance')(market),
  allocate(auction, coins, explain) {
    const { bids } = auction;
    const stock = new Stock(auction);
    const reached = bids.map(() => 0);
    const hasLeft = bids.map(() => false);
    const precedence = new Precedence(auction, coins, explain);
    const favourites = new Favourites(precedence, hasLeft);
    /** Each points to the next, through her good. `depth` is her place on it, or -1. */
    const path: number[] = [];
    const depth = bids.map(() => -1);

    function bestOpenGood(bidder: number): number | undefined {
      for (let bid; (bid = bids[bidder]![reached[bidder]!]); reached[bidder]!++) {
        const obstacle = obstacleTo(bid, stock);
        if (!obstacle) return bid.goods[0];
        explain?.({ kind: 'refused', bidder, bid, ...obstacle });
      }
      return undefined;
    }

    function cycleOf(bidders: number[], won: Bids): Step {
      // Each is pointed to by the good that the one before her wins.
      const goods = won.map((_, at) => won.at(at - 1)!.goods[0]!);
      const [decidedBy] = goods.flatMap((good, at) => {
        const next = favourites.runnerUpAt(good);
        return next === undefined ? [] : (precedence.tieBetween(good, bidders[at]!, next) ?? []);
      });
      return { kind: 'cycle', bidders, goods, ...(decidedBy && { decidedBy }) };
    }

    function trade(bidders: number[]): void {
      const won = bidders.map((bidder) => bids[bidder]![reached[bidder]!]!);
      explain?.(cycleOf(bidders, won));
      bidders.forEach((bidder, at) => {
        stock.take(won[at]!);
        hasLeft[bidder] = true;
        explain?.({ kind: 'accepted', bidder, bid: won[at]! });
      });
    }

    for (let first = 0; first < bids.length; first++) {
      if (!hasLeft[first]) depth[first] = path.push(first) - 1;
      while (path.length > 0) {
        const good = bestOpenGood(path.at(-1)!);
        const next = good === undefined ? undefined : favourites.at(good);
        if (next === undefined) hasLeft[path.pop()!] = true;
        else if (depth[next]! < 0) depth[next] = path.push(next) - 1;
        else trade(path.splice(depth[next]!));
      }
    }
    return reached.map((index, bidder) => (index < bids[bidder]!.length ? index : null));
  },
};
