// Bidders choose one after another, and each takes her best that is left.
import type { Coins } from '../../market/chance/coins.js';
import { clashOf } from '../../market/demand/clashes.js';
import type { Auction, Awards, Selections } from '../../market/model/auction.js';
import type { Explain, Refusal } from '../../market/model/step.js';
import { Stock } from '../../market/model/stock.js';
import { anyWantsSeveral, hasMinimums } from '../../market/model/terms.js';
import { Placing } from '../../market/placing/placing.js';
import { selectionsFor, type Answers, type Winners } from '../mechanism.js';
import { askInTurn } from './demand.js';

/** Every bidder once, first to last. */
type Order = readonly number[];

/**
 * In turn, each takes her best goods that leave the minimums within reach. Under `fill` anybody who
 * is left can make them up, whatever she declares, so nobody's list changes what is open to her.
 */
function chooseWithinReach(auction: Auction, order: Order, explain?: Explain): Selections {
  const { bids, wants, clashes } = auction;
  // Those who choose last are the likeliest to make up the minimums.
  const placing = new Placing(auction, order.toReversed());
  placing.begin();
  const stock = new Stock(auction);
  const chosen = bids.map((): number[] => []);
  for (const bidder of order) {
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

export function chooseInTurn(auction: Auction, order: Order, explain?: Explain): Awards {
  if (hasMinimums(auction))
    return chooseWithinReach(auction, order, explain).map(([index]) => index ?? null);
  const stock = new Stock(auction);
  const awards: (number | null)[] = auction.bids.map(() => null);
  for (const bidder of order) {
    const bids = auction.bids[bidder]!;
    for (let index = 0; index < bids.length; index++) {
      const bid = bids[index]!;
      if (stock.fits(bid)) {
        stock.take(bid);
        awards[bidder] = index;
        explain?.({ kind: 'accepted', bidder, bid });
        break;
      }
      explain?.({ kind: 'refused', bidder, bid, ...stock.shortage(bid)! });
    }
  }
  return awards;
}

/** The same with `wants`: each takes her whole best set. */
function chooseSetsInTurn(auction: Auction, order: Order, explain?: Explain): Selections {
  if (hasMinimums(auction)) return chooseWithinReach(auction, order, explain);
  const stock = new Stock(auction);
  const winners: Winners = auction.bids.map(() => null);
  for (const bidder of order) {
    const bid = (winners[bidder] = askInTurn(auction, bidder, stock, undefined, explain));
    if (!bid) continue;
    stock.take(bid);
    explain?.({ kind: 'accepted', bidder, bid });
  }
  return selectionsFor(auction, winners);
}

/** For a rule that decides only the order. */
export function choosingInTurn(
  orderOf: (auction: Auction, coins: Coins, explain?: Explain) => Order,
): Answers {
  return {
    allocate: (auction, coins, explain) =>
      chooseInTurn(auction, orderOf(auction, coins, explain), explain),
    allocateSeveral: (auction, coins, explain) =>
      chooseSetsInTurn(auction, orderOf(auction, coins, explain), explain),
  };
}
