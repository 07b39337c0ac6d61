import type { Market } from '../market/model/auction.js';
import type { Scenario } from '../market/scenario/scenario.js';
import type { Changes } from './changes.js';
import type { Move } from './dynamics.js';
import type { NormalForm } from './normal-form.js';
import type { Profile } from './profile.js';
import type { PureEquilibria } from './pure.js';

export interface GameSetup {
  readonly scenario: Scenario;
  readonly market: Market;
  /** Ascending. */
  readonly grid: readonly number[];
  readonly maxProfiles: number;
  /** The runs of the rule that the dynamics may take. */
  readonly budget: number;
  readonly time?: number;
}

export interface SolvedGame extends PureEquilibria {
  readonly method: 'exhaustive';
  readonly form: NormalForm;
  readonly optimum: number;
}

/** Why a game was not solved whole. */
export const REASONS = ['asked', 'profiles', 'coins'] as const;
export const ENDINGS = ['equilibrium', 'cycle', 'budget', 'time', 'interrupt'] as const;

export interface PlayedGame {
  readonly method: 'dynamics';
  readonly reason: (typeof REASONS)[number];
  readonly stoppedBy: (typeof ENDINGS)[number];
  readonly profile: Profile;
  readonly changes: Changes;
  /** Each with the welfare after it, unless that would have to be sampled. */
  readonly moves: readonly (Move & { readonly welfare?: number })[];
  readonly cycleLength?: number;
  readonly turns: number;
  readonly liesTried: number;
  readonly liesPerTurn: number;
  readonly isCertain: boolean;
}

/** All that `equilibria` has shown. */
export type GameConclusion = (SolvedGame | PlayedGame) & { readonly seconds: number };
