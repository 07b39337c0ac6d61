// How evenly one allocation treats truthful bidders with `wants`.
import type { Market } from '../model/auction.js';
import { nearlyEqual, type Bid } from '../model/bids.js';
import { distinctBundles } from '../model/bundles.js';
import { goodOf } from './query.js';

export interface Fairness {
  /** The first with the least utility, of those who want anything. */
  readonly worstOff?: { readonly bidder: number; readonly utility: number };
  /** How many would rather have somebody else's award. */
  readonly envy: number;
  /** How many would, even with its best good taken out. With none, it is envy-free up to one good. */
  readonly envyBeyondOne: number;
}

export function fairnessOf(
  { bids, wants, supply }: Market,
  won: readonly (Bid | null)[],
): Fairness {
  const awards = distinctBundles(won.filter((award) => award !== null));
  const values = new Float64Array(supply.length);
  let [envy, envyBeyondOne] = [0, 0];
  let worstOff: Fairness['worstOff'];

  bids.forEach((type, bidder) => {
    const utility = won[bidder]?.value ?? 0;
    if (type.length > 0 && utility < (worstOff?.utility ?? Infinity))
      worstOff = { bidder, utility };
    // The same values may round differently in another order.
    const isBetter = (worth: number): boolean => worth > utility && !nearlyEqual(worth, utility);
    for (const single of type) values[goodOf(single)] = single.value;
    let [envies, beyondOne] = [false, false];
    for (const { goods } of awards) {
      let whole = 0;
      for (const good of goods) whole += values[good]!;
      if (whole <= utility) continue;
      // No award holds a clash, so its best goods are her best use of it.
      const falling = goods.map((good) => values[good]!).sort((a, b) => b - a);
      const worthFrom = (from: number): number =>
        falling.slice(from, from + wants![bidder]!).reduce((total, value) => total + value, 0);
      envies ||= isBetter(worthFrom(0));
      if ((beyondOne = isBetter(worthFrom(1)))) break;
    }
    envy += Number(envies);
    envyBeyondOne += Number(beyondOne);
    for (const single of type) values[goodOf(single)] = 0;
  });
  return { worstOff, envy, envyBeyondOne };
}
