import { isDeepStrictEqual } from 'node:util';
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
  /** The bidders who are played at the keyboard, in the order of their turns. */
  readonly players?: readonly number[];
}

/** In all that a what-if can change. */
export function hasSameRules(a: Scenario, b: Scenario): boolean {
  return (
    isDeepStrictEqual([a.verifier, a.mechanism], [b.verifier, b.mechanism]) &&
    a.bidders.every(({ strategy }, at) => strategy === b.bidders[at]!.strategy)
  );
}

export interface StartOptions {
  readonly paused?: boolean;
  /** Rounds a second. */
  readonly speed?: number;
}
