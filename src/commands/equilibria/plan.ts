import * as z from 'zod';
import { defaultBudget } from '../../audit/plan.js';
import { gridValuesFor } from '../../audit/searches/grid.js';
import type { GameSetup } from '../../equilibria/conclusion.js';
import { marketOf } from '../../market/scenario/family.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { mustBe, positive, whole, yesOrNo } from '../../market/validation/fields.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { refuseMemory } from '../../tasks/setup/memory.js';
import { PATIENCE, withPatience } from '../../tasks/setup/patience.js';
import { withMechanism } from '../../tasks/setup/rules.js';
import { SEARCH, checkOptions, setting, type OptionsOf } from '../../tasks/setup/settings.js';
import { slownessOf } from '../../tasks/setup/slowness.js';
import { type AuditedRule } from '../audit/plan.js';

const MAX_PROFILES = 2_000_000;
/** The dynamics may take this many default audits. */
export const AUDITS = 8;

export const EQUILIBRIA = {
  grid: { ...SEARCH.grid, help: 'the values that a bid may have, such as 1,2,3' },
  maxProfiles: setting(
    '--max-profiles <n>',
    `solve a game whole up to this size (default: ${MAX_PROFILES.toLocaleString('en-US')})`,
    whole(1, 2 ** 28),
  ),
  dynamics: setting('--dynamics', 'follow best responses, even in a small game', yesOrNo),
  budget: setting(
    '--budget <runs>',
    'how often the dynamics may run the rule (default: some seconds’ worth)',
    whole(1, 1e15),
  ),
  time: setting(
    '--time <seconds>',
    'stop the dynamics after this long; alone, it lifts the default budget',
    positive,
  ),
  ...PATIENCE,
};

export type EquilibriaOptions = OptionsOf<typeof EQUILIBRIA>;

export interface EquilibriaPlan extends GameSetup {
  readonly mechanism: Mechanism;
  readonly dynamics: boolean;
  /** The budget that turns are sized for, which is finite even if the real one is not. */
  readonly effort: number;
}

export type EquilibriaProgress =
  | { readonly method: 'exhaustive'; readonly done: number; readonly profiles: number }
  | {
      readonly method: 'dynamics';
      readonly turns: number;
      readonly moves: number;
      readonly liesTried: number;
      readonly elapsed: number;
    };

export interface Watcher {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: EquilibriaProgress) => void;
}

export function checkEquilibriaOptions(options: unknown): void {
  const mechanism = z.looseObject({}, { error: mustBe('a mechanism') });
  checkOptions(options, EQUILIBRIA, { mechanism });
}

export function planEquilibria(
  written: Scenario,
  rule: AuditedRule,
  options: EquilibriaOptions,
): EquilibriaPlan {
  const { mechanism } = rule;
  const { grid, budget, time } = options;
  const scenario = withMechanism(withPatience(written, options), mechanism);
  const market = marketOf(scenario);
  refuseMemory(mechanism, () => market);
  const slowness = slownessOf(rule.mechanism, market);
  const effort = budget ?? AUDITS * defaultBudget({ market, pinned: [] }, slowness);
  return {
    scenario,
    market,
    mechanism,
    grid: [...new Set(market.scores ?? grid ?? gridValuesFor(market))].sort((a, b) => a - b),
    maxProfiles: options.maxProfiles ?? MAX_PROFILES,
    dynamics: options.dynamics ?? false,
    budget: budget ?? (time === undefined ? effort : Infinity),
    effort,
    time,
  };
}
