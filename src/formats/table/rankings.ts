import { range, type Bids } from '../../market/model/bids.js';
import type { Source } from '../source.js';

/** Each number's place among the distinct ones, from 0 for the lowest. */
export function placesOf(numbers: readonly number[]): number[] {
  const distinct = [...new Set(numbers)].sort((a, b) => a - b);
  const places = new Map(distinct.map((number, place) => [number, place]));
  return numbers.map((number) => places.get(number)!);
}

/** A 0 is the best rank if every list has just one, and otherwise marks a good that is not ranked. */
function withoutUnranked(lists: readonly Bids[], source: Source): readonly Bids[] {
  const zeros = lists
    .filter((list) => list.length > 0)
    .map((list) => list.filter(({ value }) => value === 0).length);
  if (zeros.every((count) => count === 0)) return lists;
  if (zeros.every((count) => count === 1)) {
    source.warn(
      'each bidder has one rank 0, so it was read as her best; if it means "not ranked", empty those cells',
    );
    return lists;
  }
  source.warn('a rank of 0 was read as "not ranked"');
  return lists.map((list) => list.filter(({ value }) => value > 0));
}

/** Turns ranks into the scores K..1. Gaps close up, and tied goods share a score. */
export function scoreRanks(
  written: readonly Bids[],
  source: Source,
  stated?: readonly number[],
): { types: Bids[]; scores: readonly number[] } {
  const lists = withoutUnranked(written, source).map((list) =>
    list.toSorted((a, b) => a.value - b.value),
  );
  const places = lists.map((list) => placesOf(list.map(({ value }) => value)));
  const longest = places.reduce((most, each) => Math.max(most, (each.at(-1) ?? -1) + 1), 0);
  if (longest === 0) source.fail('the table has no bids');
  const scores = stated ?? range(longest).map((place) => longest - place);
  if (scores.length < longest) {
    source.warn(`${scores.length} scores for ${longest} positions, so the rest are worth 0`);
  }
  const types = lists.map((list, bidder) =>
    list
      .map(({ goods }, at) => ({ goods, value: scores[places[bidder]![at]!] ?? 0 }))
      .filter(({ value }) => value > 0),
  );
  return { types, scores };
}
