// What a shard brings back, and how shards add up. All of it is plain data.
import type { LieKind } from '../kinds/lies/catalogue.js';
import { changeOf } from '../market/chance/comparison.js';
import type { Market } from '../market/model/auction.js';
import type { Bids } from '../market/model/bids.js';
import type { Deviation } from '../market/model/deviation.js';
import type { Valuation } from '../market/model/valuation.js';
import type { Verifier } from '../verifier/verifier.js';
import type { Judgement } from './judge.js';
import { isExposed, worthOf, type Outcome } from './outcome.js';
import { covers, type LieStakes } from './temptations.js';

export interface Tally {
  tried: number;
  /** An inspection would expose them. */
  caught: number;
  /** Of the caught ones, those that would have paid but for the verifier. */
  deterred: number;
  paid: number;
}

/** A deviation that a search found, without the market if that is the user's own. */
export interface Suspect extends Omit<Deviation, 'market'> {
  readonly market?: Market;
  readonly gain: number;
}

export function suspectOf({ members, draws, gain }: Judgement): Suspect {
  return { members: members.map(({ bidder, lie }) => ({ bidder, lie })), draws, gain };
}

export interface Temptation extends Suspect {
  /** Absent in a checkpoint of the first release. */
  readonly stakes?: LieStakes;
}

/** Her best lie against unknown rivals, measured on draws that had no part in choosing it. */
interface SingleLie {
  readonly type: Bids;
  readonly lie: Bids;
  readonly averageGain: number;
  /** The shares of draws in which it does better, and worse, than the truth. */
  readonly helps: number;
  readonly hurts: number;
  /** How many those shares come from, unless they are exact. */
  readonly draws?: number;
}

export interface ConfirmedResponse {
  /** 0 unless the judge confirmed it. */
  readonly gain: number;
  readonly best?: SingleLie;
  /** If the draws are exact: some lie's best or worst case beats the truth's. */
  readonly obvious?: boolean;
}

export interface Findings {
  liesTried: number;
  markets: number;
  /** Of `liesTried`, those in generated markets beyond the usual sizes. */
  liesBeyond?: number;
  /** And those in markets that were built around the rule's own numbers and names. */
  liesFromCode?: number;
  /** The runs of the rule that it took to try the open bidders' likeliest lies. */
  firstPassRuns?: number;
  /** The calls of a user's rule on other threads and machines. */
  callsElsewhere?: number;
  byKind: Partial<Record<LieKind, Tally>>;
  /** By bidder, in the user's own market. */
  liesByBidder: Record<number, number>;
  /** The best lie of each bidder who has one; among generated markets, only the first. */
  suspects: Suspect[];
  /** The lies that are the hardest to deter, in the user's own market. */
  temptations?: readonly Temptation[];
  /** By bidder, against unknown rivals. */
  responses?: Record<number, ConfirmedResponse>;
  /** Some lie met coins that could not all be enumerated. */
  coinsLeftOver: boolean;
}

export function noFindings(): Findings {
  return {
    liesTried: 0,
    markets: 0,
    byKind: {},
    liesByBidder: {},
    suspects: [],
    coinsLeftOver: false,
  };
}

/** What became of a lie, from the least serious to the most. */
const LIE_RESULTS = ['harmless', 'caught', 'deterred', 'paid'] as const;
export type LieResult = (typeof LIE_RESULTS)[number];

export function mostSerious(a: LieResult, b: LieResult): LieResult {
  return LIE_RESULTS.indexOf(a) >= LIE_RESULTS.indexOf(b) ? a : b;
}

export function resultOfUnpaid(
  valuation: Valuation,
  honestUtility: number,
  lying: Outcome,
  verifier: Verifier,
): LieResult {
  if (!isExposed(valuation, lying, verifier)) return 'harmless';
  return changeOf(honestUtility, worthOf(valuation, lying), true) > 0 ? 'deterred' : 'caught';
}

