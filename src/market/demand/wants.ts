// A market with `wants`, seen as the auction that it stands for: one bid on each allowed set.
import { factsOf, powerOfTwoAbove, type Auction, type PublicFacts } from '../model/auction.js';
import { bestFirst, type Bid, type Bids } from '../model/bids.js';
import type { Stock } from '../model/stock.js';
import { bestSet, forEachSet } from './best-set.js';
import type { Query } from './query.js';

export type Wanting = Pick<Auction, 'bids' | 'wants' | 'clashes'>;

/** The best set of one bidder that is left and, if there are prices, that she can afford. */
export function demandOf(
  { bids, wants, clashes }: Wanting,
  bidder: number,
  stock?: Stock,
  prices?: readonly number[],
): Bid | null {
  return bestSet(bids[bidder]!, { wants: wants![bidder]!, clashes, stock, prices });
}

/** The bids that the bidders stand for, unless there are more than `most`. */
export function writtenOut({ bids, wants, clashes }: Wanting, most: number): Bids[] | undefined {
  let count = 0;
  const lists = bids.map((singles, bidder) => {
    const sets: Bid[] = [];
    const query = { wants: wants![bidder]!, clashes };
    const keep = (set: Bid): void => {
      sets.push(set);
      count++;
    };
    if (count <= most) forEachSet(singles, query, keep, () => count <= most);
    return bestFirst(sets);
  });
  return count <= most ? lists : undefined;
}

/** The most goods that she could hold. */
export function largestSet(type: Bids, query: Query): number {
  if (!query.clashes) return Math.min(query.wants, type.length);
  const alike = bestFirst(type.map(({ goods }) => ({ goods, value: 1 })));
  return bestSet(alike, query)?.goods.length ?? 0;
}

/** The facts that each bidder's possible types imply. With `wants`, d and μ are those of her sets. */
export function impliedFacts(
  domains: readonly (readonly Bids[])[],
  { wants, clashes }: Omit<Wanting, 'bids'>,
): PublicFacts {
  const facts = factsOf(domains.flat());
  if (!wants) return facts;
  let [maxSetSize, top] = [1, 0];
  domains.forEach((types, bidder) => {
    const query = { wants: wants[bidder]!, clashes };
    for (const type of types.map(bestFirst)) {
      const best = bestSet(type, query);
      top = Math.max(top, best?.value ?? 0);
      maxSetSize = Math.max(maxSetSize, best?.goods.length ?? 0);
      if (Math.min(query.wants, type.length) > maxSetSize)
        maxSetSize = Math.max(maxSetSize, largestSet(type, query));
    }
  });
  return { maxSetSize, maxBids: facts.maxBids, valueBound: powerOfTwoAbove(top) };
}
