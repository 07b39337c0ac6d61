// Whether the adaptive agents' declarations have come to rest, or go round in a cycle.
import { findStrategy } from '../agents/registry.js';
import { range, sameBids } from '../market/model/bids.js';
import type { Scenario } from '../market/scenario/scenario.js';
import type { BidderResult, RoundResult } from './events.js';

const LONGEST_CYCLE = 40;
// A pattern must have been seen this often, and fill this share of the run, or it may be chance.
const FEWEST_REPEATS = 3;
const LEAST_SHARE = 0.2;

/** The run up to one round. */
interface Mark {
  readonly round: number;
  readonly welfare: number;
  readonly truthfulWelfare: number;
  /** The adaptive agents' results. Rounds in which they declared the same share this list. */
  readonly conduct?: readonly BidderResult[];
}

export interface Trail {
  readonly adaptive: readonly number[];
  /** The newest first. */
  readonly marks: readonly Mark[];
  /** For each period from 1, the mark after which the run has repeated with that period. */
  readonly starts: readonly Mark[];
}

export interface Settling {
  readonly state: 'settled' | 'cycling' | 'unsettled';
  /** In rounds, when cycling. */
  readonly period?: number;
  /** The figures are means of the rounds from this one on, over whole cycles. */
  readonly since: number;
  readonly welfare: number;
  readonly truthfulWelfare: number;
}

const START: Mark = { round: 0, welfare: 0, truthfulWelfare: 0 };

export function startTrail({ bidders }: Scenario): Trail {
  const adaptive = range(bidders.length).filter((at) => {
    const { strategy } = bidders[at]!;
    return 'external' in strategy || findStrategy(strategy.name)?.states !== undefined;
  });
  return { adaptive, marks: [START], starts: range(LONGEST_CYCLE).map(() => START) };
}

/** The truth is one declaration, even if her type is drawn afresh. */
function sameConduct(a: BidderResult, b: BidderResult): boolean {
  if (a.sittingOut !== b.sittingOut || a.lied !== b.lied) return false;
  return !a.lied || sameBids(a.declared, b.declared);
}

export function trailAfter(trail: Trail, round: RoundResult): Trail {
  if (trail.adaptive.length === 0) return trail;
  const latest = trail.adaptive.map((at) => round.bidders[at]!);
  const seen = trail.marks.find(({ conduct }) =>
    conduct?.every((result, at) => sameConduct(result, latest[at]!)),
  );
  const last = trail.marks[0]!;
  const mark: Mark = {
    round: last.round + 1,
    welfare: last.welfare + round.welfare,
    truthfulWelfare: last.truthfulWelfare + round.truthfulWelfare,
    conduct: seen?.conduct ?? latest,
  };
  const starts = trail.starts.map((start, at) => {
    const periodAgo = trail.marks[at] ?? START;
    return periodAgo.conduct === mark.conduct ? start : periodAgo;
  });
  return { ...trail, marks: [mark, ...trail.marks.slice(0, LONGEST_CYCLE - 1)], starts };
}

function meansBetween(from: Mark, to: Mark): Omit<Settling, 'state'> {
  const rounds = to.round - from.round;
  return {
    since: from.round + 1,
    welfare: (to.welfare - from.welfare) / rounds,
    truthfulWelfare: (to.truthfulWelfare - from.truthfulWelfare) / rounds,
  };
}

/** Undefined if nobody adapts, or it is too early to tell. */
export function settlingOf({ marks, starts }: Trail): Settling | undefined {
  const now = marks[0]!;
  if (now.round < FEWEST_REPEATS) return undefined;
  for (const [at, start] of starts.entries()) {
    const [period, length] = [at + 1, now.round - start.round];
    if (length < FEWEST_REPEATS * period || length < LEAST_SHARE * now.round) continue;
    const means = meansBetween(start, marks[length % period]!);
    return period === 1 ? { state: 'settled', ...means } : { state: 'cycling', period, ...means };
  }
  const recent = marks[Math.min(marks.length - 1, Math.ceil(now.round / 2))]!;
  return { state: 'unsettled', ...meansBetween(recent, now) };
}
