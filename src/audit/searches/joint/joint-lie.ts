// A joint lie takes several declarations: a coalition's, or false names.
import type { Domain } from '../../../kinds/generation/domain.js';
import type { LieKind } from '../../../kinds/lies/catalogue.js';
import type { StreamKey } from '../../../market/chance/random.js';
import type { Deviation, Misreport } from '../../../market/model/deviation.js';
import type { LieResult } from '../../findings.js';
import type { JointEvaluator } from './evaluator.js';

/** A deviation, as the search estimates it. */
export interface Attempt extends Pick<Deviation, 'market' | 'members'> {
  /** Above 0 if it seems to pay. */
  readonly gain: number;
  /** What became of it, if it turns out not to. */
  readonly unpaid: LieResult;
}

export interface Aim {
  /** The one who starts it. */
  readonly bidder: number;
  /** The most deviations to try. */
  readonly lies: number;
  /** How many of them earlier searches for her have tried. */
  readonly from: number;
  readonly key: StreamKey;
  /** Set in a generated market, where a type may be replaced by any other of this domain. */
  readonly domain?: Pick<Domain, 'values'>;
}

/** Called with each deviation. It returns true to end the search. */
export type Visit = (kind: LieKind, attempt: Attempt) => boolean;

export interface JointLie {
  /** Tries distinct deviations, and learns from each where to look next. */
  explore(evaluator: JointEvaluator, aim: Aim, visit: Visit): void;
  weigh(evaluator: JointEvaluator, members: readonly Misreport[]): Attempt;
  /** For a grid: the members of each deviation that this bidder starts. */
  shapes(bidder: number, bidderCount: number): Iterable<readonly number[]>;
  /** How many there are in a market, and the most of one bidder, if each has this many declarations. */
  measure(declarations: number, bidderCount: number): { lies: number; stride: number };
}
