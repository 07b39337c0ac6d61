// A terminal shows only so much of a long list of bids. A document always holds all of it.
import type { NamedBid } from '../market/input/fields.js';

export const MOST_BIDS_SHOWN = 8;

export const WHERE_THE_REST_IS = 'Long lists are cut here; --json has them whole.';

export function isLong(...lists: readonly (readonly unknown[])[]): boolean {
  return lists.some(({ length }) => length > MOST_BIDS_SHOWN);
}

/** `show` makes the text of the part that is kept. */
export function cutText<T>(
  items: readonly T[],
  show: (kept: readonly T[]) => string,
  most = MOST_BIDS_SHOWN,
): string {
  const rest = items.length - most;
  return rest > 0
    ? `${show(items.slice(0, most))} … ${rest.toLocaleString('en-US')} more`
    : show(items);
}

export interface Differences {
  /** The bids of each list that the other lacks, best first. */
  readonly type: readonly NamedBid[];
  readonly lie: readonly NamedBid[];
  /** How many both have. */
  readonly shared: number;
}

/** Cutting the ends off two long lists could hide the lie itself, so what they share goes first. */
export function differencesOf(type: readonly NamedBid[], lie: readonly NamedBid[]): Differences {
  if (!isLong(type, lie)) return { type, lie, shared: 0 };
  const keyOf = ({ goods, units, value }: NamedBid): string =>
    JSON.stringify([goods, units, value]);
  const without = (bids: readonly NamedBid[], others: readonly NamedBid[]): NamedBid[] => {
    const keys = new Set(others.map(keyOf));
    return bids.filter((bid) => !keys.has(keyOf(bid)));
  };
  const onlyTrue = without(type, lie);
  return { type: onlyTrue, lie: without(lie, type), shared: type.length - onlyTrue.length };
}

/** The truth and the lie on a line each. A ranking's order is its content, so it keeps its top. */
export function contrastText(
  type: readonly NamedBid[],
  lie: readonly NamedBid[],
  isRanked: boolean,
  show: (bids: readonly NamedBid[]) => string,
): [truth: string, lie: string] {
  const parts = isRanked ? { type, lie, shared: 0 } : differencesOf(type, lie);
  const most = isRanked || !isLong(type, lie) ? MOST_BIDS_SHOWN : 3;
  const text = (bids: readonly NamedBid[]): string => {
    const shared = parts.shared > 0 && `${parts.shared.toLocaleString('en-US')} in both`;
    if (!shared) return cutText(bids, show, most);
    return bids.length > 0 ? `${cutText(bids, show, most)}, and ${shared}` : `only the ${shared}`;
  };
  return [text(parts.type), text(parts.lie)];
}
