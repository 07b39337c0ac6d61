import type { LotteryCoins } from '../chance/coins.js';
import { orderByTurns, type Shuffle } from '../chance/order.js';
import type { Auction } from './auction.js';
import type { Explain } from './step.js';

/** The bidders, first to last. */
export function drawnOrder(
  auction: Auction,
  shuffle: Shuffle,
  coins: LotteryCoins,
  explain?: Explain,
): readonly number[] {
  const bidders = coins.order
    ? coins.order(auction.bidderNames, shuffle)
    : orderByTurns(auction.bids.length, shuffle, coins);
  explain?.({ kind: 'drawn-order', bidders });
  return bidders;
}
