import type { Coins } from '../../market/chance/coins.js';
import type { Auction } from '../../market/model/auction.js';
import { range, type Bid } from '../../market/model/bids.js';
import { prioritiesInForce, type Priority } from '../../market/model/priorities.js';
import type { Explain, Step, TieBreak } from '../../market/model/step.js';

const SHORT_QUEUE = 32;

/** Every order is as likely. The coin `turn-1` picks who is first, `turn-2` who is next. */
export function drawnOrder(count: number, coins: Coins, explain?: Explain): number[] {
  const bidders = range(count);
  for (let turn = 0; turn < count - 1; turn++) {
    const picked = turn + coins.pick(`turn-${turn + 1}`, count - turn);
    [bidders[turn], bidders[picked]] = [bidders[picked]!, bidders[turn]!];
  }
  explain?.({ kind: 'drawn-order', bidders });
  return bidders;
}

/** A bidder with her priority at one good. Looking that up again would miss the cache in a large market. */
export interface Standing {
  readonly bidder: number;
  readonly level: number;
}

/**
 * Every order is as likely here too, but one more bidder leaves that of the others as it was, so a
 * false name cannot pay just by reshuffling them. The coin `turn-2` places the third among the two.
 */
function drawnTickets(count: number, coins: Coins, explain?: Explain): number[] {
  // Place 0 is the head of the line, and bidders count from 1.
  const follower = new Array<number>(count + 1).fill(0);
  for (let earlier = 0; earlier < count; earlier++) {
    const ahead =
      earlier > 0 ? (coins.pick(`turn-${earlier}`, earlier + 1) + 1) % (earlier + 1) : 0;
    follower[earlier + 1] = follower[ahead]!;
    follower[ahead] = earlier + 1;
  }
  const bidders: number[] = [];
  for (let next = follower[0]!; next > 0; next = follower[next]!) bidders.push(next - 1);
  explain?.({ kind: 'drawn-order', bidders });
  return bidders;
}

/** Who comes before whom at each good: by priority, and then by the market's way with ties. */
export class Precedence {
  readonly priorities: readonly (Priority | undefined)[];
  private tickets: number[] | undefined;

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
  compare(a: Standing, b: Standing): number {
    return a.level - b.level || this.breakTie(a.bidder, b.bidder);
  }

  inOrder(good: number, bidders: readonly number[]): number[] {
    const levels = bidders.map((bidder) => this.levelAt(good, bidder));
    const count = this.auction.bids.length;
    const packs = (level: number): boolean =>
      level >= 0 && Number.isSafeInteger(level * count + count) && level % 1 === 0;
    // Plain numbers sort several times as fast, and a long queue of them stays in the cache.
    if (bidders.length > SHORT_QUEUE && this.auction.ties !== 'lottery' && levels.every(packs)) {
      const keys = new Float64Array(bidders.length);
      bidders.forEach((bidder, at) => (keys[at] = levels[at]! * count + bidder));
      keys.sort();
      return bidders.map((_, at) => (keys[at]! % count) | 0);
    }
    return bidders
      .map((bidder, at) => ({ bidder, level: levels[at]! }))
      .sort((a, b) => this.compare(a, b))
      .map(({ bidder }) => bidder);
  }

  /** The lottery is drawn at the first tie, so a market without one needs no coins. */
  breakTie(a: number, b: number): number {
    if (this.auction.ties !== 'lottery') return a - b;
    if (!this.tickets) {
      const order = drawnTickets(this.auction.bids.length, this.coins, this.explain);
      const tickets = (this.tickets = order.slice());
      order.forEach((bidder, turn) => (tickets[bidder] = turn));
    }
    return this.tickets[a]! - this.tickets[b]!;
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
