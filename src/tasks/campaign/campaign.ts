// Runs numbered shards here, on threads or over a queue, and merges them strictly in order. So the
// result never depends on where, how fast or in how many sittings they ran.
import { availableParallelism } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Mechanism } from '../../mechanisms/mechanism.js';

import { RuleFault } from '../../plugins/fault.js';
import type { RuleSource } from '../../plugins/rule.js';
import { Interrupted, TimedOut, supervise } from '../../plugins/watchdog.js';
import { mayBlock } from '../rules.js';
import { Checkpoint, type Progress } from './checkpoint.js';
import { runBatch, type BatchResult, type Executor, type Job } from './job.js';

// Threads take a few tenths of a second to start, which a shorter job would only wait for.
const WORTH_THREADS_SECONDS = 1.5;
const TRIAL_SECONDS = 0.3;
const SAVE_EVERY_SECONDS = 0.5;
const POLL_MILLISECONDS = 50;
// While one batch is stuck, the others go on this far ahead of it.
const MOST_WAITING_BATCHES = 1024;

export interface Campaign<State, Result> {
  readonly job: Job;
  /** A rule with no source exists only in this thread, so the campaign stays here. */
  readonly rules: readonly { readonly mechanism: Mechanism; readonly source?: RuleSource }[];
  readonly shards: number;
  readonly start: State;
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
  /** Seconds. It only cuts the campaign short. */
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

class Run<State, Result> {
  private readonly startedAt = performance.now();
  private readonly sources: readonly RuleSource[] | undefined;
  private readonly checkpoint: Checkpoint<State> | undefined;
  private readonly resumed: Progress<State>;
  private readonly state: State;
  private shardsDone: number;
  private savedAt = 0;
  private secondsPerShard = Infinity;
  private interrupted = false;
  private outOfTime = false;
  /** What an unfinished shard had found. It goes into the report, but never into a checkpoint. */
  private leftover: Result | undefined;

  constructor(
    private readonly campaign: Campaign<State, Result>,
    private readonly options: CampaignOptions<State>,
  ) {
    const sources = campaign.rules.flatMap(({ source }) => source ?? []);
    this.sources = sources.length === campaign.rules.length ? sources : undefined;
    this.checkpoint =
      options.checkpoint === undefined
        ? undefined
        : new Checkpoint(options.checkpoint, campaign.job, sources);
    const saved = this.checkpoint?.load();
    if (saved)
      options.onNotice?.(`resuming after ${saved.shardsDone.toLocaleString('en-US')} shards`);
    this.resumed = saved ?? { shardsDone: 0, state: campaign.start, seconds: 0 };
    ({ state: this.state, shardsDone: this.shardsDone } = this.resumed);
  }

  async toEnd(): Promise<CampaignEnd<State>> {
    // At once, so that a path that cannot be written fails before hours are spent.
    this.save();
    try {
      if (this.options.queue === undefined) await this.workHere();
      if (this.goesOn()) await this.workElsewhere(await this.startExecutor());
    } finally {
      this.save();
    }
    if (this.isComplete()) return this.progress();
    if (this.leftover) this.campaign.merge(this.state, this.leftover);
    return { ...this.progress(), cutShortBy: this.wasInterrupted() ? 'interrupt' : 'time' };
  }

  private async workHere(): Promise<void> {
    const { job, rules } = this.campaign;
    const mechanisms = rules.map(({ mechanism }) => mechanism);
    const isSlow = job.kind === 'sweep' || mechanisms.some(mayBlock);
    while (this.goesOn() && !this.isWorthThreads()) {
      const batch = { from: this.shardsDone, count: 1 };
      const work = (): BatchResult =>
        runBatch(job, mechanisms, batch, (partial) => (this.leftover = partial as Result));
      const { time, interruptible } = this.options;
      const milliseconds = time && (time - this.elapsed()) * 1000 + 1;
      try {
        const result = isSlow ? supervise(work, { milliseconds, interruptible }) : work();
        this.leftover = undefined;
        this.absorb(result);
      } catch (error) {
        if (!(error instanceof TimedOut || error instanceof Interrupted)) throw error;
        this.interrupted = error instanceof Interrupted;
        this.outOfTime = !this.interrupted;
      }
      await nextTurn();
    }
  }

