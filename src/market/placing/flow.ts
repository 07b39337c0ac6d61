// Bidders on single goods, as a circulation: from a root to each bidder, on to her goods, and
// through their groups back to the root. Every change goes round a cycle, and can be undone.
import { clashOf } from '../demand/clashes.js';
import { range } from '../model/bids.js';
import { CapacityTree } from '../model/stock.js';
import type { Packing } from '../terms/term.js';

const NONE = -1;

/** Nodes are the goods, the groups, the root and then the bidders. */
export class Flow extends CapacityTree {
  /** By node: what passes through it, and the bounds on that. */
  readonly count: number[];
  readonly least: number[];
  readonly most: number[];
  /** By bidder: her goods, those of them that stay, and those that she must not be given for now. */
  readonly held: number[][];
  readonly pinned: number[][];
  readonly denied: number[][];
  /** By good, the holders who may be moved. */
  private readonly movable: Set<number>[];
  private readonly children = this.childrenByNode();
  private readonly previous: Int32Array;
  /** By node, the latest search that reached it. A dead end counts as reached by all. */
  private readonly reachedIn: Float64Array;
  private searches = 0;
  /** What the latest search reached. */
  protected reached: number[] = [];
  /** How to undo each change so far. */
  private readonly journal: (() => void)[] = [];
  /** Where the root starts to look for a bidder with room: at the latest that it used. */
  private cursor = 0;

  /** Of those with room for a good, the earlier in `order` are given one first. */
  constructor(
    protected readonly market: Packing,
    readonly order: readonly number[] = range(market.bids.length),
  ) {
    super(market);
    const { supply, bids, wants, barred } = market;
    const loads = bids.map((_, at) =>
      barred?.[at]!.length === supply.length ? 0 : (wants?.[at] ?? 1),
    );
    this.most = [...this.capacity, Infinity, ...loads];
    this.least = this.most.map(() => 0);
    this.count = this.most.map(() => 0);
    this.movable = supply.map(() => new Set());
    this.held = bids.map(() => []);
    this.pinned = bids.map(() => []);
    this.denied = bids.map(() => []);
    this.previous = new Int32Array(this.most.length);
    this.reachedIn = new Float64Array(this.most.length);
  }

  nodeOf(bidder: number): number {
    return this.root + 1 + bidder;
  }

  /** Keeps what `work` changed only if it returns true. */
  attempt(work: () => boolean): boolean {
    const mark = this.journal.length;
    if (work()) return true;
    while (this.journal.length > mark) this.journal.pop()!();
    return false;
  }

  /** Gives her the good, whether or not it fits. Only for setting out, since it cannot be undone. */
  protected start(bidder: number, good: number): void {
    this.held[bidder]!.push(good);
    this.movable[good]!.add(bidder);
    this.count[this.nodeOf(bidder)]!++;
    for (let node = good; node !== this.root; node = this.parent[node]!) this.count[node]!++;
  }

  protected set<T>(list: T[], at: number, value: T): void {
    const old = list[at]!;
    list[at] = value;
    this.journal.push(() => (list[at] = old));
  }

  protected pin(bidder: number, good: number): void {
    this.set(this.pinned, bidder, [...this.pinned[bidder]!, good]);
    this.setMovable(bidder, good, false);
  }

  /** Moves others until this node is within its bounds. */
  protected mend(node: number): boolean {
    const { count, least, most } = this;
    const [tail, head] = node > this.root ? [this.root, node] : [node, this.parent[node]!];
    while (count[node]! < least[node]! || count[node]! > most[node]!) {
      const [from, to] = count[node]! < least[node]! ? [head, tail] : [tail, head];
      if (least[node]! > most[node]! || !this.route(from, to)) return false;
      this.step(to, from);
    }
    return true;
  }

  protected give(bidder: number, good: number): boolean {
    if (this.held[bidder]!.includes(good)) return true;
    const node = this.nodeOf(bidder);
    if (!this.canStep(node, good) || !this.route(good, node)) return false;
    this.step(node, good);
    return true;
  }

  protected takeAway(bidder: number, good: number): boolean {
    const node = this.nodeOf(bidder);
    if (!this.movable[good]!.has(bidder) || !this.route(node, good)) return false;
    this.step(good, node);
    return true;
  }

