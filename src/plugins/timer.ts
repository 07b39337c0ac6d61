// Stops a call that hangs, and only such a call. A timer costs far more than a small auction, so
// many calls share one where they can.
import { TimedOut, contain, isContainedBy } from './watchdog.js';

const FIRST_BATCH_SECONDS = 1;
// Beside a call this long, a timer of its own costs little.
const SLOW_CALL_MILLISECONDS = 0.5;
// A timer that fires this late was suspended with the whole process, as by Ctrl-Z.
const SUSPENDED_SECONDS = 1;

/** Both methods throw `TimedOut` if one call hangs. */
export interface Timer {
  call<T>(work: () => T): T;
  batch<T>(work: () => T): T;
}

/** For a rule that keeps its own time. */
export const NO_TIMER: Timer = { call: (work) => work(), batch: (work) => work() };

/** Ends a batch between two calls, when its timer could no longer give a call its full time. */
export class Overrun extends Error {}

export class CallTimer implements Timer {
  private batchSeconds = FIRST_BATCH_SECONDS;
  private batchEnd = 0;
  private callsInBatch = 0;
  private inCall = false;
  private timesEachCall = false;

  constructor(private readonly seconds: number) {}

  call<T>(work: () => T): T {
    if (!isContainedBy(this)) return unlessSuspended(this.seconds, (limit) => contain(work, limit));
    if (performance.now() > this.batchEnd) throw new Overrun();
    this.callsInBatch++;
    this.inCall = true;
    try {
      return work();
    } finally {
      this.inCall = false;
    }
  }

  batch<T>(work: () => T): T {
    while (!this.timesEachCall && !isContainedBy(this)) {
      try {
        return unlessSuspended(this.batchSeconds + this.seconds, (limit) => {
          this.batchEnd = performance.now() + this.batchSeconds * 1000;
          [this.callsInBatch, this.inCall] = [0, false];
          return contain(work, limit, this);
        });
      } catch (error) {
        if (!(error instanceof Overrun || (error instanceof TimedOut && !this.inCall))) throw error;
        const callMilliseconds = (this.batchSeconds * 1000) / this.callsInBatch;
        if (callMilliseconds > SLOW_CALL_MILLISECONDS) this.timesEachCall = true;
        else this.batchSeconds *= 4;
      }
    }
    return work();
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
