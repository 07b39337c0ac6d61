import type { Conclusion } from '../audit/conclusion.js';
import type { Judgement } from '../audit/judge.js';
import type { Rules, Scenario } from '../market/scenario/scenario.js';
import type { Outside } from './outside.js';
import type { ProofTerms, Size } from './sizes.js';
import type { CodePlace, Reason } from './undecided.js';

export const VERDICTS = ['proved', 'manipulable', 'undecided'] as const;
export type Verdict = (typeof VERDICTS)[number];

export const STOPS = ['time', 'memory', 'interrupt'] as const;
export type Stop = (typeof STOPS)[number];

export interface ProofSetup {
  readonly rules: Rules;
  readonly family: ProofTerms;
  /** Without one it climbs until the time is up. */
  readonly size: Size | undefined;
  readonly time: number | undefined;
}

export interface SizeVerdict extends Size {
  readonly verdict: Verdict;
  readonly ratio?: number;
}

export interface Refutation {
  readonly judgement: Judgement;
  /** As the arena acted it out. */
  readonly scenario: Scenario;
  readonly foundBy: 'prover' | 'audit';
  /** Those who declare what could not be their type. */
  readonly lyingRivals: readonly string[];
  /** The rule broke down after this lie had paid. */
  readonly fault?: Conclusion['fault'];
}

/** All that an attempt at a proof has shown. */
export interface Proof extends ProofSetup {
  readonly verdict: Verdict;
  readonly sizes: readonly SizeVerdict[];
  /** If not, the rule was only called, and is taken to be a function of its input and coins. */
  readonly isFollowed: boolean;
  readonly rounded: CodePlace | undefined;
  readonly reason: Reason | undefined;
  readonly stoppedBy: Stop | undefined;
  readonly refutation: Refutation | undefined;
  readonly worst?: {
    readonly ratio: number;
    readonly near?: { readonly scenario: Scenario; readonly ratio: number };
  };
  readonly paths: number;
  /** Runs of the real rule that were held against its trees. */
  readonly samples: number;
  readonly liesTried: number;
  readonly outside: readonly Outside[];
  /** The lies that were tried in each of those. */
  readonly liesOutside: Partial<Record<Outside, number>>;
  readonly seconds: number;
}
