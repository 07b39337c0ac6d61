// The loop behind the five price mechanisms. Nobody pays: a price only says which bids count.
import type { Auction } from '../../market/model/auction.js';
import type { Bid, Bids } from '../../market/model/bids.js';
import type { Coins } from '../../market/chance/coins.js';
import type { Explain } from '../../market/model/step.js';
import type { Winners } from '../mechanism.js';
import { topBidder } from './selection.js';
import { soldOutGood, take } from '../../market/model/stock.js';

const EPSILON = 0.01;

export type PricedAuction = Pick<Auction, 'supply' | 'bids' | 'maxSetSize' | 'valueBound'>;

export interface PriceRule {
  /** The highest declarer goes first, is served for sure, and sets μ. */
  readonly topFirst: boolean;
  /** Prices grow more slowly, and a chosen set is awarded only with chance q. */
  readonly rounding: boolean;
}

/** b */
export function smallestSupply({ supply }: Pick<Auction, 'supply'>): number {
  return supply.reduce((least, units) => Math.min(least, units));
}

/** q = 1 / (2e · d^(1/b) · log(4bm)) */
export function awardChance(auction: PricedAuction): number {
  const b = smallestSupply(auction);
  const m = auction.supply.length;
  return 1 / (2 * Math.E * auction.maxSetSize ** (1 / b) * Math.log2(4 * b * m));
}

export function sellAtRisingPrices(
  auction: PricedAuction,
  rule: PriceRule,
  coins: Coins,
  explain?: Explain,
): Winners {
  const { supply, bids } = auction;
  const b = smallestSupply(auction);
  const spread = 4 * b * supply.length;
  const first = rule.topFirst ? topBidder(bids) : -1;
  const valueBound = first < 0 ? auction.valueBound : (1 + EPSILON) * bids[first]![0]!.value;
  const opening = valueBound / spread;
  const base = rule.rounding ? 2 : spread;
  const chance = rule.rounding ? awardChance(auction) : 1;

  const stock = supply.slice();
  const prices = supply.map(() => opening);
  const rises = supply.map(() => 0);
  const winners: Winners = bids.map(() => null);

  function isLucky(bidder: number): boolean {
    if (!rule.rounding || bidder === first) return true;
    const label = `bidder-${bidder + 1}`;
    const lucky = coins.flip(label, chance);
    const outcome = lucky ? 'award' : 'no award';
    explain?.({ kind: 'coin', label, outcome, chance: lucky ? chance : 1 - chance });
    return lucky;
  }

  function raisePrices({ goods }: Bid): void {
    const before = explain ? goods.map((good) => prices[good]!) : [];
    // From the opening price each time: repeated multiplication would break exact ties.
    for (const good of goods) prices[good] = opening * base ** (++rises[good]! / b);
    explain?.({ kind: 'prices', goods, before, after: goods.map((good) => prices[good]!) });
  }

  function serve(bidder: number): void {
    const bid = bestAffordable(bidder, bids[bidder]!, stock, prices, explain);
    if (!bid) return;
    if (isLucky(bidder)) {
      take(stock, bid);
      winners[bidder] = bid;
      explain?.({ kind: 'accepted', bidder, bid, price: priceOf(bid, prices) });
    } else {
      explain?.({ kind: 'refused', bidder, bid, reason: 'unlucky' });
    }
    raisePrices(bid);
  }

  explain?.({ kind: 'opening-price', price: opening });
  if (first >= 0) {
    explain?.({ kind: 'goes-first', bidder: first });
    serve(first);
  }
  for (let bidder = 0; bidder < bids.length; bidder++) if (bidder !== first) serve(bidder);
  return winners;
}

function priceOf({ goods }: Bid, prices: readonly number[]): number {
  let price = 0;
  for (const good of goods) price += prices[good]!;
  return price;
}

/** The highest value, not the highest surplus: without money she has no use for surplus. */
function bestAffordable(
  bidder: number,
  bids: Bids,
  stock: readonly number[],
  prices: readonly number[],
  explain?: Explain,
): Bid | undefined {
  for (const bid of bids) {
    const good = soldOutGood(stock, bid.goods);
    if (good >= 0) {
      explain?.({ kind: 'refused', bidder, bid, reason: 'sold-out', good });
      continue;
    }
    const price = priceOf(bid, prices);
    if (bid.value >= price) return bid;
    explain?.({ kind: 'refused', bidder, bid, reason: 'too-dear', price });
  }
  return undefined;
}
