import type { Mechanism } from '../../mechanisms/mechanism.js';
import type { RuleSource } from '../../plugins/rule.js';
import type { Progress } from './checkpoint.js';
import type { Job } from './job.js';

export interface Campaign<State, Result> {
  readonly job: Job;
  /** A rule with no source exists only in this thread, so the campaign stays here. */
  readonly rules: readonly { readonly mechanism: Mechanism; readonly source?: RuleSource }[];
  readonly shards: number;
  readonly start: State;
  /** Brings the state of a version 1 checkpoint up to date, in place. */
  readonly upgrade?: (state: State) => void;
  merge(state: State, result: Result): void;
  isSettled(state: State): boolean;
}

export interface Status<State> extends Progress<State> {
  readonly shards: number;
  /** In this sitting. */
  readonly elapsed: number;
  readonly secondsLeft: number | undefined;
}

export interface CampaignOptions<State> {
  /** Seconds in this sitting. It only cuts the campaign short. */
  readonly time?: number;
  readonly workers?: number;
  /** A Redis URL. */
  readonly queue?: string;
  /** A path. */
  readonly checkpoint?: string;
  readonly signal?: AbortSignal;
  /** Let Ctrl-C break into a slow rule. Only a command line should ask for this. */
  readonly interruptible?: boolean;
  readonly onStatus?: (status: Status<State>) => void;
  readonly onNotice?: (message: string) => void;
}

export interface CampaignEnd<State> extends Progress<State> {
  readonly cutShortBy?: 'time' | 'interrupt';
}
