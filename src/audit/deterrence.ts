import { valuationOf } from '../kinds/registry.js';
import type { VerifierSettings } from '../market/scenario/scenario.js';
import { exposedBid } from '../verifier/verifier.js';
import type { Judgement } from './judge.js';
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
  { market, members: [liar] }: Judgement,
  { mode, inspect, fine }: VerifierSettings,
): Deterrence {
  const { bidder, lie, lying, honestUtility } = liar!;
  const valuation = valuationOf(market, bidder);
  const temptation = worthOf(valuation, lying) - honestUtility;
  let [exposure, forfeit] = [0, 0];
  for (const { award, chance } of lying.shares) {
    if (!exposedBid(mode, { valuation, declared: lie, award })) continue;
    exposure += chance;
    forfeit += chance * valuation.worth(award);
  }
  const rate = temptation / (forfeit + exposure * fine);
  return {
    leastFine:
      inspect * exposure > 0 ? Math.max(0, (temptation / inspect - forfeit) / exposure) : Infinity,
    leastInspect: rate <= 1 + 1e-12 ? Math.min(1, rate) : Infinity,
  };
}
