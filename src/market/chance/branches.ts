import type { Coins, Draws } from './coins.js';

export const MAX_BRANCHES = 4096;

/** A label's draw lies in [low, high). A later link overrides an earlier one. */
interface Narrowing {
  readonly label: string;
  readonly low: number;
  readonly high: number;
  readonly earlier: Narrowing | undefined;
}

/** One way for the coins to fall. */
export interface Branch {
  chance(): number;
  /** Draws that lead to this branch. */
  draws(): Draws;
}

/** Takes the first answer that is still possible, and queues the remainder of the interval. */
class SplittingCoins implements Coins, Branch {
  continuous = false;
  private readonly intervals = new Map<string, Narrowing>();

  constructor(
    private latest: Narrowing | undefined,
    private readonly queue: (Narrowing | undefined)[],
  ) {
    for (let link = latest; link; link = link.earlier) {
      if (!this.intervals.has(link.label)) this.intervals.set(link.label, link);
    }
  }

  flip(label: string, chance: number): boolean {
    this.splitAt(label, chance);
    return this.low(label) < chance;
  }

  pick(label: string, count: number): number {
    const low = this.low(label);
    // low * count may round across a boundary, in either direction.
    let index = Math.floor(low * count);
    if (index / count > low) index--;
    else if ((index + 1) / count <= low) index++;
    this.splitAt(label, (index + 1) / count);
    return index;
  }

  uniform(label: string): number {
    this.continuous = true;
    return (this.low(label) + this.high(label)) / 2;
  }

  chance(): number {
    let product = 1;
    for (const { low, high } of this.intervals.values()) product *= high - low;
    return product;
  }

  draws(): Draws {
    return new Map([...this.intervals].map(([label, { low, high }]) => [label, middle(low, high)]));
  }

  private low(label: string): number {
    return this.intervals.get(label)?.low ?? 0;
  }

  private high(label: string): number {
    return this.intervals.get(label)?.high ?? 1;
  }

  private splitAt(label: string, point: number): void {
    const low = this.low(label);
    const high = this.high(label);
    if (!(low < point && point < high)) return;
    this.queue.push({ label, low: point, high, earlier: this.latest });
    this.latest = { label, low, high: point, earlier: this.latest };
    this.intervals.set(label, this.latest);
  }
}

function middle(low: number, high: number): number {
  const point = (low + high) / 2;
  return point < high ? point : low;
}

/**
 * Runs `play` once for each way that its coins can fall. Returns false, with the visits
 * incomplete, if there are more than `limit` ways or it asks for a continuous draw.
 */
export function forEachBranch<T>(
  play: (coins: Coins) => T,
  visit: (result: T, branch: Branch) => void,
  limit: number = MAX_BRANCHES,
): boolean {
  // Breadth first, so that a tree that is too large shows it within a few runs.
  const queue: (Narrowing | undefined)[] = [undefined];
  for (let at = 0; at < queue.length; at++) {
    const coins = new SplittingCoins(queue[at], queue);
    const result = play(coins);
    if (coins.continuous || queue.length > limit) return false;
    visit(result, coins);
  }
  return true;
}
