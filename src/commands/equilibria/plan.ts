import * as z from 'zod';
import { defaultBudget } from '../../audit/plan.js';
import { gridValuesFor } from '../../audit/searches/grid.js';
import type { Dynamics } from '../../equilibria/dynamics.js';
import type { NormalForm } from '../../equilibria/normal-form.js';
import type { Profile } from '../../equilibria/profile.js';
import type { Market } from '../../market/model/auction.js';
import { marketOf } from '../../market/scenario/family.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { withCommas } from '../../market/validation/errors.js';
import { mustBe, positive, whole, yesOrNo } from '../../market/validation/fields.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { refuseMemory } from '../../tasks/setup/memory.js';
import { PATIENCE, withPatience } from '../../tasks/setup/patience.js';
import { withMechanism } from '../../tasks/setup/rules.js';
import { SEARCH, checkOptions, setting, type OptionsOf } from '../../tasks/setup/settings.js';
import { slownessOf } from '../../tasks/setup/slowness.js';
import type { AuditedRule } from '../audit/plan.js';

const MAX_PROFILES = 2_000_000;
/** By default, the dynamics may run the rule as often as this many audits would. */
export const AUDITS = 8;

export const EQUILIBRIA = {
  grid: { ...SEARCH.grid, help: 'the values that a bid may have, such as 1,2,3' },
  maxProfiles: setting(
    '--max-profiles <n>',
    `solve a game whole up to this size (default: ${withCommas(MAX_PROFILES)})`,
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

export interface EquilibriaPlan {
  readonly scenario: Scenario;
  readonly market: Market;
  readonly mechanism: Mechanism;
  /** Ascending. */
  readonly grid: readonly number[];
  readonly maxProfiles: number;
  readonly dynamics: boolean;
  /** The runs of the rule that the dynamics may take. */
  readonly budget: number;
  /** The budget that turns are sized for, which is finite even if the real one is not. */
  readonly effort: number;
  readonly time?: number;
}

export interface Watcher {
  readonly signal?: AbortSignal;
  readonly onProfiles?: (done: number, total: number) => void;
  readonly onTurn?: (dynamics: Dynamics) => void;
}

/** A result, with what its files are written from. */
export interface Found<Result> {
  readonly result: Result;
  /** An equilibrium for each outcome, the highest welfare first. */
  readonly equilibria: readonly Profile[];
  /** Only of a game that was solved whole. */
  readonly form?: NormalForm;
}

export function checkEquilibriaOptions(options: unknown): void {
  const mechanism = z.looseObject({}, { error: mustBe('a mechanism') });
  checkOptions(options, EQUILIBRIA, { mechanism });
}

export function planEquilibria(
  written: Scenario,
  { mechanism }: AuditedRule,
  options: EquilibriaOptions,
): EquilibriaPlan {
  const { grid, budget, time } = options;
  const scenario = withMechanism(withPatience(written, options), mechanism);
  const market = marketOf(scenario);
  refuseMemory(mechanism, () => market);
  const slowness = slownessOf(mechanism, market);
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
