import type { Bid, Bids, Goods } from '../model/bids.js';
import { bundleKey, valued, type Bundle } from '../model/bundles.js';
import { isNew } from '../model/lists.js';
import { quoted, unknownName, type KeyPath, type Problem } from './errors.js';
import type { NamedBid, NamedSet, WrittenBid } from './fields.js';

export type Complain = (problem: Problem) => never;

export function namedGoods(goods: Goods, goodNames: readonly string[]): string[] {
  return goods.map((good) => goodNames[good]!);
}

export function namedSet({ goods, units }: Bundle, goodNames: readonly string[]): NamedSet {
  return { goods: namedGoods(goods, goodNames), ...(units && { units: [...units] }) };
}

export function namedBid(bid: Bid, goodNames: readonly string[]): NamedBid {
  if (bid.units) return { ...namedSet(bid, goodNames), value: bid.value };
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
    pathOf: (index: number) => KeyPath = () => [],
  ) {
    names.forEach((name, index) => {
      if (this.indices.has(name)) {
        complain({ path: pathOf(index), reason: `the ${kind} ${quoted(name)} is given twice` });
      }
      this.indices.set(name, index);
    });
  }

  indexOf(name: string, path: KeyPath): number {
    return (
      this.indices.get(name) ??
      this.complain({ path, reason: unknownName(this.kind, name, this.names) })
    );
  }

  setOf(names: readonly string[], path: KeyPath): Goods {
    const set = names.map((name, at) => this.indexOf(name, [...path, at])).sort((a, b) => a - b);
    const repeated = set.find((index, at) => index === set[at - 1]);
    if (repeated !== undefined) {
      const reason = `the ${this.kind} ${quoted(this.names[repeated]!)} is given twice in one set`;
      this.complain({ path, reason });
    }
    return set;
  }

  /** `path` is that of its `goods`. */
  bundleOf({ goods, units }: Omit<WrittenBid, 'value'>, path: KeyPath): Bundle {
    if (units && (!Array.isArray(goods) || units.length !== goods.length)) {
      const reason = 'units must give one number for each name in the list of goods';
      this.complain({ path: [...path.slice(0, -1), 'units'], reason });
    }
    if (Array.isArray(goods) && !units) return { goods: this.setOf(goods, path) };
    const [names, counts] = Array.isArray(goods)
      ? [goods, units!]
      : [Object.keys(goods), Object.values(goods)];
    const indices = names.map((name, at) => this.indexOf(name, [...path, units ? at : name]));
    const set = this.setOf(names, path);
    return { goods: set, units: set.map((good) => counts[indices.indexOf(good)]!) };
  }

  bidsOf(bids: readonly WrittenBid[], path: KeyPath): Bids {
    const seen = new Set<string>();
    return bids.map((bid, at) => {
      const bundle = this.bundleOf(bid, [...path, at, 'goods']);
      if (!isNew(seen, bundleKey(bundle))) {
        const reason = `the set ${quoted(namedGoods(bundle.goods, this.names).join('+'))} is given twice in one list`;
        this.complain({ path: [...path, at], reason });
      }
      return valued(bundle, bid.value);
    });
  }
}

/** A key that JavaScript objects would swallow without a word. */
export const RESERVED_KEY = '__proto__';

/** Can this name be a key that keeps its meaning and its place? */
export function isPlainKey(name: string): boolean {
  return !/^\d+$|^<<$/.test(name) && name !== RESERVED_KEY;
}