function tallyOf(findings: Findings, kind: LieKind): Tally {
  return (findings.byKind[kind] ??= { tried: 0, caught: 0, deterred: 0, paid: 0 });
}

function add(tally: Tally, result: LieResult, times: number): void {
  if (result === 'paid') tally.paid += times;
  if (result === 'deterred') tally.deterred += times;
  if (result === 'deterred' || result === 'caught') tally.caught += times;
}

export function count(findings: Findings, kind: LieKind, result: LieResult): void {
  const tally = tallyOf(findings, kind);
  findings.liesTried++;
  tally.tried++;
  add(tally, result, 1);
}

export function recountAsPaid(findings: Findings, kind: LieKind, counted: LieResult): void {
  add(tallyOf(findings, kind), counted, -1);
  add(tallyOf(findings, kind), 'paid', 1);
}

export function totalOf({ byKind }: Pick<Findings, 'byKind'>, key: keyof Tally): number {
  return Object.values(byKind).reduce((total, tally) => total + tally[key], 0);
}

/** Keeps the best deviation of each first member. */
export function offerSuspect({ suspects }: Findings, suspect: Suspect): void {
  const at = suspects.findIndex(({ members }) => members[0]!.bidder === suspect.members[0]!.bidder);
  if (at < 0) suspects.push(suspect);
  else if (suspect.gain > suspects[at]!.gain) suspects[at] = suspect;
}

/** Does every policy that deters some known temptation deter this lie too? */
export function isCovered(stakes: LieStakes, { temptations = [] }: Findings): boolean {
  return temptations.some((each) => each.stakes && covers(each.stakes, stakes));
}

/** Keeps only the lies that are the hardest to deter. */
export function offerTemptation(findings: Findings, added: Temptation): void {
  const { stakes } = added;
  if (stakes && isCovered(stakes, findings)) return;
  const isStillHard = (each: Temptation): boolean =>
    !(stakes && each.stakes && covers(stakes, each.stakes));
  findings.temptations = [...(findings.temptations ?? []).filter(isStillHard), added];
}

/** Keeps each bidder's best. Of two that are equally good, the earlier stays. */
export function offerResponse(findings: Findings, bidder: number, later: ConfirmedResponse): void {
  const responses = (findings.responses ??= {});
  const earlier = responses[bidder] ?? later;
  const averageOf = ({ best }: ConfirmedResponse): number => best?.averageGain ?? -Infinity;
  const isBetter =
    later.gain === earlier.gain ? averageOf(later) > averageOf(earlier) : later.gain > earlier.gain;
  responses[bidder] = {
    ...(isBetter ? later : earlier),
    obvious: earlier.obvious === true || (later.obvious ?? earlier.obvious),
  };
}

/** Shards must be merged in order: of equally good lies, the lowest shard's stands. */
export function merge(into: Findings, shard: Findings): void {
  into.liesTried += shard.liesTried;
  into.markets += shard.markets;
  for (const key of ['liesBeyond', 'liesFromCode', 'firstPassRuns', 'callsElsewhere'] as const)
    if (shard[key]) into[key] = (into[key] ?? 0) + shard[key];
  into.coinsLeftOver ||= shard.coinsLeftOver;
  for (const [kind, tally] of Object.entries(shard.byKind)) {
    const total = tallyOf(into, kind as LieKind);
    for (const key of ['tried', 'caught', 'deterred', 'paid'] as const) total[key] += tally[key];
  }
  for (const [bidder, lies] of Object.entries(shard.liesByBidder)) {
    into.liesByBidder[Number(bidder)] = (into.liesByBidder[Number(bidder)] ?? 0) + lies;
  }
  for (const suspect of shard.suspects) offerSuspect(into, suspect);
  for (const temptation of shard.temptations ?? []) offerTemptation(into, temptation);
  for (const [bidder, response] of Object.entries(shard.responses ?? {}))
    offerResponse(into, Number(bidder), response);
}
