// A temptation is a lie that would pay if nobody checked. Its stakes say what it takes to deter it.
import { changeOf } from '../market/chance/comparison.js';
import type { Valuation } from '../market/model/valuation.js';
import type { VerifierSettings } from '../market/scenario/scenario.js';
import { expelsSurely, riskOf, verifierFor, type Verifier } from '../verifier/verifier.js';
import { worthOf, type Outcome } from './outcome.js';

/** A lie pays while uncheckedGain > inspect · (forfeit + exposure · fine), whatever the rate and fine. */
export interface LieStakes {
  /** What it would add to her utility if nobody checked. */
  readonly uncheckedGain: number;
  /** The chance that an inspection would expose her. */
  readonly exposure: number;
  /** The expected worth of what an inspection would take from her. */
  readonly forfeit: number;
  readonly honestUtility: number;
}

/** Is there a fine, a rate or a ban to choose? The paper's setting leaves none, unless a patience is given. */
export function hasPolicy(verifier: VerifierSettings): boolean {
  return (
    verifier.mode !== 'none' &&
    !verifier.policy?.penalty &&
    (!expelsSurely(verifier) || verifier.patience !== undefined)
  );
}

/** What an outcome would give her, and what it would risk if every inspection took place. */
function exposureOf(
  valuation: Valuation,
  outcome: Outcome,
  inspector: Verifier,
): Record<'worth' | 'exposure' | 'forfeit', number> {
  let [exposure, forfeit] = [0, 0];
  for (const { award, chance } of outcome.shares) {
    const risk = chance * riskOf(inspector, { valuation, declared: outcome.declared, award });
    exposure += risk;
    forfeit += risk * valuation.worth(award);
  }
  return { worth: worthOf(valuation, outcome), exposure, forfeit };
}

/** The same verifier, with the rate of inspection taken out. */
export function inspectingAlways(settings: VerifierSettings): Verifier {
  return verifierFor({ ...settings, inspect: 1 });
}

/**
 * Each figure is the lie's less the truth's, since noise may put the truth at risk too.
 * Undefined if no policy would let the lie pay.
 */
export function stakesOf(
  valuation: Valuation,
  honest: Outcome,
  lying: Outcome,
  inspector: Verifier,
): LieStakes | undefined {
  const truth = exposureOf(valuation, honest, inspector);
  const lie = exposureOf(valuation, lying, inspector);
  const uncheckedGain = changeOf(truth.worth, lie.worth, true);
  const exposure = changeOf(truth.exposure, lie.exposure, true);
  const forfeit = changeOf(truth.forfeit, lie.forfeit, true);
  return uncheckedGain > 0 || exposure < 0
    ? { uncheckedGain, exposure, forfeit, honestUtility: truth.worth }
    : undefined;
}

/** Does every policy that deters `a` deter `b` too? */
export function covers(a: LieStakes, b: LieStakes): boolean {
  if (a.exposure <= 0 || b.exposure <= 0)
    return a.exposure <= 0 && b.exposure <= 0 && a.uncheckedGain >= b.uncheckedGain;
  // The least fine is linear in 1 / inspect, so its slope and its value at 1 settle it.
  return (
    a.uncheckedGain / a.exposure >= b.uncheckedGain / b.exposure &&
    (a.uncheckedGain - a.forfeit) / a.exposure >= (b.uncheckedGain - b.forfeit) / b.exposure &&
    a.honestUtility <= b.honestUtility
  );
}
