// One order of priority, as a good or a group has it.
import type { Order } from '../validation/fields.js';
import { range, sum } from '../model/bids.js';
import { priorityFrom, tiersOf } from '../model/priorities.js';
import type { Priority } from '../model/terms.js';
import { picked } from './term.js';

export function orderOf(row: Priority, bidderNames: readonly string[]): Order {
  const tiers = tiersOf(row).map((tier) => picked(bidderNames, tier));
  if (tiers.at(-1)!.length > 1) tiers.pop();
  return tiers.map((tier) => (tier.length > 1 ? tier : tier[0]!));
}

type Change = (row: Priority) => Priority;

/** Changes each row once, so that goods which shared a row still do. */
function once(change: Change): Change {
  const changed = new Map<Priority, Priority>();
  return (row) => changed.get(row) ?? changed.set(row, change(row)).get(row)!;
}

/** Leaves only these bidders in a row, in their new order. */
export function keeping(bidders: readonly number[]): Change {
  return once((row) => priorityFrom(tiersOf(picked(row, bidders)), bidders.length));
}

export function addingLast(count: number): Change {
  return once((row) => {
    const last = row.reduce((worst, level) => Math.max(worst, level), 0) + 1;
    return row.concat(new Array<number>(count).fill(last));
  });
}

export function* plainerRows(row: Priority, others: readonly Priority[]): Generator<Priority> {
  yield* [range(row.length), ...new Set(others)];
  const order = tiersOf(row).flat();
  const strict = (bidders: number[]): Priority =>
    priorityFrom(
      bidders.map((each) => [each]),
      row.length,
    );
  yield strict(order);
  for (let at = 1; at < order.length; at++) {
    yield strict(order.with(at - 1, order[at]!).with(at, order[at - 1]!));
  }
}

interface RowMeasure {
  readonly order: string;
  readonly tied: number;
  /** How far the bidders stand from their places in the listed order. */
  readonly disorder: number;
}

// A shrinker's candidates share most of their rows, which may be long. Made on first use, so that
// the prover meets no state.
let measures: WeakMap<Priority, RowMeasure> | undefined;

export function measureOfRow(row: Priority): RowMeasure {
  measures ??= new WeakMap();
  if (!measures.has(row)) {
    const tiers = tiersOf(row);
    const offsets = tiers.flatMap((tier, place) => tier.map((bidder) => bidder - place));
    const disorder = sum(offsets.map((offset) => offset * offset));
    measures.set(row, { order: tiers.join(';'), tied: row.length - tiers.length, disorder });
  }
  return measures.get(row)!;
}
