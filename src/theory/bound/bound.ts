import type { Family } from '../../market/scenario/family.js';
import type { VerifierSettings } from '../../market/scenario/scenario.js';
import { InputError } from '../../market/validation/errors.js';
import { exactVerifierFor, type Verifier } from '../../verifier/verifier.js';
import { TruthfulRules } from './deterministic.js';
import { bestRuleInExpectation } from './expectation.js';
import { profilesOf, type TypeProfile, type RuleClass, type RuleTable } from './profiles.js';
import { recheck } from './recheck.js';
import { refuseIfTooLarge, withSetsWrittenOut } from './size.js';
import { bestUniversalRule } from './universal.js';

// The solver tells shares of the optimum apart only down to about a billionth.
const MAX_RATIO = 1e6;

export interface Bound {
  /** The largest optimum / expected welfare over all profiles. */
  readonly ratio: number;
  readonly profiles: readonly TypeProfile[];
  readonly table: RuleTable;
  readonly ratios: readonly number[];
}

function bestRule(
  family: Family,
  profiles: readonly TypeProfile[],
  ruleClass: RuleClass,
  verifier: Verifier,
): { table: RuleTable; share: number } {
  if (ruleClass === 'expectation') return bestRuleInExpectation(family, profiles, verifier);
  const truthful = new TruthfulRules(family, profiles, verifier);
  if (ruleClass === 'universal') return bestUniversalRule(truthful, profiles.length);
  const { awards, shares } = truthful.best();
  return { table: awards.map((each) => [{ chance: 1, awards: each }]), share: Math.min(...shares) };
}

/** The best ratio that any truthful rule of the class reaches on the family. The solver must be loaded. */
export function boundOf(given: Family, ruleClass: RuleClass, settings: VerifierSettings): Bound {
  const verifier = exactVerifierFor(settings);
  const family = withSetsWrittenOut(given);
  refuseIfTooLarge(family, ruleClass);
  const profiles = profilesOf(family);
  const { table, share } = bestRule(family, profiles, ruleClass, verifier);
  const ratios = recheck(profiles, table, ruleClass, verifier);
  const ratio = Math.max(...ratios);
  if (ratio > MAX_RATIO) {
    throw new InputError(
      'the family’s values are too far apart: its best ratio is above a million, beyond the solver’s precision',
    );
  }
  if (!(Math.abs(1 / ratio - share) < 1e-6)) {
    throw new Error(`the solver claims the ratio ${1 / share}, but its rule has ${ratio}`);
  }
  return { ratio, profiles, table, ratios };
}
