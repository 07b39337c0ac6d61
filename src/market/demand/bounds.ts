// What lets a demand query skip nearly every set. No bound is ever below a sum as doubles round it.
import { compareBestFirst, sum, type Bid, type Bids } from '../model/bids.js';
import { clashOf } from './clashes.js';
import { goodOf, isAffordable, mayJoin, setOf, type Query } from './query.js';

/** A set that is affordable is worth at most its value plus any multiple of its surplus. */
const SURPLUS_MULTIPLES = [0, 0.125, 0.5, 2, 16];
/** Far more than the rounding of any sum, as a share of its largest terms. */
export const SLACK = 1e-10;

/** Scores goods so that no affordable set is worth more than its score. */
type Score = (single: Bid) => number;

function scoresFor({ prices }: Query): Score[] {
  if (!prices) return [({ value }) => value];
  return SURPLUS_MULTIPLES.map((multiple) => (single) => {
    const surplus = single.value * (1 + SLACK) - prices[goodOf(single)]! * (1 - SLACK);
    return single.value + multiple * surplus;
  });
}

/** The `count` of the highest score, falling. */
function topBy(score: Score, singles: Bids, count: number): Bids {
  const scores = singles.map(score);
  const least = Float64Array.from(scores).sort().at(-count) ?? -Infinity;
  return singles.filter((_, at) => scores[at]! >= least).sort((a, b) => score(b) - score(a));
}

/** The best affordable set that arises by taking goods in this order. */
function greedySet(singles: Bids, query: Query): Bid | null {
  const [taken, goods]: [Bid[], number[]] = [[], []];
  let surplus = 0;
  for (const single of singles) {
    if (taken.length === query.wants) break;
    if (!mayJoin(goodOf(single), goods, query)) continue;
    const gain = query.prices ? single.value - query.prices[goodOf(single)]! : 0;
    if (surplus + gain < 0) continue;
    surplus += gain;
    taken.push(single);
    goods.push(goodOf(single));
  }
  const set = setOf(taken);
  return set && isAffordable(set, query) ? set : null;
}

export class Bounds {
  /** A good set to start from. */
  readonly start: Bid | null = null;
  /** The goods that might be in a set as good as that, best first. */
  readonly contenders: Bids;
  /** The work done so far. */
  steps = 0;
  private readonly scores: Score[];
  /** Whole numbers add up exactly, so a tie is known for one. */
  private readonly isExact: boolean;
  private slots: Slots | undefined;

  /** `singles` are best first. */
  constructor(
    singles: Bids,
    private readonly query: Query,
  ) {
    this.scores = scoresFor(query);
    // The first few in each order are enough to start from.
    const orders = this.scores.map((score, at) =>
      at === 0 ? singles : topBy(score, singles, 2 * query.wants),
    );
    for (const order of orders) {
      const set = greedySet(order, query);
      if (set && (!this.start || compareBestFirst(set, this.start) < 0)) this.start = set;
    }
    // Below these scores, a good falls short of `start` even beside the best of the others.
    const bars = this.scores.map((score, at) => {
      const others = orders[at]!.slice(0, query.wants - 1).map((each) => Math.max(0, score(each)));
      return (this.start?.value ?? 0) * (1 - SLACK) - sum(others) * (1 + SLACK);
    });
    this.contenders = singles.filter((single) =>
      this.scores.every((score, at) => score(single) >= bars[at]!),
    );
    this.isExact = this.contenders.every(({ value }) => Number.isInteger(value) && value < 2 ** 32);
  }

  /** Entry c: the most that `held` could be worth with c more of `open`, which ascend by good. */
  reach(held: Bids, value: number, open: Bids): number[] {
    const room = this.query.wants - held.length;
    const slots = (this.slots ??= new Slots(this.contenders, this.query));
    let reach: number[] | undefined;
    for (const score of this.scores) {
      const slack = this.isExact && !reach ? 0 : SLACK;
      const terms = [...held.map(score), ...slots.best(open, score).slice(0, room)];
      const sums = [0];
      for (const term of terms) sums.push(sums.at(-1)! + term + slack * Math.abs(term));
      reach = sums.slice(held.length).map((most, c) => Math.min(most, reach?.[c] ?? Infinity));
      this.steps += open.length + held.length;
    }
    if (this.isExact) return reach!;
    this.steps += open.length * Math.ceil(room / 8);
    return roundedSums(value, open, reach!.length - 1).map((most, c) => Math.min(most, reach![c]!));
  }
}

/** The largest sums as doubles give them, clashes aside. A larger start never rounds to less. */
function roundedSums(start: number, open: Bids, room: number): number[] {
  const sums = [start, ...new Array<number>(room).fill(-Infinity)];
  for (const { value } of open) {
    for (let c = room; c > 0; c--) sums[c] = Math.max(sums[c]!, sums[c - 1]! + value);
  }
  return sums;
}

/** Divides the goods into slots, so that those of one all clash, as the courses of one hour do. */
class Slots {
  private readonly slotOf = new Map<Bid, number>();

  constructor(singles: Bids, { clashes }: Query) {
    const slots: number[][] = [];
    for (const single of singles) {
      const good = goodOf(single);
      const slot = clashes
        ? slots.findIndex((goods) =>
            goods.every((other) => clashOf(good, [other], clashes) !== undefined),
          )
        : -1;
      if (slot >= 0) slots[slot]!.push(good);
      this.slotOf.set(single, slot >= 0 ? slot : slots.push([good]) - 1);
    }
  }

  /** The best score in each slot, falling. */
  best(singles: Bids, score: Score): number[] {
    const tops = new Map<number, number>();
    for (const single of singles) {
      const slot = this.slotOf.get(single)!;
      tops.set(slot, Math.max(tops.get(slot) ?? -Infinity, score(single)));
    }
    return [...tops.values()].sort((a, b) => b - a);
  }
}
