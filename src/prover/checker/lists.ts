// The order in which a certificate lists its profiles. The checker works it out for itself.
import { compareBundles, range, worth, type Bundle } from '../../market/model/bids.js';
import { breachOf } from '../../market/model/form.js';
import {
  Rejected,
  type CertifiedSetting,
  type CertifiedSize,
  type CertificateTerms,
} from './certificate.js';

export interface List {
  readonly index: number;
  /** Best first. */
  readonly sets: readonly Bundle[];
  /** In a ranking, or from the top of a scale, each set's place. Sets that tie share one. */
  readonly places: readonly number[];
  /** What those places are worth. Undefined if values are free. */
  readonly values: readonly number[] | undefined;
  readonly fitsForm: boolean;
  readonly known?: readonly Bundle[];
}

export const isInside = (inner: Bundle, outer: Bundle): boolean =>
  worth([{ ...inner, value: 1 }], outer.goods, outer.units) > 0;

export function listsOf(
  { bidders, maxBids }: Omit<CertifiedSize, 'settings'>,
  { supply, scores, diagram }: CertifiedSetting,
  { kind, rankings, known, tiedRankings, form = {} }: CertificateTerms,
): List[] {
  /** A small file must not make the checker list more than it holds. */
  function bounded<T>(items: T[], most = diagram.roots.length ** (1 / bidders) + 1): T[] {
    if (items.length > most) throw new Rejected('a size lacks some of its profiles');
    return items;
  }
  function ordered(sets: readonly Bundle[]): Bundle[][] {
    const lists: Bundle[][] = [[]];
    for (const list of lists) {
      if (list.length < maxBids)
        bounded(lists).push(...sets.flatMap((set) => (list.includes(set) ? [] : [[...list, set]])));
    }
    return lists;
  }
  /** The strict ranking comes first, and the last two sets are the first to tie. */
  function placings(sets: readonly Bundle[]): number[][] {
    if (sets.length === 0) return [[]];
    const mayTie =
      (form.scale ?? tiedRankings) &&
      sets.length > 1 &&
      compareBundles(sets.at(-2)!, sets.at(-1)!) < 0;
    return bounded(placings(sets.slice(0, -1))).flatMap((places) => {
      const last = places.at(-1) ?? -1;
      const next = range(form.scale?.length ?? last + 2).filter((place) => place > last);
      return [...next, ...(mayTie ? [last] : [])].map((place) => [...places, place]);
    });
  }
  /** Each way to add some of that good to a set. */
  function extended({ goods, units }: Required<Bundle>, good: number): Required<Bundle>[] {
    if ((rankings || kind === 'courses') && goods.length > 0) return [];
    const most = kind === 'quantities' && !rankings ? supply[good]! : 1;
    return range(most).map((more) => ({ goods: [...goods, good], units: [...units, more + 1] }));
  }
  const steps = scores ?? form.scale?.toReversed();
  const counted = range(supply.length).reduce<Required<Bundle>[]>(
    (all, good) => bounded([...all, ...all.flatMap((set) => extended(set, good))]),
    [{ goods: [], units: [] }],
  );
  const sets = counted.slice(1).map((set) => (kind === 'quantities' ? set : { goods: set.goods }));
  const lists = ordered(sets.sort(compareBundles))
    .flatMap((own) =>
      known ? ordered(own).map((some) => ({ sets: some, known: own })) : [{ sets: own }],
    )
    .flatMap((list) => placings(list.sets).map((places) => ({ ...list, places })))
    .map((list, index) => {
      const values = steps && list.places.map((place) => steps[place]!);
      const bids = list.sets.map((set, rank) => ({ ...set, value: values?.[rank] ?? 0 }));
      return { ...list, index, values, fitsForm: !breachOf(form, bids) };
    });
  if (diagram.roots.length !== lists.length ** bidders)
    throw new Rejected('a size lacks some of its profiles');
  return lists;
}

/** The first bidder's list is the lowest digit. */
export function profileAt(code: number, bidders: number, lists: readonly List[]): List[] {
  return range(bidders).map((at) => lists[Math.floor(code / lists.length ** at) % lists.length]!);
}

/** Variable 0 is the constant 1, and 1 is μ. */
export function valueOf(bidder: number, rank: number, maxBids: number): number {
  return 2 + bidder * maxBids + rank;
}
