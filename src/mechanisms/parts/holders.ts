import type { Auction } from '../../market/model/auction.js';
import type { Bid } from '../../market/model/bids.js';
import { CapacityTree } from '../../market/model/stock.js';
import { reserveFor } from '../../market/model/terms.js';
import { Heap } from './heap.js';
import type { Claimant, Precedence } from './precedence.js';

export interface Hold extends Claimant {
  readonly good: number;
  readonly isReserved: boolean;
  isReleased: boolean;
}

/** Who holds each good and each group's places for now, with the lowest priority at hand. */
export class Holders {
  private readonly tree: CapacityTree;
  /** By good or group. A released hold stays until it comes to the top. */
  private readonly heaps: (Heap<Hold> | undefined)[];
  private readonly holds: (Hold | undefined)[];
  /** By good and tag, those in its reserved places. */
  private readonly reserved = new Map<string, Heap<Hold>>();

  constructor(
    private readonly auction: Auction,
    private readonly precedence: Precedence,
  ) {
    this.tree = new CapacityTree(auction);
    this.heaps = this.tree.capacity.map(() => undefined);
    this.holds = auction.bids.map(() => undefined);
  }

  /** How she would hold the good. Whoever she pushes out of a reserved place now holds an open one. */
  claimOf(bidder: number, { goods }: Bid): Hold {
    const good = goods[0]!;
    const level = this.precedence.levelAt(good, bidder);
    const places = reserveFor(this.auction, good, bidder);
    const claim = { bidder, good, level, isReserved: places > 0, isReleased: false };
    const peers = places > 0 ? this.peersOf(claim) : undefined;
    if (!peers || peers.size < places) return claim;
    const last = peers.top!;
    if (this.isLower(claim, last)) return { ...claim, isReserved: false };
    this.release(last.bidder);
    this.add({ ...last, isReserved: false, isReleased: false });
    return claim;
  }

  add(hold: Hold): void {
    this.holds[hold.bidder] = hold;
    if (hold.isReserved) this.peersOf(hold).push(hold);
    for (let node = hold.good; node !== this.tree.root; node = this.tree.parent[node]!) {
      (this.heaps[node] ??= new Heap(this.isLower)).push(hold);
    }
  }

  /** In a reserved place, she is the lowest of her tag. */
  release(bidder: number): void {
    const hold = this.holds[bidder]!;
    hold.isReleased = true;
    if (hold.isReserved) this.peersOf(hold).pop();
  }

  /** At the good, or in its whole group. Somebody must hold a place there. */
  lowest(good: number, inGroup: boolean): Hold {
    const heap = this.heaps[inGroup ? this.tree.parent[good]! : good]!;
    while (heap.top!.isReleased) heap.pop();
    return heap.top!;
  }

  readonly isLower = (a: Hold, b: Hold): boolean =>
    a.isReserved === b.isReserved ? this.precedence.compare(a, b) > 0 : b.isReserved;

  private peersOf({ good, bidder }: Hold): Heap<Hold> {
    const key = `${good} ${this.auction.tags![bidder]}`;
    if (!this.reserved.has(key)) this.reserved.set(key, new Heap(this.isLower));
    return this.reserved.get(key)!;
  }
}
