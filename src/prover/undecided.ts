import type { Auction } from '../market/model/auction.js';
import type { Deviation } from '../market/model/deviation.js';

/** Why a proof stopped, and what to change. */
export interface Reason {
  readonly why: string;
  readonly file?: string;
  readonly line?: number;
}

export type CodePlace = Omit<Reason, 'why'>;

/**
 * `unfollowed`: the rule does what the prover has no model of. `impure`: it may answer differently
 * on the same input. `names`: it decides by a name. `stopped`: the time, memory or work ran out.
 */
export type Obstacle = 'unfollowed' | 'impure' | 'names' | 'stopped';

export class Undecided extends Error {
  /** An input that leads there, on which the real rule may show a fault of its own. */
  example?: { readonly auction: Auction; readonly draws: Deviation['draws'] };

  constructor(
    readonly reason: Reason,
    readonly obstacle: Obstacle = 'unfollowed',
  ) {
    super(reason.why);
  }
}
