// Which places can still be given while every minimum stays within reach. A flow decides that, except
// for goods that may close and goods that clash, where both ways are tried.
import { clashAmong } from '../demand/clashes.js';
import { range, type Goods } from '../model/bids.js';
import { InputError } from '../validation/errors.js';
import { Flow } from './flow.js';

const MOST_BRANCHES = 20_000;
// Well within the call stack.
const DEEPEST = 1500;

export class TooManyBranches extends InputError {
  constructor() {
    super(
      'there are too many ways to open and close goods to tell whether the minimums can be kept; ' +
        'widen the gap between minimums and capacities, or say which goods close',
    );
  }
}

export class Placing extends Flow {
  private readonly closable = range(this.market.supply.length).filter(
    (good) => this.market.mayClose?.[good] && this.minimumOf(good) > 1,
  );
  private branches = 0;

  /**
   * To be called first. Each bidder keeps her goods in `stays`, and may be moved from those in `draft`.
   * Says whether the minimums can be kept, and if not keeps what it can.
   */
  begin(stays: readonly Goods[] = [], draft: readonly Goods[] = []): boolean {
    const { supply, groups = [], wantsAtLeast = [], mayClose } = this.market;
    const { least } = this;
    supply.forEach((_, good) => (least[good] = mayClose?.[good] ? 0 : this.minimumOf(good)));
    groups.forEach(({ min = 0 }, group) => (least[supply.length + group] = min));
    wantsAtLeast.forEach((load, bidder) => (least[this.nodeOf(bidder)] = load));
    draft.forEach((goods, bidder) => goods.forEach((good) => this.start(bidder, good)));
    stays.forEach((goods, bidder) => {
      for (const good of goods) {
        this.start(bidder, good);
        this.pin(bidder, good);
        least[good] = this.minimumOf(good);
      }
    });
    const nodes = [...this.order.map((bidder) => this.nodeOf(bidder)), ...range(this.root)];
    const isShort = (node: number): boolean => this.count[node]! < least[node]! && !this.mend(node);
    return !nodes.some(isShort) && this.settle();
  }

  /** Gives her the good to keep, if that leaves the minimums within reach. */
  grant(bidder: number, good: number): boolean {
    return this.attempt(() => {
      if (!this.give(bidder, good)) return false;
      this.pin(bidder, good);
      this.set(this.least, good, this.minimumOf(good));
      return this.mend(good) && this.settle();
    });
  }

  /** Finds a place for each bidder in turn who has none, moving only those who may be moved. */
  placeTheRest(): void {
    const nodes = this.order.map((bidder) => this.nodeOf(bidder));
    for (const node of nodes) if (this.count[node]! > 0) this.least[node] ||= 1;
    for (const node of nodes) {
      if (this.least[node]! > 0 || this.most[node] === 0) continue;
      this.attempt(() => {
        this.set(this.least, node, 1);
        if (this.mend(node)) return this.settle();
        this.markDeadEnd();
        return false;
      });
    }
  }

  /** Goods that are short come first, and those that would have to open last. */
  protected override fillOrder(): number[] {
    const tiers: number[][] = [[], [], []];
    for (const good of super.fillOrder()) {
      const isShut = this.count[good] === 0 && this.market.mayClose?.[good];
      tiers[isShut ? 2 : Number(this.count[good]! >= this.minimumOf(good))]!.push(good);
    }
    return tiers[0]!.concat(tiers[1]!, tiers[2]!);
  }

  private minimumOf(good: number): number {
    return this.market.minimums?.[good] ?? 0;
  }

  private settle(): boolean {
    this.branches = 0;
    return this.branch(0);
  }

  /** Fills or closes each good below its minimum, and parts each clash. Its choices bind no later step. */
  private branch(depth: number): boolean {
    if (++this.branches > MOST_BRANCHES || depth > DEEPEST) throw new TooManyBranches();
    const assuming = <T>(list: T[], at: number, value: T, follow: () => boolean): boolean =>
      this.attempt(() => {
        const old = list[at]!;
        this.set(list, at, value);
        if (!follow() || !this.branch(depth + 1)) return false;
        this.set(list, at, old);
        return true;
      });
    const good = this.closable.find(
      (each) => this.count[each]! > 0 && this.count[each]! < this.minimumOf(each),
    );
    if (good !== undefined) {
      const mend = (): boolean => this.mend(good);
      return (
        assuming(this.most, good, 0, mend) || assuming(this.least, good, this.minimumOf(good), mend)
      );
    }
    const { clashes } = this.market;
    const bidder = clashes ? this.held.findIndex((goods) => clashAmong(goods, clashes)) : -1;
    if (bidder < 0) return true;
    return clashAmong(this.held[bidder]!, clashes)!.some((one) =>
      assuming(this.denied, bidder, [...this.denied[bidder]!, one], () =>
        this.takeAway(bidder, one),
      ),
    );
  }
}
