import type { Rules, Scenario } from '../market/scenario/scenario.js';
import type { Deterrence } from './deterrence.js';
import type { Findings } from './findings.js';
import type { Judgement } from './judge.js';
import type { AuditPlan, OpenBidder } from './searches/search.js';

export interface AuditSetup {
  readonly rules: Rules;
  readonly scenario?: Scenario;
  readonly plan: AuditPlan;
  readonly time?: number;
  /** The most calls of a user's rule. */
  readonly calls?: number;
}

export interface SearchEnd {
  /** In a given market, the bidders who might gain. */
  readonly open?: readonly OpenBidder[];
  readonly findings: Findings;
  readonly seconds: number;
  readonly cutShortBy?: 'time' | 'calls' | 'interrupt';
}

/** All that an audit has shown. */
export interface Conclusion extends AuditSetup, SearchEnd {
  /** The deviations that held up, shrunk; the largest gain first. */
  readonly convictions: readonly Judgement[];
  /** The first of them, as the arena acted it out. */
  readonly witness?: { readonly scenario: Scenario; readonly restsOnTie: boolean };
  /** Lies that pay only for other utilities, which are the scores of their markets. */
  readonly otherUtilities?: readonly Judgement[];
  readonly deterrence?: Deterrence;
  /** The calls of a user's rule. */
  readonly callsMade?: number;
  /** The rule broke down after a lie had paid. The witness is then the best that there was so far. */
  readonly fault?: { readonly message: string; readonly isReplayed: boolean };
}
