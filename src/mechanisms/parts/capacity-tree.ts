import type { Capacities } from '../../market/model/stock.js';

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
}
