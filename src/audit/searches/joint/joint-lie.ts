// A joint lie takes several declarations: a coalition's, or false names.
import type { LieKind } from '../../../kinds/lies/catalogue.js';
import type { StreamKey } from '../../../market/chance/random.js';
import type { Bids } from '../../../market/model/bids.js';
import type { Deviation, Misreport } from '../../../market/model/deviation.js';
import type { LieResult } from '../../findings.js';
import { hashBids, hashNumber } from '../../lies/hash.js';
import type { JointEvaluator } from './evaluator.js';

/** What a trial made of a deviation. */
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
  /** In a generated market, her type may be replaced by any that passes this. */
  readonly admits?: (type: Bids) => boolean;
}

/** Hears of each deviation, and returns true once it has heard enough. */
export type Visit = (kind: LieKind, attempt: Attempt) => boolean;

export interface JointLie {
  /** Tries distinct deviations, and learns from each where to look next. */
  explore(evaluator: JointEvaluator, aim: Aim, visit: Visit): void;
  weigh(evaluator: JointEvaluator, members: readonly Misreport[]): Attempt;
  /**
   * In a grid, whose declarations a deviation of this bidder's takes: one list of bidders for each
   * shape that it can have.
   */
  shapes(bidder: number, bidderCount: number): Iterable<readonly number[]>;
  /** How many there are in a market, and the most of one bidder, if each has this many declarations. */
  measure(declarations: number, bidderCount: number): { lies: number; stride: number };
}

/** Remembers deviations, so that none is tried twice. */
export class TriedDeviations {
  private readonly hashes = new Set<number>();

  get size(): number {
    return this.hashes.size;
  }

  isNew(members: readonly Misreport[]): boolean {
    let hash = 1;
    for (const { bidder, lie } of members) hash = hashBids(lie, hashNumber(hash, bidder));
    return this.hashes.size < this.hashes.add(hash).size;
  }
}
