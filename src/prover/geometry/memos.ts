const WIDTH = 4;

/** A memo from three small integers to one. A proof asks it 10⁸ times, which a Map cannot bear. */
export class TripleMemo {
  // Each slot holds three keys and the value plus one, so that zero marks a free slot.
  private slots = new Int32Array(WIDTH * 256);
  private count = 0;

  /** -1 if absent. */
  get(a: number, b: number, c: number): number {
    return this.slots[this.slotOf(a, b, c) + 3]! - 1;
  }

  set(a: number, b: number, c: number, value: number): number {
    if (2 * WIDTH * ++this.count > this.slots.length) this.grow();
    this.write(a, b, c, value + 1);
    return value;
  }

  private write(a: number, b: number, c: number, stored: number): void {
    const at = this.slotOf(a, b, c);
    this.slots[at] = a;
    this.slots[at + 1] = b;
    this.slots[at + 2] = c;
    this.slots[at + 3] = stored;
  }

  private slotOf(a: number, b: number, c: number): number {
    const { slots } = this;
    const mask = slots.length - WIDTH;
    const hash = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35);
    let at = (hash ^ (hash >>> 15)) & mask;
    while (slots[at + 3] !== 0 && (slots[at] !== a || slots[at + 1] !== b || slots[at + 2] !== c)) {
      at = (at + WIDTH) & mask;
    }
    return at;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    for (let at = 0; at < old.length; at += WIDTH) {
      if (old[at + 3] !== 0) this.write(old[at]!, old[at + 1]!, old[at + 2]!, old[at + 3]!);
    }
  }
}

/** Gives equal things one identity, and a small number for use in a `TripleMemo`. */
export class Interned<T> {
  readonly all: T[] = [];
  private readonly byKey = new Map<string, T>();

  of(key: string, make: (id: number) => T): T {
    let item = this.byKey.get(key);
    if (item === undefined) {
      item = make(this.all.length);
      this.all.push(item);
      this.byKey.set(key, item);
    }
    return item;
  }
}
