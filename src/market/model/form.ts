// What may be handed in, which is apart from what may be true.
import { range, sum, type Bids } from './bids.js';
import { bundleSize } from './bundles.js';

/** Whoever hands in nothing takes no part, so an empty list breaks no form. */
export interface Form {
  /** The fewest and the most bids. */
  readonly length?: readonly [number, number];
  /** The only values, rising. */
  readonly scale?: readonly number[];
  /** The most that the values may add up to. */
  readonly points?: number;
  /** Set if every bid is on one good. */
  readonly singles?: boolean;
}

// With more distinct values than this, people seem free to write any.
const LONGEST_SCALE = 12;
// Sums such as 0.1 + 0.2 must not break a form.
const SLACK = 1 + 1e-12;

/** Her best bids that fit. */
export function honestUnder(form: Form | undefined, type: Bids): Bids {
  return form?.length && type.length > form.length[1] ? type.slice(0, form.length[1]) : type;
}

export function pointsOf(bids: Bids): number {
  return sum(bids.map(({ value }) => value));
}

/** The part of the form that a list breaks, if any. */
export function breachOf(
  { length, scale, points, singles }: Form,
  bids: Bids,
): keyof Form | undefined {
  if (bids.length === 0) return undefined;
  if (length && (bids.length < length[0] || bids.length > length[1])) return 'length';
  if (singles && bids.some((bid) => bundleSize(bid) > 1)) return 'singles';
  if (scale && bids.some(({ value }) => !scale.includes(value))) return 'scale';
  return points !== undefined && pointsOf(bids) > points * SLACK ? 'points' : undefined;
}

/** The narrowest form that all these lists fit. */
export function formAround(
  lists: readonly Bids[],
): Required<Pick<Form, 'length' | 'points'>> & Form {
  const values = new Set<number>();
  let [fewest, most, points, singles] = [Infinity, 1, 0, true];
  for (const bids of lists) {
    if (bids.length === 0) continue;
    [fewest, most] = [Math.min(fewest, bids.length), Math.max(most, bids.length)];
    points = Math.max(points, pointsOf(bids));
    for (const bid of bids) {
      if (values.size <= LONGEST_SCALE) values.add(bid.value);
      singles &&= bundleSize(bid) === 1;
    }
  }
  const scale = values.size > LONGEST_SCALE ? undefined : [...values].sort((a, b) => a - b);
  return { length: [Math.min(fewest, most), most], scale, points, singles };
}

/** A form may have more positions than anybody filled. Each further one scores half of the last. */
export function scoresFor(form: Form | undefined, scores: readonly number[]): readonly number[] {
  const lacking = Math.max(0, (form?.length?.[1] ?? 0) - scores.length);
  return [...scores, ...range(lacking).map((at) => (scores.at(-1) ?? 1) / 2 ** (at + 1))];
}

/** The flag that would set this part of the form. */
export function formPartText({ length, scale, points }: Form, part: keyof Form): string {
  if (part === 'length') return `--list-length ${[...new Set(length)].join('..')}`;
  if (part === 'points') return `--points ${points}`;
  if (part === 'singles') return '--singles';
  const isRun =
    scale!.length > 2 && scale!.every((value, at) => value === Math.round(scale![0]!) + at);
  return `--scale ${isRun ? `${scale![0]}..${scale!.at(-1)}` : scale!.join()}`;
}
