import { range } from '../../market/model/bids.js';
import type { Priority } from '../../market/model/terms.js';
import type { Precedence } from './precedence.js';

/** Each good's first bidder among those who have not left. Queues have their first at the end. */
export class Favourites {
  private readonly queues = new Map<Priority | undefined, number[]>();
  /** Those of the lowest priority, who are often most, need no queue of their own at each good. */
  private everybody: number[] | undefined;

  constructor(
    private readonly precedence: Precedence,
    private readonly hasLeft: readonly boolean[],
  ) {}

  /** Somebody must be left. */
  at(good: number): number {
    return this.queueFor(good).at(-1)!;
  }

  /** Who would be first without her, if they could tie. */
  runnerUpAt(good: number): number | undefined {
    const queue = this.queueFor(good);
    return queue.findLast((bidder) => !this.hasLeft[bidder] && bidder !== queue.at(-1));
  }

  private queueFor(good: number): number[] {
    const { precedence, queues } = this;
    const priority = precedence.priorities[good];
    if (!queues.has(priority)) {
      const lowest = priority?.reduce((most, level) => Math.max(most, level)) ?? 0;
      const above = priority ? this.remaining().filter((at) => priority[at]! < lowest) : [];
      queues.set(priority, precedence.inOrder(good, above).reverse());
    }
    const own = this.trimmed(queues.get(priority)!);
    if (own.length > 0) return own;
    return this.trimmed(
      (this.everybody ??= this.remaining().sort((a, b) => precedence.breakTie(b, a))),
    );
  }

  private remaining(): number[] {
    return range(this.hasLeft.length).filter((bidder) => !this.hasLeft[bidder]);
  }

  private trimmed(queue: number[]): number[] {
    while (queue.length > 0 && this.hasLeft[queue.at(-1)!]) queue.pop();
    return queue;
  }
}
