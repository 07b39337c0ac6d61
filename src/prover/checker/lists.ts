// The order in which a certificate lists its profiles. The checker works it out for itself.
import { compareGoods, range, type Goods } from '../../market/model/bids.js';
import type { CertifiedSize, Terms } from './certificate.js';

export interface List {
  readonly index: number;
  /** Best first. */
  readonly sets: readonly Goods[];
  readonly known?: readonly Goods[];
}

function ordered(sets: readonly Goods[], most: number): Goods[][] {
  const longer = (lists: Goods[][]): Goods[][] =>
    lists.flatMap((list) => sets.filter((set) => !list.includes(set)).map((set) => [...list, set]));
  const byLength: Goods[][][] = [[[]]];
  while (byLength.length <= most) byLength.push(longer(byLength.at(-1)!));
  return byLength.flat();
}

export function listsOf({ goods, maxBids }: Omit<CertifiedSize, 'settings'>, terms: Terms): List[] {
  const sets = terms.rankings
    ? range(goods).map((good) => [good])
    : range(goods)
        .reduce<Goods[]>((all, good) => [...all, ...all.map((set) => [...set, good])], [[]])
        .slice(1)
        .sort(compareGoods);
  return ordered(sets, maxBids)
    .flatMap((own) =>
      terms.known
        ? ordered(own, maxBids).map((some) => ({ sets: some, known: own }))
        : [{ sets: own }],
    )
    .map((list, index) => ({ ...list, index }));
}

/** The first bidder's list is the lowest digit. */
export function profileAt(code: number, bidders: number, lists: readonly List[]): List[] {
  return range(bidders).map((at) => lists[Math.floor(code / lists.length ** at) % lists.length]!);
}

/** Variable 0 is the constant 1, and 1 is μ. */
export function valueOf(bidder: number, rank: number, maxBids: number): number {
  return 2 + bidder * maxBids + rank;
}
