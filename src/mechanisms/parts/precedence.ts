import type { Coins } from '../../market/chance/coins.js';
import { byInsertion, drawnOrder } from '../../market/chance/order.js';
import type { Auction } from '../../market/model/auction.js';
import type { Bid } from '../../market/model/bids.js';
import { prioritiesInForce } from '../../market/model/priorities.js';
import type { Explain, Step, TieBreak } from '../../market/model/step.js';
import type { Priority } from '../../market/model/terms.js';
import { turnsIn } from './market-order.js';

const SHORT_QUEUE = 32;

/** A bidder with her priority at one good. Looking that up again would miss the cache in a large market. */
export interface Claimant {
  readonly bidder: number;
  readonly level: number;
}

/** Who comes before whom at each good: by priority, and then by the market's way with ties. */
export class Precedence {
  readonly priorities: readonly (Priority | undefined)[];
  private lottery: { readonly order: readonly number[]; readonly turns: number[] } | undefined;

  constructor(
    private readonly auction: Auction,
    private readonly coins: Coins,
    private readonly explain?: Explain,
  ) {
    this.priorities = prioritiesInForce(auction.supply.length, auction);
  }

  levelAt(good: number, bidder: number): number {
    return this.priorities[good]?.[bidder] ?? 0;
  }

  /** Negative if `a` comes first. */
  compare(a: Claimant, b: Claimant): number {
    return a.level - b.level || this.breakTie(a.bidder, b.bidder);
  }

  inOrder(good: number, bidders: readonly number[]): number[] {
    const levels = bidders.map((bidder) => this.levelAt(good, bidder));
    const count = this.auction.bids.length;
    // A level and a turn may fit in one number, as level × count + turn.
    const packs = (level: number): boolean =>
      level >= 0 && Number.isSafeInteger(level * count + count) && level % 1 === 0;
    const { lottery } = this;
    const isTieOrderKnown = lottery !== undefined || this.auction.ties !== 'lottery';
    // Plain numbers sort several times as fast, and a long queue of them stays in the cache.
    if (bidders.length > SHORT_QUEUE && isTieOrderKnown && levels.every(packs)) {
      const keys = new Float64Array(bidders.length);
      bidders.forEach(
        (bidder, at) => (keys[at] = levels[at]! * count + (lottery?.turns[bidder] ?? bidder)),
      );
      keys.sort();
      const turns = bidders.map((_, at) => (keys[at]! % count) | 0);
      return lottery ? turns.map((turn) => lottery.order[turn]!) : turns;
    }
    return bidders
      .map((bidder, at) => ({ bidder, level: levels[at]! }))
      .sort((a, b) => this.compare(a, b))
      .map(({ bidder }) => bidder);
  }

  /** The lottery is drawn at the first tie, so a market without one needs no coins. */
  breakTie(a: number, b: number): number {
    if (this.auction.ties !== 'lottery') return a - b;
    if (!this.lottery) {
      const order = drawnOrder(this.auction, byInsertion, this.coins, this.explain);
      this.lottery = { order, turns: turnsIn(order) };
    }
    return this.lottery.turns[a]! - this.lottery.turns[b]!;
  }

  /** What puts one of the two first, if their priorities do not. */
  tieBetween(good: number, a: number, b: number): TieBreak | undefined {
    if (this.levelAt(good, a) !== this.levelAt(good, b)) return undefined;
    return this.auction.ties === 'lottery' ? 'lottery' : 'listed-order';
  }

  /** The step in which `rival` takes the last place: at the good, or in its group. */
  outranked(bidder: number, bid: Bid, rival: number, inGroup: boolean): Step {
    const decidedBy = this.tieBetween(bid.goods[0]!, bidder, rival);
    return {
      kind: 'refused',
      bidder,
      bid,
      reason: 'outranked',
      rival,
      inGroup,
      ...(decidedBy && { decidedBy }),
    };
  }
}
