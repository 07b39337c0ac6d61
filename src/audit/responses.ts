// What each bidder can do against rivals whom she does not know. All of it is plain data.
import type { Bids } from '../market/model/bids.js';

/** Her best single lie, measured on draws that had no part in choosing it. */
export interface SingleLie {
  readonly type: Bids;
  readonly lie: Bids;
  readonly averageGain: number;
  /** The shares of draws in which it does better, and worse, than the truth. */
  readonly helps: number;
  readonly hurts: number;
  /** How many those shares come from, unless they are exact. */
  readonly draws?: number;
}

export interface ConfirmedResponse {
  /** 0 unless the judge confirmed it. */
  readonly gain: number;
  readonly best?: SingleLie;
  /** If the draws are exact: some lie's best or worst case beats the truth's. */
  readonly obvious?: boolean;
}

/** Of two that are equally good, the earlier. */
export function betterResponse(
  earlier: ConfirmedResponse | undefined,
  later: ConfirmedResponse,
): ConfirmedResponse {
  if (!earlier) return later;
  const averageOf = ({ best }: ConfirmedResponse): number => best?.averageGain ?? -Infinity;
  const isBetter =
    later.gain === earlier.gain ? averageOf(later) > averageOf(earlier) : later.gain > earlier.gain;
  return {
    ...(isBetter ? later : earlier),
    obvious: earlier.obvious === true || (later.obvious ?? earlier.obvious),
  };
}
