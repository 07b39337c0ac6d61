import { powerOfTwoAbove } from '../../market/model/auction.js';
import { countBids, topValue, type Bids } from '../../market/model/bids.js';
import { CapacityTree, type Capacities } from '../../market/model/stock.js';

// Values become whole numbers up to this, so that prices are exact and a tie is a tie.
const GRID = 2 ** 51;

/** How a path reached a node, when not by a bidder's move. */
export const ALONG_TREE = -1;

/**
 * Bidders seated on goods, as a flow up the capacity tree. Each has an option for each of her bids,
 * and a last one, worth 0, that seats her on the root. Options are numbered through all bidders.
 */
export class Seating extends CapacityTree {
  /** By bidder; one more entry ends the last one's options. */
  readonly firstOption: number[] = [0];
  readonly nodeOf: number[];
  readonly gainOf: number[];
  readonly ownerOf: number[];
  /** By bidder, her present option, or -1. */
  readonly chosen: number[];
  /** By node: who sits there and may still be moved, the units that flow up from it, its children. */
  readonly movable: number[][];
  readonly used: number[];
  readonly children = this.childrenByNode();
  /** By bidder, her index in `movable`. */
  private readonly slotOf: number[];

  constructor(capacities: Capacities, bids: readonly Bids[]) {
    super(capacities);
    const unit = powerOfTwoAbove(topValue(bids));
    const count = countBids(bids) + bids.length;
    this.nodeOf = new Array<number>(count).fill(this.root);
    this.gainOf = new Array<number>(count).fill(0);
    this.ownerOf = new Array<number>(count).fill(0);
    let option = 0;
    bids.forEach((list, bidder) => {
      for (const { goods, value } of list) {
        this.nodeOf[option] = goods[0]!;
        this.gainOf[option] = Math.ceil((value / unit) * GRID) || 1;
        this.ownerOf[option++] = bidder;
      }
      this.ownerOf[option++] = bidder;
      this.firstOption.push(option);
    });
    this.chosen = bids.map(() => -1);
    this.slotOf = bids.map(() => -1);
    this.used = this.capacity.map(() => 0);
    this.movable = this.children.map(() => []);
  }

  /** Gives an option's owner that option. */
  seat(option: number): void {
    const bidder = this.ownerOf[option]!;
    if (this.chosen[bidder]! >= 0) this.pin(bidder);
    this.chosen[bidder] = option;
    this.slotOf[bidder] = this.movable[this.nodeOf[option]!]!.push(bidder) - 1;
  }

  isMovableOn(node: number, bidder: number): boolean {
    return this.movable[node]![this.slotOf[bidder]!] === bidder;
  }

  /** No path will move her from now on. */
  pin(bidder: number): void {
    const seated = this.movable[this.nodeOf[this.chosen[bidder]!]!]!;
    const last = seated.pop()!;
    if (last !== bidder) seated[(this.slotOf[last] = this.slotOf[bidder]!)] = last;
  }

  /** Passes one unit on from a node to the next: by a bidder's move to `option`, or along the tree. */
  pass(from: number, to: number, option: number): void {
    if (option !== ALONG_TREE) this.seat(option);
    else if (this.parent[from] === to) this.used[from]!++;
    else this.used[to]!--;
  }
}
