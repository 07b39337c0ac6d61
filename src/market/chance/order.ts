// Lotteries over the bidders. Every order is as likely, whichever way it is drawn.
import type { Auction } from '../model/auction.js';
import { range } from '../model/bids.js';
import type { Explain } from '../model/step.js';
import { orderByTurns, type LotteryCoins, type Shuffle } from './coins.js';

/** The coin `turn-1` picks who is first, `turn-2` who is next. */
export const bySelection: Shuffle = (count, pick) => {
  const bidders = range(count);
  for (let turn = 0; turn < count - 1; turn++) {
    const at = turn + pick(turn + 1, count - turn);
    const picked = bidders[at]!;
    bidders[at] = bidders[turn]!;
    bidders[turn] = picked;
  }
  return bidders;
};

/**
 * The coin `turn-2` places the third among the first two. One more bidder leaves the order of the
 * others as it was, so a false name cannot pay just by reshuffling them.
 */
export const byInsertion: Shuffle = (count, pick) => {
  // Place 0 is the head of the line, and bidders count from 1.
  const follower = new Array<number>(count + 1).fill(0);
  for (let earlier = 0; earlier < count; earlier++) {
    const ahead = earlier > 0 ? (pick(earlier, earlier + 1) + 1) % (earlier + 1) : 0;
    follower[earlier + 1] = follower[ahead]!;
    follower[ahead] = earlier + 1;
  }
  const bidders: number[] = [];
  for (let next = follower[0]!; next > 0; next = follower[next]!) bidders.push(next - 1);
  return bidders;
};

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

/** The bidders by rising `levels`. A lottery breaks ties if there are coins, and else the listed order. */
export function orderByLevels(
  auction: Auction,
  levels: readonly number[] | undefined,
  coins: LotteryCoins | undefined,
  explain?: Explain,
): readonly number[] {
  const ties = coins
    ? drawnOrder(auction, byInsertion, coins, explain)
    : range(auction.bids.length);
  return levels ? ties.toSorted((a, b) => levels[a]! - levels[b]!) : ties;
}
