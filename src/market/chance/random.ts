import seedrandom from 'seedrandom';

/** Names one independent stream, such as `[seed, 'agent', name]`. */
export type StreamKey = readonly (string | number)[];

/** A seeded stream. Streams with different keys never move each other's draws. */
export class Random {
  /** A draw from [0, 1). */
  readonly next: () => number;

  constructor(...key: StreamKey) {
    // alea, because seedrandom's default generator gives the seeds "1" and "11" the same draws.
    this.next = seedrandom.alea(JSON.stringify(key));
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  below(count: number): number {
    return Math.floor(this.next() * count);
  }

  /** An integer, both ends included. */
  between(least: number, most: number): number {
    return least + this.below(most - least + 1);
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)]!;
  }

  /** An index, drawn in proportion to its weight. */
  weighted(weights: readonly number[]): number {
    let left = this.next() * weights.reduce((total, weight) => total + weight, 0);
    const index = weights.findIndex((weight) => (left -= weight) < 0);
    return index < 0 ? weights.length - 1 : index;
  }

  /** `size` different indices below `count`, ascending (Floyd's sampling). */
  subset(count: number, size: number): number[] {
    const chosen = new Set<number>();
    for (let top = count - Math.min(size, count); top < count; top++) {
      const index = this.below(top + 1);
      chosen.add(chosen.has(index) ? top : index);
    }
    return [...chosen].sort((a, b) => a - b);
  }

  shuffled<T>(items: readonly T[]): T[] {
    const result = [...items];
    for (let last = result.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      [result[last], result[other]] = [result[other]!, result[last]!];
    }
    return result;
  }
}
