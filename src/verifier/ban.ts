// What a ban costs a bidder who cares about later rounds.
import type { VerifierSettings } from '../market/scenario/scenario.js';
import { canCatch, expelsSurely, type Penalty } from './verifier.js';

/** δ + δ² + … + δ^rounds: what sitting out costs, in rounds of her honest utility. */
export function roundsLost(rounds: number, patience: number): number {
  if (patience === 1) return rounds;
  return (patience * (1 - patience ** rounds)) / (1 - patience);
}

/** The shortest ban that loses her this many rounds; Infinity if even one for ever would not. */
export function banLosing(rounds: number, patience: number): number {
  if (rounds <= 0) return 0;
  const remainder = 1 - (rounds * (1 - patience)) / patience;
  if (!(remainder > 0)) return Infinity;
  const length = patience === 1 ? rounds : Math.log(remainder) / Math.log(patience);
  // A ban that leaves her indifferent deters, so rounding must not add a round to it.
  return Math.ceil(length * (1 - 1e-10));
}

/**
 * 0 without a patience, or where the truth gives her nothing to lose. It is Infinity for somebody
 * of patience 1 who is banned for ever. In the paper's setting a catch needs no price.
 */
export function costOfBan(
  verifier: VerifierSettings,
  honestUtility: number,
  ban = verifier.ban,
): number {
  const { patience } = verifier;
  if (!patience || honestUtility <= 0 || !canCatch(verifier) || expelsSurely(verifier)) return 0;
  return roundsLost(ban === 'forever' ? Infinity : ban, patience) * honestUtility;
}

export function longestBan(penalties: readonly Penalty[]): Penalty['ban'] {
  const bans = penalties.map(({ ban }) => ban);
  return bans.includes('forever') ? 'forever' : Math.max(0, ...(bans as number[]));
}
