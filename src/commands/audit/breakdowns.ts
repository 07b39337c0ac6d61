import { RuleFault } from '../../plugins/fault.js';
import { OutOfCalls } from '../../plugins/guard.js';

/** Once a lie has paid, a rule that breaks down does not take the witness with it. */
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
