/** A binary heap whose top is the item that comes `before` all others. */
export class Heap<T> {
  private readonly items: T[] = [];

  constructor(private readonly before: (a: T, b: T) => boolean) {}

  get top(): T | undefined {
    return this.items[0];
  }

  get size(): number {
    return this.items.length;
  }

  push(item: T): void {
    const { items } = this;
    let at = items.length;
    for (let parent; at > 0 && this.before(item, items[(parent = (at - 1) >> 1)]!); at = parent) {
      items[at] = items[parent]!;
    }
    items[at] = item;
  }

  pop(): T | undefined {
    const { items, top } = this;
    const last = items.pop()!;
    if (items.length > 0) this.replaceTop(last);
    return top;
  }

  replaceTop(item: T): void {
    const { items } = this;
    let at = 0;
    for (let child = 1; child < items.length; child = 2 * at + 1) {
      if (child + 1 < items.length && this.before(items[child + 1]!, items[child]!)) child++;
      if (this.before(item, items[child]!)) break;
      items[at] = items[child]!;
      at = child;
    }
    items[at] = item;
  }
}
