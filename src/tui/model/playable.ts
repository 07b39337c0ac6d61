import type { ExternalStrategy } from '../../agents/strategy.js';
import type { Log } from '../../formats/log/read.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';

/** What there is to watch: a scenario to play under `mechanism`, or a `log` to replay. */
export interface Playable {
  readonly scenario: Scenario;
  readonly mechanism?: Mechanism;
  readonly log?: Log;
  readonly strategies: readonly ExternalStrategy[];
  /** The bidder whose seat the user takes. */
  readonly player?: number;
}

/** In the two things that a what-if can change. */
export function hasSameRules(a: Scenario, b: Scenario): boolean {
  return (
    a.verifier.mode === b.verifier.mode &&
    JSON.stringify(a.mechanism) === JSON.stringify(b.mechanism)
  );
}

export interface StartOptions {
  readonly paused?: boolean;
  /** Rounds a second. */
  readonly speed?: number;
}
