// The lies that only the verifier could stop, cut down to those that are the hardest to deter.
import { changeOf } from '../market/chance/comparison.js';
import type { Valuation } from '../market/model/valuation.js';
import type { VerifierSettings } from '../market/scenario/scenario.js';
import { expelsSurely, type Verifier } from '../verifier/verifier.js';
import { worthOf, type Outcome } from './outcome.js';

/** A lie pays while lure > inspect · (forfeit + exposure · fine), whatever the rate and fine. */
export interface LieStakes {
  /** What it would add to her utility if nobody checked. */
  readonly lure: number;
  /** The chance that an inspection would expose her. */
  readonly exposure: number;
  /** The expected worth of what an inspection would take from her. */
  readonly forfeit: number;
  readonly honestUtility: number;
}

/** Is there a fine, a rate or a ban to choose? The paper's setting leaves none, unless she asks by patience. */
export function hasPolicy(verifier: VerifierSettings): boolean {
  return verifier.mode !== 'none' && (!expelsSurely(verifier) || verifier.patience !== undefined);
}

/** Undefined if the lie would not pay even unchecked. */
export function stakesOf(
  honestUtility: number,
  valuation: Valuation,
  lying: Outcome,
  verifier: Verifier,
): LieStakes | undefined {
  const worth = worthOf(valuation, lying);
  if (changeOf(honestUtility, worth, true) <= 0) return undefined;
  let [exposure, forfeit] = [0, 0];
  for (const { award, chance } of lying.shares) {
    if (!verifier.overstated({ valuation, declared: lying.declared, award })) continue;
    exposure += chance;
    forfeit += chance * valuation.worth(award);
  }
  return { lure: worth - honestUtility, exposure, forfeit, honestUtility };
}

/** Does every policy that deters `a` deter `b` too? */
function covers(a: LieStakes, b: LieStakes): boolean {
  if (a.exposure === 0 || b.exposure === 0) return a.exposure === b.exposure && a.lure >= b.lure;
  // The least fine is linear in 1 / inspect, so its slope and its value at 1 settle it.
  return (
    a.lure / a.exposure >= b.lure / b.exposure &&
    (a.lure - a.forfeit) / a.exposure >= (b.lure - b.forfeit) / b.exposure &&
    a.honestUtility <= b.honestUtility
  );
}

/** One that a checkpoint of the first release kept has no stakes. */
type Staked = { readonly stakes?: LieStakes };

export function isCovered(stakes: LieStakes, hardest: readonly Staked[] = []): boolean {
  return hardest.some((each) => each.stakes && covers(each.stakes, stakes));
}

export function withTemptation<T extends Staked>(hardest: readonly T[], added: T): readonly T[] {
  const { stakes } = added;
  if (stakes && isCovered(stakes, hardest)) return hardest;
  return [
    ...hardest.filter((each) => !(stakes && each.stakes && covers(stakes, each.stakes))),
    added,
  ];
}
