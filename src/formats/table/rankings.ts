import { range, type Bid } from '../../market/model/bids.js';
import type { Source } from '../source.js';
import type { TableOptions } from './options.js';

/** Each number's place among the distinct ones, from 0 for the lowest. */
export function placesOf(numbers: readonly number[]): number[] {
  const places = new Map<number, number>();
  for (const number of Float64Array.from(new Set(numbers)).sort()) places.set(number, places.size);
  return numbers.map((number) => places.get(number)!);
}

/** K..1, unless others are stated. A score of 0 would drop a choice unseen. */
export function scoresFor(
  positions: number,
  source: Source,
  stated?: readonly number[],
): readonly number[] {
  const scores = stated ?? range(positions).map((place) => positions - place);
  const dropped = range(positions).find((place) => !scores[place]);
  if (dropped === undefined) return scores;
  return source.fail(
    `--scores makes choice ${dropped + 1} worth 0, so nobody could get hers; give ${positions} scores above 0`,
  );
}

/** A 0 marks a good that is not ranked, but where most lists have just one it may be the best rank. */
export function withoutUnranked(
  lists: Bid[][],
  source: Source,
  stated: TableOptions['zero'],
): Bid[][] {
  if (stated === 'best' || !lists.some((list) => list.some(({ value }) => value === 0)))
    return lists;
  const kept = lists.map((list) => list.filter(({ value }) => value > 0));
  const withOne = lists.filter((list, at) => list.length === kept[at]!.length + 1);
  const filled = lists.filter((list) => list.length > 0);
  // Where some goods are simply left out, a 0 may well say something else.
  const hasGaps = filled.some(({ length }) => length !== filled[0]!.length);
  if (!stated && (hasGaps || withOne.length * 2 > filled.length))
    source.fail('a rank of 0 may be the best, or none; give --zero best or --zero unranked');
  return kept;
}
