// The loop behind the five price mechanisms. Nobody pays: a price only says which bids count.
import type { LotteryCoins } from '../../market/chance/coins.js';
import { priceOf } from '../../market/demand/query.js';
import type { Auction } from '../../market/model/auction.js';
import type { Bid, Bids } from '../../market/model/bids.js';
import type { Explain } from '../../market/model/step.js';
import { Stock } from '../../market/model/stock.js';
import type { Winners } from '../mechanism.js';
import { withinRounding } from './close-calls.js';
import { askInTurn, contendingBids } from './demand.js';
import { explainTopTie, topBidder } from './selection.js';

const EPSILON = 0.01;

export interface PriceRule {
  /** The highest declarer goes first, is served for sure, and sets μ. */
  readonly topFirst: boolean;
  /** Prices grow more slowly, and a chosen set is awarded only with chance q. */
  readonly rounding: boolean;
}

/** b, which ignores closed goods. */
export function smallestSupply({ supply }: Pick<Auction, 'supply'>): number {
  const b = supply.reduce((least, units) => (units > 0 && units < least ? units : least), Infinity);
  return b === Infinity ? 1 : b;
}

/** q = 1 / (2e · d^(1/b) · log(4bm)) */
export function awardChance(auction: Auction): number {
  const b = smallestSupply(auction);
  const m = auction.supply.length;
  return 1 / (2 * Math.E * auction.maxSetSize ** (1 / b) * Math.log2(4 * b * m));
}

export function sellAtRisingPrices(
  auction: Auction,
  rule: PriceRule,
  coins: LotteryCoins,
  explain?: Explain,
): Winners {
  const { supply, bids } = auction;
  const b = smallestSupply(auction);
  const spread = 4 * b * supply.length;
  // A bid that cannot win is never checked, so it must not buy the front place.
  const contenders = rule.topFirst ? contendingBids(auction) : [];
  const first = topBidder(contenders);
  const valueBound = first < 0 ? auction.valueBound : (1 + EPSILON) * contenders[first]![0]!.value;
  const opening = valueBound / spread;
  const base = rule.rounding ? 2 : spread;
  const chance = rule.rounding ? awardChance(auction) : 1;

  const stock = new Stock(auction);
  const prices = supply.map(() => opening);
  const rises = supply.map(() => 0);
  const winners: Winners = bids.map(() => null);

  function isLucky(bidder: number): boolean {
    if (!rule.rounding || bidder === first) return true;
    const label = `bidder-${coins.byName ? auction.bidderNames[bidder] : bidder + 1}`;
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
    const bid = auction.wants
      ? askInTurn(auction, bidder, stock, prices, explain)
      : bestAffordable(bidder, bids[bidder]!, stock, prices, explain);
    if (!bid) return;
    if (isLucky(bidder)) {
      stock.take(bid);
      winners[bidder] = bid;
      explain?.({ kind: 'accepted', bidder, bid, price: priceOf(bid.goods, prices) });
    } else {
      explain?.({ kind: 'refused', bidder, bid, reason: 'unlucky' });
    }
    raisePrices(bid);
  }

  explain?.({ kind: 'opening-price', price: opening });
  if (first >= 0) {
    explain?.({ kind: 'goes-first', bidder: first });
    if (explain) explainTopTie(contenders, first, explain);
    serve(first);
  }
  for (let bidder = 0; bidder < bids.length; bidder++) if (bidder !== first) serve(bidder);
  return winners;
}

/** The highest value, not the highest surplus: without money she has no use for surplus. */
function bestAffordable(
  bidder: number,
  bids: Bids,
  stock: Stock,
  prices: readonly number[],
  explain?: Explain,
): Bid | undefined {
  for (const bid of bids) {
    if (!stock.fits(bid)) {
      explain?.({ kind: 'refused', bidder, bid, ...stock.shortage(bid)! });
      continue;
    }
    const price = priceOf(bid.goods, prices);
    if (bid.value >= price) return bid;
    explain?.({
      kind: 'refused',
      bidder,
      bid,
      reason: 'too-dear',
      price,
      ...(withinRounding(bid.value, price) && { decidedBy: 'rounding' }),
    });
  }
  return undefined;
}
