import type { Bid, Bids } from '../model/bids.js';
import type { Valuation } from '../model/valuation.js';
import { bestSet } from './best-set.js';
import { clashAmong } from './clashes.js';
import { goodOf, type Query } from './query.js';

/** A set is worth the best sum over at most `wants` of its goods that do not clash. */
export class Additive implements Valuation {
  private best: number | undefined;

  constructor(
    readonly type: Bids,
    private readonly query: Pick<Query, 'wants' | 'clashes'>,
  ) {}

  get ceiling(): number {
    return (this.best ??= bestSet(this.type, this.query)?.value ?? 0);
  }

  worth(award: Bid | null): number {
    if (!award) return 0;
    const { type, query } = this;
    const { goods } = award;
    // One award is always an allowed set. What several names hold together need not be.
    if (goods.length > query.wants || clashAmong(goods, query.clashes)) {
      const held = type.filter((single) => goods.includes(goodOf(single)));
      return bestSet(held, query)?.value ?? 0;
    }
    let total = 0;
    for (const good of goods) total += type.find((single) => goodOf(single) === good)?.value ?? 0;
    return total;
  }

  overstates(bid: Bid): boolean {
    return bid.value > this.worth(bid);
  }
}
