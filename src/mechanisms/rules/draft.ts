// The draft of Harvard Business School (Budish, Cantillon). Bidders pick in a uniformly random order,
// reversed each round; each takes her best good that remains and does not clash with those she has.
import type { Coins } from '../../market/chance/coins.js';
import { bySelection, drawnOrder } from '../../market/chance/order.js';
import { clashOf } from '../../market/demand/clashes.js';
import { goodOf } from '../../market/demand/query.js';
import type { Auction, Selections } from '../../market/model/auction.js';
import type { Explain } from '../../market/model/step.js';
import { Stock } from '../../market/model/stock.js';
import type { BuiltInMechanism } from '../mechanism.js';
import { chooseInTurn } from '../parts/in-turn.js';
import { refusingBundles } from '../parts/refusals.js';

function pickInRounds(auction: Auction, coins: Coins, explain?: Explain): Selections {
  const { bids, wants, clashes } = auction;
  const stock = new Stock(auction);
  const picks: number[][] = bids.map(() => []);
  const held: number[][] = bids.map(() => []);

  /** Whether she will pick again. What she has passed over can never come back. */
  function pick(bidder: number): boolean {
    const [list, hers] = [bids[bidder]!, picks[bidder]!];
    for (let index = (hers.at(-1) ?? -1) + 1; index < list.length; index++) {
      const bid = list[index]!;
      if (!stock.fits(bid)) {
        explain?.({ kind: 'refused', bidder, bid, ...stock.shortage(bid)! });
        continue;
      }
      const good = clashOf(goodOf(bid), held[bidder]!, clashes);
      if (good !== undefined) {
        explain?.({ kind: 'refused', bidder, bid, reason: 'clash', good });
        continue;
      }
      stock.take(bid);
      held[bidder]!.push(goodOf(bid));
      explain?.({ kind: 'accepted', bidder, bid });
      return hers.push(index) < wants![bidder]!;
    }
    return false;
  }

  let order = drawnOrder(auction, bySelection, coins, explain);
  for (let round = 1; order.length > 0; round++) {
    if (round > 1) explain?.({ kind: 'note', text: `Round ${round} goes in the reverse order.` });
    order = order.filter(pick).reverse();
  }
  return picks;
}

export const draft: BuiltInMechanism = {
  name: 'draft',
  claims: {
    source: 'Budish, Cantillon',
    summary: 'one good a round, in a random order that reverses',
    truthful: 'k = 1',
    guarantee: 'none',
    ratio: () => undefined,
  },
  kind: 'courses',
  refusal: (market) => (market.wants ? undefined : refusingBundles(market)),
  // With one good each, there is one round.
  allocate: (auction, coins, explain) =>
    chooseInTurn(auction, drawnOrder(auction, bySelection, coins, explain), explain),
  allocateSeveral: pickInRounds,
};