  private isWorthThreads(): boolean {
    const left = this.secondsLeft() ?? Infinity;
    const hasMeasured = this.elapsed() > TRIAL_SECONDS && this.shardsDone > this.resumed.shardsDone;
    return (
      this.sources !== undefined &&
      this.threads() > 1 &&
      hasMeasured &&
      left > WORTH_THREADS_SECONDS
    );
  }

  private threads(): number {
    return this.options.workers ?? availableParallelism();
  }

  private async startExecutor(): Promise<Executor> {
    const { queue, onNotice } = this.options;
    const { job } = this.campaign;
    if (queue !== undefined)
      return (await import('./queue.js')).startQueue(queue, job, this.sources!, onNotice);
    return (await import('./threads.js')).startThreads(job, this.sources!, this.threads());
  }

  private async workElsewhere(executor: Executor): Promise<void> {
    const arrived = new Map<number, BatchResult>();
    let [next, inFlight] = [this.shardsDone, 0];
    let failure: { readonly error: unknown } | undefined;
    let wake = (): void => {};
    const timer = setInterval(() => wake(), POLL_MILLISECONDS);
    try {
      while (this.goesOn()) {
        while (
          inFlight < executor.width &&
          next < this.campaign.shards &&
          arrived.size < MOST_WAITING_BATCHES
        ) {
          const fair = Math.ceil((this.campaign.shards - next) / executor.width);
          const batch = {
            from: next,
            count: Math.max(
              1,
              Math.min(fair, Math.floor(executor.batchSeconds / this.secondsPerShard)),
            ),
          };
          [next, inFlight] = [next + batch.count, inFlight + 1];
          void executor
            .run(batch)
            .then(
              (result) => arrived.set(batch.from, result),
              (error: unknown) => (failure ??= { error }),
            )
            .finally(() => {
              inFlight--;
              wake();
            });
        }
        await new Promise<void>((resolve) => (wake = resolve));
        for (let result; !this.isComplete() && (result = arrived.get(this.shardsDone));) {
          arrived.delete(this.shardsDone);
          this.absorb(result);
        }
        if (failure && this.goesOn()) throw failure.error;
      }
    } finally {
      clearInterval(timer);
      await executor.close();
    }
  }

  private absorb({ results, fault, seconds }: BatchResult): void {
    for (const result of results) {
      this.campaign.merge(this.state, result as Result);
      this.shardsDone++;
    }
    if (fault) throw new RuleFault(fault);
    const measured = Math.max(1e-4, seconds / results.length);
    this.secondsPerShard =
      this.secondsPerShard === Infinity ? measured : (this.secondsPerShard + measured) / 2;
    if (this.elapsed() - this.savedAt > SAVE_EVERY_SECONDS) this.save();
    const { shards } = this.campaign;
    this.options.onStatus?.({
      ...this.progress(),
      shards,
      elapsed: this.elapsed(),
      secondsLeft: this.secondsLeft(),
    });
  }

  private save(): void {
    this.savedAt = this.elapsed();
    this.checkpoint?.save(this.progress());
  }

  private progress(): Progress<State> {
    return {
      shardsDone: this.shardsDone,
      state: this.state,
      seconds: this.resumed.seconds + this.elapsed(),
    };
  }

  private elapsed(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  private secondsLeft(): number | undefined {
    const done = this.shardsDone - this.resumed.shardsDone;
    if (done === 0) return undefined;
    const needed = ((this.campaign.shards - this.shardsDone) * this.elapsed()) / done;
    return Math.max(0, Math.min(needed, (this.options.time ?? Infinity) - this.elapsed()));
  }

  private isComplete(): boolean {
    return this.shardsDone >= this.campaign.shards || this.campaign.isSettled(this.state);
  }

  private wasInterrupted(): boolean {
    return this.interrupted || this.options.signal?.aborted === true;
  }

  private goesOn(): boolean {
    const hasTime = !this.outOfTime && this.elapsed() < (this.options.time ?? Infinity);
    return hasTime && !this.isComplete() && !this.wasInterrupted();
  }
}

export async function runCampaign<State, Result>(
  campaign: Campaign<State, Result>,
  options: CampaignOptions<State>,
): Promise<CampaignEnd<State>> {
  return new Run(campaign, options).toEnd();
}
