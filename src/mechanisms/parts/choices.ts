import type { Bid } from '../../market/model/bids.js';
import type { Refusal } from '../../market/model/step.js';
import type { Stock } from '../../market/model/stock.js';

/** Why a matching rule cannot grant a bid from this stock. A liar may name a bundle: it never wins. */
export function obstacleTo(bid: Bid, stock: Stock): Refusal | undefined {
  return bid.goods.length > 1 ? { reason: 'too-large', limit: 1 } : stock.shortage(bid);
}
