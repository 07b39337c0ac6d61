// A monotone approximation scheme, after Briest, Krysta and Vöcking. For every power of two δ, a set
// scores its values rounded down to multiples of δ, up to a cap of 20n·δ. The best score over all δ
// wins; ties go to the smaller δ, then to fewer units, then to the bidders listed first.
//
// Nothing in that order is read from the declarations, as the textbook's δ = ε·top/n is. A winner who
// declares more, or asks for less, only helps the sets that hold her. And at the finest δ that no set
// can cap, the optimum is at least 10n·δ, of which rounding loses less than n·δ: a tenth.
import { powerOfTwoAbove } from '../../market/model/auction.js';

const CAP_PER_BIDDER = 20;

export interface Item {
  readonly value: number;
  readonly units: number;
}

export interface Knapsack {
  readonly step: number;
  /** In steps. */
  readonly score: number;
  /** Indices of items. */
  readonly taken: readonly number[];
}

function bestAtStep(items: readonly Item[], room: number, step: number, cap: number): Knapsack {
  const scores = items.map(({ value }) => Math.min(cap, Math.floor(value / step)));
  // By score: the fewest units with which the later items reach it, and whether this item is in that.
  const fewest = new Float64Array(cap + 1).fill(Infinity).fill(0, 0, 1);
  const takes: Uint8Array[] = [];
  let best = 0;
  for (let at = items.length - 1; at >= 0; at--) {
    const [score, { units }] = [scores[at]!, items[at]!];
    const top = Math.min(cap, best + score);
    const row = new Uint8Array((top >> 3) + 1);
    for (let goal = top; goal > 0; goal--) {
      const needed = units + fewest[goal > score ? goal - score : 0]!;
      if (needed > room || needed > fewest[goal]!) continue;
      fewest[goal] = needed;
      row[goal >> 3]! |= 1 << (goal & 7);
      if (goal > best) best = goal;
    }
    takes.push(row);
  }

  const taken: number[] = [];
  for (let at = 0, goal = best; goal > 0; at++) {
    if (!((takes[items.length - 1 - at]![goal >> 3]! >> (goal & 7)) & 1)) continue;
    taken.push(at);
    goal -= scores[at]!;
  }
  return { step, score: best, taken };
}

/** Every item fits alone. `bidders` is n, which must be public. */
export function roundedKnapsack(items: readonly Item[], room: number, bidders: number): Knapsack {
  const cap = CAP_PER_BIDDER * bidders;
  const top = Math.max(...items.map(({ value }) => value));
  // Halving δ never lowers the score until the cap is met, and from there it halves it.
  let best = bestAtStep(items, room, powerOfTwoAbove(top), cap);
  while (best.score < cap && best.step / 2 > 0) {
    const finer = bestAtStep(items, room, best.step / 2, cap);
    if (finer.score < 2 * best.score) break;
    best = finer;
  }
  return best;
}
