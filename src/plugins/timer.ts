// Stops a call that hangs, and only such a call. A timer costs far more than a small auction, so
// many calls share one where they can.
import { performance } from 'node:perf_hooks';
import { TimedOut, contain, isContainedBy } from './watchdog.js';

const FIRST_BATCH_SECONDS = 1;
const GROWTH = 4;
// Beside a call this long, a timer of its own costs little.
const SLOW_CALL_MILLISECONDS = 1;
// A timer that fires this late was suspended with the whole process, as by Ctrl-Z.
const SUSPENDED_SECONDS = 1;

/** Both methods throw `TimedOut` if one call hangs. */
export interface Timer {
  /** Of the latest call. */
  readonly latestMilliseconds: number;
  call<T>(work: () => T): T;
  batch<T>(work: () => T): T;
}

/** For a rule that keeps its own time. */
export class Stopwatch implements Timer {
  latestMilliseconds = 0;

  call<T>(work: () => T): T {
    const start = performance.now();
    const result = work();
    this.latestMilliseconds = performance.now() - start;
    return result;
  }

  batch<T>(work: () => T): T {
    return work();
  }
}

/** Ends a batch between two calls, when its timer could no longer give a call its full time. */
export class Overrun extends Error {}

export class CallTimer implements Timer {
  latestMilliseconds = 0;
  private batchSeconds = FIRST_BATCH_SECONDS;
  private batchEnd = 0;
  private inCall = false;
  /** Since the latest batch began, so that one slow spell does not decide for good. */
  private usage = { calls: 0, milliseconds: 0 };

  /** `owner` is blamed for what the calls leave behind. */
  constructor(
    private readonly seconds: number,
    private readonly owner?: string,
  ) {}

  call<T>(work: () => T): T {
    if (isContainedBy(this)) return this.counted(work, this.batchEnd);
    return unlessSuspended(this.seconds, (limit) =>
      contain(() => this.counted(work), limit, this.owner),
    );
  }

  batch<T>(work: () => T): T {
    if (isContainedBy(this)) return work();
    for (;;) {
      const isSlow = this.isSlow();
      this.usage = { calls: 0, milliseconds: 0 };
      if (isSlow) return work();
      try {
        return this.underOneTimer(work);
      } catch (error) {
        if (!(error instanceof Overrun || (error instanceof TimedOut && !this.inCall))) throw error;
        if (!this.isSlow()) this.batchSeconds *= GROWTH;
      }
    }
  }

  private underOneTimer<T>(work: () => T): T {
    return unlessSuspended(this.batchSeconds + this.seconds, (limit) => {
      this.batchEnd = performance.now() + this.batchSeconds * 1000;
      this.inCall = false;
      return contain(work, limit, this.owner, this);
    });
  }

  private counted<T>(work: () => T, latestStart = Infinity): T {
    const start = performance.now();
    if (start > latestStart) throw new Overrun();
    this.inCall = true;
    try {
      return work();
    } finally {
      this.inCall = false;
      this.usage.calls++;
      this.latestMilliseconds = performance.now() - start;
      this.usage.milliseconds += this.latestMilliseconds;
    }
  }

  private isSlow(): boolean {
    return this.usage.milliseconds > this.usage.calls * SLOW_CALL_MILLISECONDS;
  }
}

function unlessSuspended<T>(seconds: number, attempt: (seconds: number) => T): T {
  const start = performance.now();
  try {
    return attempt(seconds);
  } catch (error) {
    const lateness = (performance.now() - start) / 1000 - seconds;
    if (error instanceof TimedOut && lateness > SUSPENDED_SECONDS) return attempt(seconds);
    throw error;
  }
}
