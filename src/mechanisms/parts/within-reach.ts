import { clashOf } from '../../market/demand/clashes.js';
import type { Auction, Selections } from '../../market/model/auction.js';
import type { Refusal, Explain } from '../../market/model/step.js';
import { Stock } from '../../market/model/stock.js';
import { anyWantsSeveral, hasMinimums } from '../../market/model/terms.js';
import { Placing } from '../../market/placing/placing.js';

/**
 * In turn, each takes her best goods that leave the minimums within reach. Under `fill` anybody who
 * is left can make them up, whatever she declares, so nobody's list changes what is open to her.
 */
export function chooseWithinReach(
  auction: Auction,
  order?: readonly number[],
  explain?: Explain,
): Selections {
  const { bids, wants, clashes } = auction;
  // Those who choose last are the likeliest to make up the minimums.
  const placing = new Placing(auction, (order ?? [...bids.keys()]).toReversed());
  placing.begin();
  const stock = new Stock(auction);
  const chosen = bids.map((): number[] => []);
  for (const bidder of order ?? bids.keys()) {
    for (const [index, bid] of bids[bidder]!.entries()) {
      if (chosen[bidder]!.length === (wants?.[bidder] ?? 1)) break;
      const clash = clashOf(bid.goods[0]!, placing.pinned[bidder]!, clashes);
      const refusal: Refusal | undefined =
        clash !== undefined
          ? { reason: 'clash', good: clash }
          : (stock.shortage(bid) ??
            (placing.grant(bidder, bid.goods[0]!) ? undefined : { reason: 'minimums' }));
      explain?.(
        refusal ? { kind: 'refused', bidder, bid, ...refusal } : { kind: 'accepted', bidder, bid },
      );
      if (refusal) continue;
      stock.take(bid);
      chosen[bidder]!.push(index);
    }
  }
  return chosen;
}

/** Taking good by good may miss her best set, where goods clash or need others to open. */
export function takesHerBest(market: Auction): boolean {
  return !hasMinimums(market) || !anyWantsSeveral(market) || !(market.clashes ?? market.mayClose);
}
