import fc from 'fast-check';
import { market, oversold } from './markets.js';

export const goodOf = (letter: string) => letter.charCodeAt(0) - 97;

/** `'bac'` ranks b, a, c. */
function ranking(letters: string, scores: number[]) {
  return [...letters].map((letter, at) => ({ goods: [goodOf(letter)], value: scores[at] }));
}

/** `'132'` puts bidder 1 before 3 before 2. The unlisted come last. */
export function priority(order: string, count = order.length) {
  return Array.from({ length: count }, (_, at) => (order + (at + 1)).indexOf(String(at + 1)));
}

export function rankingMarket(supply: number[], lists: string[], changes = {}) {
  const longest = Math.max(...lists.map(({ length }) => length));
  const { scores = Array.from({ length: longest }, (_, at) => longest - at) } = changes;
  const types = lists.map((letters) => ranking(letters, scores));
  return market(supply, types, { scores, ...changes });
}

/** Rankings with ties in priority, closed goods and, unless `groups` is false, groups. */
export function anyMatchingMarket({ groups = true, maxBidders = 5, maxGoods = 4 } = {}) {
  const size = (max: number) => fc.integer({ min: 1, max });
  return fc.tuple(size(maxBidders), size(maxGoods)).chain(([count, goods]) => {
    const exactly = (item, length: number) =>
      fc.array(item, { minLength: length, maxLength: length });
    const row = exactly(fc.nat(count), count);
    const letters = [...'abcdefghijkl'.slice(0, goods)];
    const list = fc.oneof(
      fc.shuffledSubarray(letters),
      fc.shuffledSubarray(letters, { minLength: goods }),
    );
    return fc
      .record({
        lists: exactly(
          list.map((each) => each.join('')),
          count,
        ),
        supply: exactly(fc.constantFrom(1, 1, 1, 2, 3, 0), goods),
        priorities: exactly(row, goods),
        groupOf: exactly(groups ? fc.integer({ min: -1, max: 1 }) : fc.constant(-1), goods),
        terms: exactly(fc.record({ capacity: fc.constantFrom(1, 2, 3, 0), priorities: row }), 2),
      })
      .map(({ lists, supply, priorities, groupOf, terms }) => {
        const all = terms
          .map((each, at) => ({
            name: `g${at}`,
            goods: [...groupOf.keys()].filter((good) => groupOf[good] === at),
            ...each,
          }))
          .filter((group) => group.goods.length > 0);
        return rankingMarket(supply, lists, { priorities, groups: all.length ? all : undefined });
      });
  });
}

/** Every allocation that keeps all capacities, as awards. */
export function feasibleAwards(auction) {
  return auction.bids
    .reduce(
      (all, list) =>
        all.flatMap((start) => [...list.keys(), null].map((index) => [...start, index])),
      [[]],
    )
    .filter(
      (awards) =>
        !oversold(
          auction,
          awards.map((index, at) => auction.bids[at][index]),
        ),
    );
}
