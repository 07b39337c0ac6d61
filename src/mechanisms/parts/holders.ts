import type { Bid } from '../../market/model/bids.js';
import type { Capacities } from '../../market/model/stock.js';
import { CapacityTree } from './capacity-tree.js';
import { Heap } from './heap.js';
import type { Precedence, Claimant } from './precedence.js';

interface Hold extends Claimant {
  isReleased: boolean;
}

/** Who holds each good and each group's places for now, with the lowest priority at hand. */
export class Holders {
  private readonly tree: CapacityTree;
  /** By good or group. A released hold stays until it comes to the top. */
  private readonly heaps: (Heap<Hold> | undefined)[];
  private readonly holds: (Hold | undefined)[];

  constructor(
    auction: Capacities & { readonly bids: readonly unknown[] },
    private readonly precedence: Precedence,
  ) {
    this.tree = new CapacityTree(auction);
    this.heaps = this.tree.capacity.map(() => undefined);
    this.holds = auction.bids.map(() => undefined);
  }

  add(bidder: number, { goods }: Bid): void {
    const good = goods[0]!;
    const level = this.precedence.levelAt(good, bidder);
    const hold = (this.holds[bidder] = { bidder, level, isReleased: false });
    for (let node = good; node !== this.tree.root; node = this.tree.parent[node]!) {
      (this.heaps[node] ??= new Heap(this.isLower)).push(hold);
    }
  }

  release(bidder: number): void {
    this.holds[bidder]!.isReleased = true;
  }

  /** At the good, or in its whole group. Somebody must hold a place there. */
  lowest(good: number, inGroup: boolean): Claimant {
    const heap = this.heaps[inGroup ? this.tree.parent[good]! : good]!;
    while (heap.top!.isReleased) heap.pop();
    return heap.top!;
  }

  private readonly isLower = (a: Hold, b: Hold): boolean => this.precedence.compare(a, b) > 0;
}
