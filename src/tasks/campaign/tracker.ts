// What a campaign has finished, and whether it should go on.
import { RuleFault } from '../../plugins/fault.js';
import type { Checkpoint } from './checkpoint.js';
import type { Campaign, CampaignEnd, CampaignOptions, Progress } from './definition.js';
import type { BatchResult } from './job.js';
import { Rate } from './rate.js';

const SAVE_EVERY_SECONDS = 0.5;
// A large state or a slow disk is saved less often, so that saving takes at most this share.
const SAVING_SHARE = 0.02;

export class Tracker<State, Result> {
  shardsDone: number;
  /** On one thread. Infinite until a shard has been timed. */
  secondsPerShard = Infinity;
  private readonly startedAt = performance.now();
  private readonly resumed: Progress<State>;
  private readonly rate = new Rate();
  private nextSave = 0;
  private stoppedBy: CampaignEnd<State>['cutShortBy'];
  /** What an unfinished shard had found. It goes into the report, but never into a checkpoint. */
  private leftover: Result | undefined;

  constructor(
    readonly campaign: Campaign<State, Result>,
    readonly options: CampaignOptions<State>,
    private readonly checkpoint?: Checkpoint<State>,
  ) {
    const saved = checkpoint?.load(options);
    this.resumed = saved ?? { shardsDone: 0, state: campaign.start, seconds: 0 };
    this.shardsDone = this.resumed.shardsDone;
    this.rate.note(0, this.shardsDone);
  }

  /** Takes the batch that starts at `shardsDone`, unless the shards before it were enough. */
  absorb({ results, fault, seconds }: BatchResult): void {
    if (this.isComplete()) return;
    for (const result of results) {
      this.campaign.merge(this.resumed.state, result as Result);
      this.shardsDone++;
    }
    if (fault) throw new RuleFault(fault);
    const measured = Math.max(1e-4, seconds / results.length);
    this.secondsPerShard =
      this.secondsPerShard === Infinity ? measured : (this.secondsPerShard + measured) / 2;
  }

  /** After one or more batches: saves if that is due, and tells the listener. */
  publish(): void {
    const elapsed = this.elapsed();
    this.rate.note(elapsed, this.shardsDone);
    if (elapsed > this.nextSave) this.save();
    const { shards } = this.campaign;
    const secondsLeft = this.secondsLeft();
    this.options.onStatus?.({ ...this.progress(), shards, elapsed, secondsLeft });
  }

  save(): void {
    const start = this.elapsed();
    this.checkpoint?.save(this.progress());
    this.nextSave = start + Math.max(SAVE_EVERY_SECONDS, (this.elapsed() - start) / SAVING_SHARE);
  }

  stop(by: 'time' | 'interrupt', leftover?: Result): void {
    [this.stoppedBy, this.leftover] = [by, leftover];
  }

  goesOn(): boolean {
    return !this.isComplete() && this.cutShortBy() === undefined;
  }

  /** Once, after the last save. */
  end(): CampaignEnd<State> {
    if (this.isComplete()) return this.progress();
    if (this.leftover) this.campaign.merge(this.resumed.state, this.leftover);
    return { ...this.progress(), cutShortBy: this.cutShortBy() };
  }

  elapsed(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  shardsLeft(): number {
    return this.campaign.shards - this.shardsDone;
  }

  secondsLeft(): number | undefined {
    const { perSecond } = this.rate;
    if (!perSecond) return undefined;
    const allowed = (this.options.time ?? Infinity) - this.elapsed();
    return Math.max(0, Math.min(this.shardsLeft() / perSecond, allowed));
  }

  private progress(): Progress<State> {
    const { state, seconds } = this.resumed;
    return { shardsDone: this.shardsDone, state, seconds: seconds + this.elapsed() };
  }

  private isComplete(): boolean {
    return this.shardsLeft() <= 0 || this.campaign.isSettled(this.resumed.state);
  }

  private cutShortBy(): CampaignEnd<State>['cutShortBy'] {
    const { signal, time = Infinity } = this.options;
    if (signal?.aborted) return 'interrupt';
    return this.stoppedBy ?? (this.elapsed() >= time ? 'time' : undefined);
  }
}
