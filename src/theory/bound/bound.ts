import { profileCount, refuseAbove, type Family } from '../../market/family.js';
import type { VerifierSettings } from '../../market/scenario.js';
import { TruthfulRules } from './deterministic.js';
import { bestRuleInExpectation, checkAllocationCount } from './expectation.js';
import { profilesOf, type Profile, type RuleClass, type RuleTable } from './profiles.js';
import { recheck } from './recheck.js';
import { bestUniversalRule } from './universal.js';

export const MAX_PROFILES: Readonly<Record<RuleClass, number>> = {
  deterministic: 1024,
  universal: 256,
  expectation: 1024,
};
export const MAX_PROFILE_BIDS = 20_000;

export interface Bound {
  /** The largest optimum / expected welfare over all profiles. */
  readonly ratio: number;
  readonly profiles: readonly Profile[];
  readonly table: RuleTable;
  readonly ratios: readonly number[];
}

function refuseIfTooLarge(family: Family, ruleClass: RuleClass): void {
  const count = profileCount(family);
  refuseAbove(
    MAX_PROFILES[ruleClass],
    count,
    'the family is too large: its type profiles number',
    'give bidders fewer types',
  );
  const bids = family.domains.reduce(
    (total, types) => total + (count / types.length) * types.flat().length,
    0,
  );
  refuseAbove(
    MAX_PROFILE_BIDS,
    bids,
    'the family is too large: the bids of all its profiles number',
    'use fewer bidders, types or bids',
  );
  if (ruleClass === 'expectation') checkAllocationCount(family);
}

function bestRule(
  family: Family,
  profiles: readonly Profile[],
  ruleClass: RuleClass,
  verifier: VerifierSettings,
): { table: RuleTable; share: number } {
  if (ruleClass === 'expectation') return bestRuleInExpectation(family, profiles, verifier);
  const truthful = new TruthfulRules(family, profiles, verifier);
  if (ruleClass === 'universal') return bestUniversalRule(truthful, profiles.length);
  const { awards, shares } = truthful.best();
  return { table: awards.map((each) => [{ chance: 1, awards: each }]), share: Math.min(...shares) };
}

/** The best ratio that any truthful rule of the class reaches on the family. The solver must be loaded. */
export function boundOf(family: Family, ruleClass: RuleClass, verifier: VerifierSettings): Bound {
  refuseIfTooLarge(family, ruleClass);
  const profiles = profilesOf(family);
  const { table, share } = bestRule(family, profiles, ruleClass, verifier);
  const ratios = recheck(profiles, table, ruleClass, verifier);
  const ratio = Math.max(...ratios);
  if (!(Math.abs(1 / ratio - share) < 1e-6)) {
    throw new Error(`the solver claims the ratio ${1 / share}, but its rule has ${ratio}`);
  }
  return { ratio, profiles, table, ratios };
}
