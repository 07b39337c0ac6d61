// The tie rule under minimums. The allocations that are as good as a given optimum are those that
// it leads to along cycles of no gain. Among them, each bidder in turn takes her best goods.
import { goodOf, setOf } from '../../market/demand/query.js';
import { range, topValue, type Goods } from '../../market/model/bids.js';
import { goodsIn } from '../../market/placing/open-part.js';
import { Placing } from '../../market/placing/placing.js';
import type { Packing } from '../../market/terms/term.js';
import type { Winners } from '../mechanism.js';

// As a share of the top value: the solver cannot tell less from a tie.
const TOLERANCE = 1e-12;

/** Once it is priced, it makes only those moves that leave the welfare as it is. */
class Optima extends Placing {
  /** By node, the most that a chain of moves which ends there could gain. */
  private prices: number[] | undefined;
  /** No cycle passes between two parts, so no search need. */
  private readonly partOf = this.most.map(() => 0);
  private parts = 0;
  private readonly tolerance = TOLERANCE * topValue(this.market.bids);

  /** Bellman and Ford's search. False if some cycle gains, which an optimum rules out. */
  price(): boolean {
    const prices = this.most.map(() => 0);
    const goods = range(this.market.supply.length);
    let risen = new Set(prices.keys());
    for (let pass = 0; risen.size > 0; pass++) {
      if (pass > prices.length) return false;
      const next = new Set<number>();
      for (const from of risen) {
        const raise = (to: number): boolean => {
          const price = prices[from]! + this.gainOf(from, to);
          if (price <= prices[to]! + this.tolerance || !this.canStep(from, to)) return false;
          prices[to] = price;
          next.add(to);
          return false;
        };
        this.someNeighbour(from, raise, () => goods.filter((to) => prices[to]! < prices[from]!));
      }
      risen = next;
    }
    this.prices = prices;
    return true;
  }

  override grant(bidder: number, good: number): boolean {
    const before = this.reached;
    if (super.grant(bidder, good)) return true;
    this.parts++;
    if (this.reached !== before) for (const node of this.reached) this.partOf[node] = this.parts;
    return false;
  }

  protected override canStep(from: number, to: number): boolean {
    const { prices, partOf } = this;
    if (!super.canStep(from, to)) return false;
    return (
      !prices ||
      (partOf[from] === partOf[to] &&
        prices[from]! + this.gainOf(from, to) >= prices[to]! - this.tolerance)
    );
  }

  private gainOf(from: number, to: number): number {
    const [good, bidder] = [Math.min(from, to), Math.max(from, to) - this.root - 1];
    const bid = this.market.bids[bidder]?.find((each) => goodOf(each) === good);
    return Math.sign(from - to) * (bid?.value ?? 0);
  }
}

/** The market in which just those goods close that nobody has here. */
function withClosingSettled(auction: Packing, held: readonly Goods[]): Packing {
  const { supply, minimums, mayClose } = auction;
  const taken = new Set(held.flat());
  const unlessClosed = (counts: readonly number[]): number[] =>
    counts.map((count, good) =>
      mayClose?.[good] && minimums![good]! > 1 && !taken.has(good) ? 0 : count,
    );
  return {
    ...auction,
    supply: unlessClosed(supply),
    minimums: minimums && unlessClosed(minimums),
    mayClose: mayClose?.map((may, good) => may && minimums![good]! <= 1),
  };
}

/** Of the optima that close the same goods as this one, the tie rule's. No goods may clash. */
export function firstOfEquals(auction: Packing, optimum: Winners): Winners {
  const filled = new Placing(auction);
  filled.begin(goodsIn(optimum));
  const optima = new Optima(withClosingSettled(auction, filled.held));
  if (!optima.begin([], filled.held) || !optima.price()) return optimum;
  return auction.bids.map((bids, bidder) => {
    const hasRoom = (): boolean => optima.pinned[bidder]!.length < (auction.wants?.[bidder] ?? 1);
    return setOf(bids.filter((bid) => hasRoom() && optima.grant(bidder, goodOf(bid))));
  });
}
