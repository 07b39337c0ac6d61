import type { Bid, Bids, Goods } from '../model/bids.js';
import { quoted, unknownName, type Path, type Problem } from './errors.js';
import type { NamedBid } from './fields.js';

export type Complain = (problem: Problem) => never;

export function namedGoods(goods: Goods, goodNames: readonly string[]): string[] {
  return goods.map((good) => goodNames[good]!);
}

export function namedBid(bid: Bid, goodNames: readonly string[]): NamedBid {
  return { goods: namedGoods(bid.goods, goodNames), value: bid.value };
}

export function namedBids(bids: Bids, goodNames: readonly string[]): NamedBid[] {
  return bids.map((bid) => namedBid(bid, goodNames));
}

/** Turns names into indices, and complains of unknown or repeated ones. */
export class NameIndex {
  private readonly indices = new Map<string, number>();

  constructor(
    private readonly kind: string,
    private readonly names: readonly string[],
    private readonly complain: Complain,
    pathOf: (index: number) => Path = () => [],
  ) {
    names.forEach((name, index) => {
      if (this.indices.has(name)) {
        complain({ path: pathOf(index), reason: `the ${kind} ${quoted(name)} is given twice` });
      }
      this.indices.set(name, index);
    });
  }

  indexOf(name: string, path: Path): number {
    return (
      this.indices.get(name) ??
      this.complain({ path, reason: unknownName(this.kind, name, this.names) })
    );
  }

  setOf(names: readonly string[], path: Path): Goods {
    const set = names.map((name, at) => this.indexOf(name, [...path, at])).sort((a, b) => a - b);
    const repeated = set.find((index, at) => index === set[at - 1]);
    if (repeated !== undefined) {
      const reason = `the ${this.kind} ${quoted(this.names[repeated]!)} is given twice in one set`;
      this.complain({ path, reason });
    }
    return set;
  }

  bidsOf(bids: readonly NamedBid[], path: Path): Bids {
    const seen = new Set<string>();
    return bids.map((bid, at) => {
      const goods = this.setOf(bid.goods, [...path, at, 'goods']);
      if (seen.size === seen.add(goods.join()).size) {
        const reason = `the set ${quoted(bid.goods.join('+'))} is given twice in one list`;
        this.complain({ path: [...path, at], reason });
      }
      return { goods, value: bid.value };
    });
  }
}
