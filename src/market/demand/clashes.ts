import type { Goods } from '../model/bids.js';

/** Which goods nobody may hold together. */
export class Clashes {
  private static readonly known = new WeakMap<readonly Goods[], Clashes>();
  /** By good, the lists that name it. */
  private readonly listsOf: (number[] | undefined)[] = [];
  /** By good, one bit for each that it clashes with; made when first asked. */
  private readonly rows: (Uint8Array | undefined)[] = [];

  private constructor(private readonly lists: readonly Goods[]) {
    lists.forEach((goods, list) => goods.forEach((good) => (this.listsOf[good] ??= []).push(list)));
  }

  static of(lists: readonly Goods[] | undefined): Clashes | undefined {
    if (!lists) return undefined;
    if (!this.known.has(lists)) this.known.set(lists, new Clashes(lists));
    return this.known.get(lists);
  }

  listsWith(good: number): readonly number[] {
    return this.listsOf[good] ?? [];
  }

  between(a: number, b: number): boolean {
    if (!this.listsOf[a] || !this.listsOf[b] || a === b) return false;
    return (((this.rows[a] ??= this.rowOf(a))[b >> 3]! >> (b & 7)) & 1) === 1;
  }

  private rowOf(good: number): Uint8Array {
    const row = new Uint8Array((this.listsOf.length >> 3) + 1);
    for (const list of this.listsWith(good))
      for (const other of this.lists[list]!) row[other >> 3]! |= 1 << (other & 7);
    return row;
  }

  /** One of `held` that clashes with `good`. */
  with(good: number, held: Goods): number | undefined {
    return held.find((other) => this.between(good, other));
  }

  /** Two of these goods that clash. */
  among(goods: Goods): [number, number] | undefined {
    for (const good of goods) {
      const other = this.with(good, goods);
      if (other !== undefined) return [good, other];
    }
    return undefined;
  }
}
