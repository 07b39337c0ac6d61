import type { Mechanism } from '../../mechanisms/mechanism.js';
import type { RuleSource } from '../../plugins/rule.js';
import { type Job, type Work } from './job.js';

/** The merged results of shards 0 to `shardsDone` − 1, and of no others. */
export interface Progress<State> {
  readonly shardsDone: number;
  readonly state: State;
  readonly seconds: number;
}

export interface Campaign<State, Result> {
  readonly job: Job;
  /** The same job, ready to run on this thread. */
  readonly work: Work<Result>;
  /** A rule with no source exists only in this thread, so the campaign stays here. */
  readonly rules: readonly { readonly mechanism: Mechanism; readonly source?: RuleSource }[];
  /** The same for a user's other code, which another thread gets after the rules. */
  readonly modules?: readonly (RuleSource | undefined)[];
  readonly shards: number;
  readonly start: State;
  /** Brings the work in a checkpoint of version 1 or 2 up to date. */
  readonly upgrade?: (progress: Progress<State>, version: number) => Progress<State>;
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
