// What may stop a step of an audit without ending the audit: time, Ctrl-C, or a rule's breakdown.
import { RuleFault } from '../../plugins/fault.js';
import { OutOfCalls } from '../../plugins/guard.js';
import { Interrupted, TimedOut, supervise, type Limits } from '../../plugins/watchdog.js';

/** Runs `work`, and returns what cut it short, if anything did. */
export function runWithin(limits: Limits, work: () => void): 'time' | 'interrupt' | undefined {
  try {
    supervise(work, limits);
  } catch (error) {
    if (error instanceof TimedOut) return 'time';
    if (error instanceof Interrupted) return 'interrupt';
    throw error;
  }
}

/** Once a lie has paid, the witness is kept even if the rule then crashes or hangs. */
export class Breakdowns {
  first: RuleFault | undefined;

  constructor(private readonly areSurvived: boolean) {}

  /** Undefined if the rule broke down, or may be called no more. */
  survive<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (error instanceof OutOfCalls) return undefined;
      if (!(this.areSurvived && error instanceof RuleFault && error.isBreakdown)) throw error;
      this.first ??= error;
      return undefined;
    }
  }

  /** A process starts afresh after a fault, so it may well answer the second time. */
  retry<T>(work: () => T): T | undefined {
    return this.survive(work) ?? this.survive(work);
  }
}