  /** No path leads out of what a failed search reached, while bounds only tighten. */
  protected markDeadEnd(): void {
    for (const node of this.reached) this.reachedIn[node] = Infinity;
  }

  /** The goods that she did not list are tried in this order. */
  protected fillOrder(): number[] {
    return range(this.market.supply.length);
  }

  private setMovable(bidder: number, good: number, isMovable: boolean): void {
    const change = (to: boolean): unknown => this.movable[good]![to ? 'add' : 'delete'](bidder);
    change(isMovable);
    this.journal.push(() => change(!isMovable));
  }

  private mayTake(bidder: number, good: number): boolean {
    const { fill, barred, bids, clashes } = this.market;
    return (
      !this.held[bidder]!.includes(good) &&
      (fill === true || bids[bidder]!.some(({ goods }) => goods[0] === good)) &&
      !barred?.[bidder]!.includes(good) &&
      !this.denied[bidder]!.includes(good) &&
      clashOf(good, this.pinned[bidder]!, clashes) === undefined
    );
  }

  /** Could one more unit pass along this arc, or one less along its reverse? */
  protected canStep(from: number, to: number): boolean {
    const { root, count, least, most, parent } = this;
    const goodCount = this.movable.length;
    if (from > root)
      return to === root
        ? count[from]! > least[from]!
        : to < goodCount && this.mayTake(from - root - 1, to);
    if (to > root)
      return from === root
        ? count[to]! < most[to]!
        : from < goodCount && this.movable[from]!.has(to - root - 1);
    if (from !== root && parent[from] === to) return count[from]! < most[from]!;
    return to !== root && parent[to] === from && count[to]! > least[to]!;
  }

  private step(from: number, to: number): void {
    const { root, count, held } = this;
    const [lower, upper] = from < to ? [from, to] : [to, from];
    if (upper > root && lower < root) {
      const [bidder, takes] = [upper - root - 1, from === upper];
      this.set(
        held,
        bidder,
        takes ? [...held[bidder]!, lower] : held[bidder]!.filter((good) => good !== lower),
      );
      return this.setMovable(bidder, lower, takes);
    }
    const node = upper > root ? upper : lower;
    this.set(count, node, count[node]! + (from < to ? 1 : -1));
  }

  /** Visits the nodes that a unit might pass to, until `next` accepts one. */
  protected someNeighbour(
    node: number,
    next: (to: number) => boolean,
    unlisted: () => readonly number[],
  ): boolean {
    const { root, order, market } = this;
    if (node > root)
      return (
        market.bids[node - root - 1]!.some(({ goods }) => next(goods[0]!)) ||
        (market.fill === true && unlisted().some(next)) ||
        next(root)
      );
    if ((node < root && next(this.parent[node]!)) || this.children[node]!.some(next)) return true;
    for (const bidder of this.movable[node] ?? []) if (next(this.nodeOf(bidder))) return true;
    for (let turn = 0; node === root && turn < order.length; turn++) {
      const at = (this.cursor + turn) % order.length;
      if (!next(this.nodeOf(order[at]!))) continue;
      this.cursor = at;
      return true;
    }
    return false;
  }

  /** Passes one unit along a shortest path, if there is one. */
  private route(start: number, target: number): boolean {
    const { previous, reachedIn } = this;
    const search = ++this.searches;
    const queue: number[] = (this.reached = []);
    const arrives = (from: number, node: number): boolean => {
      if (reachedIn[node]! >= search || (from !== NONE && !this.canStep(from, node))) return false;
      reachedIn[node] = search;
      previous[node] = from;
      queue.push(node);
      if (!this.canStep(node, target)) return false;
      previous[target] = node;
      return true;
    };
    let unreached: number[] | undefined;
    const unlisted = (): number[] =>
      (unreached = (unreached ?? this.fillOrder()).filter((good) => reachedIn[good]! < search));
    let isFound = arrives(NONE, start);
    for (let at = 0; !isFound && at < queue.length; at++)
      isFound = this.someNeighbour(queue[at]!, (to) => arrives(queue[at]!, to), unlisted);
    if (!isFound) return false;
    for (let node = target; node !== start; node = previous[node]!)
      this.step(previous[node]!, node);
    return true;
  }
}
