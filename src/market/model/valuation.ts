import { worth, type Bid, type Bids } from './bids.js';

/** What awards are worth to one bidder. Her kind of market makes it from her type. */
export interface Valuation {
  readonly type: Bids;
  /** No award is worth more. */
  readonly ceiling: number;
  worth(award: Bid | null): number;
  /** Would an inspection of this bid or award expose her? */
  overstates(bid: Bid): boolean;
}

/** The paper's: a set is worth as much as the best of her sets inside it. */
export class BestSubset implements Valuation {
  readonly ceiling: number;

  constructor(readonly type: Bids) {
    this.ceiling = type[0]?.value ?? 0;
  }

  worth(award: Bid | null): number {
    return award ? worth(this.type, award.goods, award.units) : 0;
  }

  overstates(bid: Bid): boolean {
    return bid.value > this.worth(bid);
  }
}
