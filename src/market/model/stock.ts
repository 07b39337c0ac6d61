import { range, type Bids, type Bundle } from './bids.js';
import { groupIndices } from './priorities.js';
import type { Shortage } from './step.js';
import type { Group } from './terms.js';

/** All that limits an allocation. A good of supply 0 is closed. */
export interface Capacities {
  readonly supply: readonly number[];
  readonly groups?: readonly Group[];
  readonly quantities?: true;
}

/** Goods, then groups, then a root without limit, as nodes. A unit counts at each node above it. */
export class CapacityTree {
  readonly capacity: number[];
  readonly parent: number[];
  readonly root: number;

  constructor({ supply, groups = [] }: Capacities) {
    this.capacity = supply.concat(groups.map(({ capacity }) => capacity));
    this.root = this.capacity.length;
    this.parent = this.capacity.map(() => this.root);
    groups.forEach(({ goods }, group) => {
      for (const good of goods) this.parent[good] = supply.length + group;
    });
  }

  /** By node, those just below it. */
  childrenByNode(): number[][] {
    const children = range(this.root + 1).map((): number[] => []);
    this.parent.forEach((above, node) => children[above]!.push(node));
    return children;
  }
}

/** What is left of each good and of each group's places, while an allocation is made. */
export class Stock {
  readonly units: number[];
  readonly places: number[] | undefined;
  private readonly supply: readonly number[];
  private readonly groupOf: readonly number[] | undefined;

  constructor({ supply, groups }: Capacities) {
    this.supply = supply;
    this.units = supply.slice();
    this.places = groups?.map(({ capacity }) => capacity);
    this.groupOf = groups && groupIndices(supply.length, groups);
  }

  static after(capacities: Capacities, awards: readonly (Bundle | null)[]): Stock {
    const stock = new Stock(capacities);
    for (const award of awards) if (award) stock.take(award);
    return stock;
  }

  fits(bid: Bundle): boolean {
    return this.soldOutGood(bid) < 0 && (!this.places || this.crowdedGood(bid) < 0);
  }

  /** Why the bid does not fit, if it does not. */
  shortage(bid: Bundle): Shortage | undefined {
    const good = this.soldOutGood(bid);
    if (good >= 0) return { reason: this.supply[good] === 0 ? 'closed' : 'sold-out', good };
    const crowded = this.places ? this.crowdedGood(bid) : -1;
    return crowded < 0 ? undefined : { reason: 'group-full', good: crowded };
  }

  take(bid: Bundle): void {
    this.add(bid, -1);
  }

  putBack(bid: Bundle): void {
    this.add(bid, 1);
  }

  /** The most units of a good that one bid could still get. */
  left(good: number): number {
    return Math.min(this.units[good]!, this.places?.[this.groupOf![good]!] ?? Infinity);
  }

  private add({ goods, units }: Bundle, sign: number): void {
    for (let at = 0; at < goods.length; at++) {
      const good = goods[at]!;
      const count = units ? sign * units[at]! : sign;
      this.units[good]! += count;
      const group = this.groupOf?.[good] ?? -1;
      if (group >= 0) this.places![group]! += count;
    }
  }

  private soldOutGood({ goods, units }: Bundle): number {
    if (units) return goods.find((good, at) => this.units[good]! < units[at]!) ?? -1;
    for (const good of goods) if (this.units[good]! < 1) return good;
    return -1;
  }

  /** A good whose group has too few places for the bid, which may need several. */
  private crowdedGood(bid: Bundle): number {
    this.take(bid);
    const good = bid.goods.find((each) => {
      const group = this.groupOf![each]!;
      return group >= 0 && this.places![group]! < 0;
    });
    this.putBack(bid);
    return good ?? -1;
  }
}

/** The lists without the bids that could not be served even alone. */
export function servableBids(
  auction: Capacities & { readonly bids: readonly Bids[] },
): readonly Bids[] {
  if (!auction.groups && !auction.quantities && !auction.supply.includes(0)) return auction.bids;
  const stock = new Stock(auction);
  return auction.bids.map((bids) => bids.filter((bid) => stock.fits(bid)));
}
