import { worthOfAward } from '../market/model/bids.js';
import type { VerifierSettings } from '../market/scenario/scenario.js';
import { exposedBid } from '../verifier/verifier.js';
import type { Ruling } from './judge.js';
import { worthOf } from './outcome.js';

/** Infinity where nothing would do. */
export interface Deterrence {
  /** At the inspection rate in force. */
  readonly leastFine: number;
  /** At the fine in force. */
  readonly leastInspect: number;
}

/** Solves temptation = inspect · (forfeit + exposure · fine) for the fine, and for the rate. */
export function deterrenceOf(
  ruling: Ruling,
  { mode, inspect, fine }: VerifierSettings,
): Deterrence {
  const type = ruling.market.bids[ruling.bidder]!;
  const temptation = worthOf(type, ruling.lying) - ruling.honestUtility;
  let [exposure, forfeit] = [0, 0];
  for (const { award, chance } of ruling.lying.shares) {
    if (!exposedBid(mode, { type, declared: ruling.lie, award })) continue;
    exposure += chance;
    forfeit += chance * worthOfAward(type, award);
  }
  const rate = temptation / (forfeit + exposure * fine);
  return {
    leastFine:
      inspect * exposure > 0 ? Math.max(0, (temptation / inspect - forfeit) / exposure) : Infinity,
    leastInspect: rate <= 1 + 1e-12 ? Math.min(1, rate) : Infinity,
  };
}
