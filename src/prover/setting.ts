// What is fixed and public in the markets of one part of a proof, and what a bidder can name there.
import type { Market } from '../market/model/auction.js';
import { compareBundles, range, type Bundle } from '../market/model/bids.js';

export interface PublicSetting extends Pick<
  Market,
  'supply' | 'scores' | 'priorities' | 'quantities' | 'wants' | 'form'
> {
  readonly bidders: number;
  readonly maxBids: number;
  readonly known?: boolean;
  /** A ranking may give several goods one place. */
  readonly tiedRankings?: boolean;
  /** Bounds on every value, true or declared. */
  readonly values?: readonly [number, number];
}

/** Every ordered choice of at most that many. */
export function arrangements(items: readonly number[], most: number): number[][] {
  const all: number[][] = [[]];
  for (const list of all) {
    if (list.length === most) continue;
    for (const item of items) if (!list.includes(item)) all.push([...list, item]);
  }
  return all;
}

/** The value of each place in a ranking or on a scale, the best first. Undefined if values are free. */
export function stepsOf({ scores, form }: PublicSetting): readonly number[] | undefined {
  return scores ?? form?.scale?.toReversed();
}

/** Each way to give the sets their places, in a ranking or on a scale. A tie lists its sets in order. */
export function placesOf(
  sets: readonly number[],
  { tiedRankings, form }: PublicSetting,
): number[][] {
  const scale = form?.scale;
  return sets.reduce<number[][]>(
    (all, set, at) =>
      all.flatMap((places) => {
        const last = places.at(-1) ?? -1;
        const lower = scale ? range(scale.length).slice(last + 1) : [last + 1];
        const mayTie = (scale ?? tiedRankings) && sets[at - 1]! < set;
        return (mayTie ? [...lower, last] : lower).map((place) => [...places, place]);
      }),
    [[]],
  );
}

/** The ways to rank that many goods with ties, for each way to rank them without. */
function tiesPerOrder(length: number): number {
  const ratios = [1];
  while (ratios.length <= length) {
    // The first place holds 1, 2, … goods, in any order.
    let orders = 1;
    ratios.unshift(ratios.reduce((total, rest, at) => total + rest / (orders *= at + 1), 0));
  }
  return ratios[0]!;
}

/** One choice from each list. */
export function* tuples<T>(options: readonly (readonly T[])[]): Generator<T[]> {
  for (const rest of options.length > 1 ? tuples(options.slice(0, -1)) : [[]]) {
    for (const last of options.at(-1)!) yield [...rest, last];
  }
}

/** In the order that breaks a tie between one bidder's bids. */
export function setsIn({ supply, scores, quantities, wants }: PublicSetting): Bundle[] {
  if (scores ?? wants) return supply.map((_, good) => ({ goods: [good] }));
  const [, ...counts] = tuples(supply.map((units) => range(quantities ? units + 1 : 2)));
  return counts
    .map((count) => {
      const goods = range(supply.length).filter((good) => count[good]! > 0);
      return quantities ? { goods, units: goods.map((good) => count[good]!) } : { goods };
    })
    .sort(compareBundles);
}

/** How many lists one bidder has, without making them. */
export function listsIn(setting: PublicSetting): number {
  const { supply, maxBids, known, scores, quantities, wants, tiedRankings, form } = setting;
  // Any values of a scale put their sets in just one of the orders.
  const placings = (length: number): number =>
    form?.scale
      ? range(length).reduce((ways, at) => (ways * form.scale!.length) / (at + 1), 1)
      : tiedRankings
        ? tiesPerOrder(length)
        : 1;
  function ordered(items: number, each = placings): number {
    let [total, ways] = [0, 1];
    for (let length = 0; length <= Math.min(items, maxBids); ways *= items - length++)
      total += Math.round(ways * each(length));
    return total;
  }
  const bundles = supply.reduce((ways, units) => ways * (quantities ? units + 1 : 2), 1) - 1;
  return ordered((scores ?? wants) ? supply.length : bundles, known ? ordered : undefined);
}

export const profilesIn = (setting: PublicSetting): number => listsIn(setting) ** setting.bidders;
