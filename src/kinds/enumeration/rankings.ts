// Rankings are finite, so they are numbered: two shards of one bidder never try the same one.
import { range, type Bids } from '../../market/model/bids.js';
import type { DeclarationSpace } from '../../market/model/declarations.js';

export function ranking(goods: readonly number[]): Bids {
  return goods.map((good, place) => ({ goods: [good], value: goods.length - place }));
}

export function rankableGoods({ knownSets, goodCount }: DeclarationSpace): number[] {
  return knownSets ? knownSets.map(([good]) => good!) : range(goodCount);
}

export function countRankings(goodCount: number, maxLength: number): number {
  let total = 0;
  for (let length = 0, ways = 1; length < Math.min(goodCount, maxLength); length++) {
    total += ways *= goodCount - length;
  }
  return total;
}

/** Ranking number `index` of these goods, shortest first. Undefined past the last. */
export function rankingAt(
  index: number,
  goods: readonly number[],
  maxLength: number,
): Bids | undefined {
  let rest = index;
  for (let length = 1, ways = 1; length <= Math.min(goods.length, maxLength); length++) {
    ways *= goods.length - length + 1;
    if (rest >= ways) {
      rest -= ways;
      continue;
    }
    const left = [...goods];
    return ranking(
      range(length).map(() => {
        const place = rest % left.length;
        rest = Math.floor(rest / left.length);
        return left.splice(place, 1)[0]!;
      }),
    );
  }
  return undefined;
}
