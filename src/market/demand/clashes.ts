// Which goods nobody may hold together: any two of one list.
import type { Goods } from '../model/bids.js';

export type Clashes = readonly Goods[];

/** So few lists, of so few goods, are quicker read than indexed. */
const FEW = 8;

class ClashIndex {
  /** By good, the lists that name it. */
  readonly listsOf: (number[] | undefined)[] = [];
  /** By good, one bit for each that it clashes with; made when first asked. */
  private readonly rows: (Uint8Array | undefined)[] = [];

  constructor(private readonly lists: Clashes) {
    lists.forEach((goods, list) => goods.forEach((good) => (this.listsOf[good] ??= []).push(list)));
  }

  clashOf(good: number, held: Goods): number | undefined {
    if (!this.listsOf[good]) return undefined;
    const row = (this.rows[good] ??= this.rowOf(good));
    for (const other of held)
      if (other !== good && ((row[other >> 3] ?? 0) >> (other & 7)) & 1) return other;
    return undefined;
  }

  private rowOf(good: number): Uint8Array {
    const row = new Uint8Array((this.listsOf.length >> 3) + 1);
    for (const list of this.listsOf[good]!)
      for (const other of this.lists[list]!) row[other >> 3]! |= 1 << (other & 7);
    return row;
  }
}

// Made on first use, so that the prover meets no state on small markets.
let indices: WeakMap<Clashes, ClashIndex> | undefined;

function indexOf(clashes: Clashes): ClashIndex {
  indices ??= new WeakMap();
  return indices.get(clashes) ?? indices.set(clashes, new ClashIndex(clashes)).get(clashes)!;
}

/** The numbers of the lists that name this good. */
export function listsWith(good: number, clashes: Clashes): readonly number[] {
  return indexOf(clashes).listsOf[good] ?? [];
}

/** One of `held` that clashes with `good`. */
export function clashOf(good: number, held: Goods, clashes?: Clashes): number | undefined {
  if (!clashes || held.length === 0) return undefined;
  for (const list of clashes) {
    if (clashes.length > FEW || list.length > FEW) return indexOf(clashes).clashOf(good, held);
    if (!list.includes(good)) continue;
    for (const other of held) if (other !== good && list.includes(other)) return other;
  }
  return undefined;
}

/** Two of these goods that clash. */
export function clashAmong(goods: Goods, clashes?: Clashes): Goods | undefined {
  for (const good of goods) {
    const other = clashOf(good, goods, clashes);
    if (other !== undefined) return [good, other];
  }
  return undefined;
}
