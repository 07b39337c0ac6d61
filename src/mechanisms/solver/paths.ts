import { Heap } from '../parts/heap.js';
import { ALONG_TREE, type Seating } from './seating.js';

const START = -1;
/** Bidders for each node, from which a search for a chain of no cost is tried first. */
const CROWD = 4;

/**
 * Dijkstra's search for the cheapest way to make room: a chain of bidders who move on, and of spare
 * capacity. Each node has a price, at which every seated bidder likes her seat best. So no move has
 * a negative cost, and a chain that costs nothing leaves the welfare as it is.
 */
export class Paths {
  readonly price: number[];
  /** The nodes that the latest search settled, in order. */
  settled: number[] = [];
  private readonly cost: number[];
  private readonly previous: number[];
  private readonly option: number[];
  /** By node, the latest search that reached it. */
  private readonly reachedIn: number[];
  /**
   * By node, the moves from it that cost nothing, as pairs of where to and by which option. They are
   * listed when first needed after its price has risen, and one that no longer holds goes when it is met.
   */
  private readonly freeMoves: (number[] | undefined)[];
  private search = 0;
  /** The cost of the nodes being settled. Ties are common, and go straight to `settled`. */
  private level = 0;
  private target = 0;
  private dearer: Heap<{ node: number; cost: number }> | undefined;
  private isAllowed: ((node: number) => boolean) | undefined;

  constructor(private readonly seating: Seating) {
    const byNode = (): number[] => seating.children.map(() => 0);
    [this.price, this.cost] = [byNode(), byNode()];
    this.freeMoves = seating.children.map(() => undefined);
    [this.previous, this.option, this.reachedIn] = [byNode(), byNode(), byNode()];
  }

  surplus(option: number): number {
    return this.seating.gainOf[option]! - this.price[this.seating.nodeOf[option]!]!;
  }

  /** Seats a newcomer so that the welfare stays the highest, and raises prices to match. */
  add(bidder: number): void {
    const { firstOption, nodeOf, root } = this.seating;
    const [first, end] = [firstOption[bidder]!, firstOption[bidder + 1]!];
    let best = 0;
    for (let option = first; option < end; option++) best = Math.max(best, this.surplus(option));
    const search = (dearer?: Paths['dearer']): boolean => {
      this.begin(root, dearer);
      for (let option = first; option < end; option++) {
        this.reach(nodeOf[option]!, best - this.surplus(option), START, option);
      }
      return this.run();
    };
    // Where goods have many seats, most chains cost nothing, and the search for one is far quicker.
    if (bidder < CROWD * root || !search()) search(new Heap((a, b) => a.cost < b.cost));
    for (const node of this.settled) {
      if (this.cost[node] === this.level) continue;
      this.price[node]! += this.level - this.cost[node]!;
      this.freeMoves[node] = undefined;
    }
    this.follow();
  }

  /** Moves a pinned bidder to `option`, if a chain through the allowed nodes makes up for it. */
  exchange(option: number, isAllowed: (node: number) => boolean): boolean {
    const { nodeOf, ownerOf, chosen } = this.seating;
    const bidder = ownerOf[option]!;
    this.begin(nodeOf[chosen[bidder]!]!, undefined, isAllowed);
    this.reach(nodeOf[option]!, 0, START, option);
    if (!this.run()) return false;
    chosen[bidder] = -1;
    this.follow();
    this.seating.pin(bidder);
    return true;
  }

  private begin(target: number, dearer: Paths['dearer'], isAllowed?: Paths['isAllowed']): void {
    this.search++;
    this.settled = [];
    this.level = 0;
    this.target = target;
    this.dearer = dearer;
    this.isAllowed = isAllowed;
  }

  private costOf(node: number): number {
    return this.reachedIn[node] === this.search ? this.cost[node]! : Infinity;
  }

  private reach(node: number, cost: number, previous: number, option: number): void {
    if (cost > this.level && (!this.dearer || cost >= this.costOf(this.target))) return;
    if (cost >= this.costOf(node) || this.isAllowed?.(node) === false) return;
    this.reachedIn[node] = this.search;
    this.cost[node] = cost;
    this.previous[node] = previous;
    this.option[node] = option;
    if (cost > this.level) return this.dearer!.push({ node, cost });
    this.settled.push(node);
    // Spare capacity usually ends the search, so it is looked at before any more bidders are.
    const { used, capacity, parent, root } = this.seating;
    if (node !== root && used[node]! < capacity[node]!) this.step(node, parent[node]!);
  }

  private step(from: number, to: number): void {
    this.reach(to, this.level + this.price[to]! - this.price[from]!, from, ALONG_TREE);
  }

  private get isDone(): boolean {
    return this.costOf(this.target) === this.level;
  }

  private run(): boolean {
    for (let at = 0; !this.isDone;) {
      if (at < this.settled.length) {
        this.leave(this.settled[at++]!);
        continue;
      }
      const next = this.dearer?.pop();
      if (!next) return false;
      const { node, cost } = next;
      if (cost > this.cost[node]!) continue;
      this.level = cost;
      this.reachedIn[node] = 0;
      this.reach(node, cost, this.previous[node]!, this.option[node]!);
    }
    return true;
  }

  private leave(node: number): void {
    const { children, used, movable, chosen, firstOption, nodeOf, gainOf } = this.seating;
    for (const child of children[node]!) if (used[child]! > 0) this.step(node, child);
    if (!this.dearer) return this.leaveFreely(node);
    for (const bidder of movable[node]!) {
      if (this.isDone) return;
      const base = this.level + this.surplus(chosen[bidder]!);
      const limit = this.costOf(this.target);
      for (let option = firstOption[bidder]!; option < firstOption[bidder + 1]!; option++) {
        // Gains fall along her list, and no price is negative.
        if (base - gainOf[option]! >= limit) break;
        this.reach(nodeOf[option]!, base - this.surplus(option), node, option);
      }
    }
  }

  private listFreeMoves(bidder: number, moves: number[]): void {
    const { chosen, firstOption, nodeOf, gainOf } = this.seating;
    const [seat, end] = [chosen[bidder]!, firstOption[bidder + 1]!];
    const surplus = this.surplus(seat);
    for (let option = firstOption[bidder]!; option < end && gainOf[option]! >= surplus; option++) {
      if (option !== seat && this.surplus(option) === surplus) moves.push(nodeOf[option]!, option);
    }
  }

  private leaveFreely(node: number): void {
    const { seating } = this;
    if (!this.freeMoves[node]) {
      const listed = (this.freeMoves[node] = []);
      for (const bidder of seating.movable[node]!) this.listFreeMoves(bidder, listed);
    }
    const moves = this.freeMoves[node];
    for (let at = moves.length - 2; at >= 0 && !this.isDone; at -= 2) {
      const to = moves[at]!;
      if (this.reachedIn[to] === this.search) continue;
      const option = moves[at + 1]!;
      const bidder = seating.ownerOf[option]!;
      if (
        seating.isMovableOn(node, bidder) &&
        this.surplus(option) === this.surplus(seating.chosen[bidder]!)
      ) {
        this.reach(to, 0, node, option);
      } else {
        moves[at] = moves[moves.length - 2]!;
        moves[at + 1] = moves[moves.length - 1]!;
        moves.length -= 2;
      }
    }
  }

  private follow(): void {
    for (let node = this.target; node !== START; node = this.previous[node]!) {
      const option = this.option[node]!;
      this.seating.pass(this.previous[node]!, node, option);
      const moves = this.freeMoves[node];
      if (moves && option !== ALONG_TREE) this.listFreeMoves(this.seating.ownerOf[option]!, moves);
    }
  }
}
