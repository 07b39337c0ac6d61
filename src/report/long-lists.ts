// A terminal shows only so much of a long list of bids. A document always holds all of it.
import type { NamedBid } from '../market/validation/fields.js';
import { withCommas } from './text.js';

export const MOST_BIDS_SHOWN = 8;

export const WHERE_THE_REST_IS = 'Long lists are cut here; --json has them whole.';

export function isLong(...lists: readonly (readonly unknown[])[]): boolean {
  return lists.some(({ length }) => length > MOST_BIDS_SHOWN);
}

/** `show` makes the text of the part that is kept. */
function cutText<T>(
  items: readonly T[],
  show: (kept: readonly T[]) => string,
  most: number,
): string {
  const rest = items.length - most;
  return rest > 0 ? `${show(items.slice(0, most))} … ${withCommas(rest)} more` : show(items);
}

export interface Differences {
  /** The bids of each list that the other lacks, best first. */
  readonly type: readonly NamedBid[];
  readonly lie: readonly NamedBid[];
  /** How many both have. */
  readonly shared: number;
}

function keyOf({ goods, units, value }: NamedBid): string {
  return JSON.stringify([goods, units, value]);
}

/** Cutting the ends off two long lists could hide the lie itself, so what they share goes first. */
export function differencesOf(type: readonly NamedBid[], lie: readonly NamedBid[]): Differences {
  const without = (bids: readonly NamedBid[], others: readonly NamedBid[]): NamedBid[] => {
    const keys = new Set(others.map(keyOf));
    return bids.filter((bid) => !keys.has(keyOf(bid)));
  };
  const onlyTrue = without(type, lie);
  return { type: onlyTrue, lie: without(lie, type), shared: type.length - onlyTrue.length };
}

const MOST_DIFFERENCES_IN_A_LINE = 3;

/** The truth and the lie on a line each. Two long rankings are shown from where they part. */
export function contrastText(
  type: readonly NamedBid[],
  lie: readonly NamedBid[],
  isRanked: boolean,
  show: (bids: readonly NamedBid[]) => string,
): [truth: string, lie: string] {
  if (!isLong(type, lie)) return [show(type), show(lie)];
  if (isRanked) {
    const parting = [...type, undefined].findIndex(
      (bid, at) => !bid || keyOf(bid) !== (lie[at] && keyOf(lie[at])),
    );
    const from = Math.max(0, parting - MOST_BIDS_SHOWN / 2);
    const text = (bids: readonly NamedBid[]): string =>
      (from > 0 ? `${from} alike … ` : '') + cutText(bids.slice(from), show, MOST_BIDS_SHOWN);
    return [text(type), text(lie)];
  }
  const { shared, ...own } = differencesOf(type, lie);
  function text(bids: readonly NamedBid[]): string {
    const kept = cutText(bids, show, MOST_DIFFERENCES_IN_A_LINE);
    if (shared === 0) return kept;
    return bids.length > 0 ? `${kept}, and ${shared} in both` : `only the ${shared} in both`;
  }
  return [text(own.type), text(own.lie)];
}
