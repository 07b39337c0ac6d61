import type { Auction, Awards } from '../market/model/auction.js';
import type { Bid } from '../market/model/bids.js';

function take(stock: number[], bids: readonly Bid[], rank: unknown): boolean {
  const bid = typeof rank === 'number' ? bids[rank] : undefined;
  if (!bid) return false;
  for (let at = 0; at < bid.goods.length; at++) {
    if ((stock[bid.goods[at]!]! -= bid.units?.[at] ?? 1) < 0) return false;
  }
  return true;
}

/** A rule's answer as a leaf holds it, or undefined if it is no allocation within the supply. */
export function awardsIn({ bids, supply, wants }: Auction, answer: unknown): Awards | undefined {
  if (!Array.isArray(answer) || answer.length !== bids.length) return undefined;
  const stock = supply.slice();
  const awards: (number | null)[] = [];
  for (let bidder = 0; bidder < bids.length; bidder++) {
    const given: unknown = answer[bidder];
    if (!wants) {
      if (given !== null && !take(stock, bids[bidder]!, given)) return undefined;
      awards.push(given as number | null);
      continue;
    }
    if (!Array.isArray(given) || given.length > wants[bidder]!) return undefined;
    let bits = 0;
    for (const rank of given as number[]) {
      if (!take(stock, bids[bidder]!, rank) || bits & (1 << rank)) return undefined;
      bits |= 1 << rank;
    }
    awards.push(bits || null);
  }
  return awards;
}
