// What a shard brings back, and how shards add up. All of it is plain data.
import type { LieKind } from '../kinds/lies/catalogue.js';
import { changeOf } from '../market/chance/comparison.js';
import type { Market } from '../market/model/auction.js';
import type { Deviation } from '../market/model/deviation.js';
import type { Valuation } from '../market/model/valuation.js';
import type { Verifier } from '../verifier/verifier.js';
import { isExposed, worthOf, type Outcome } from './outcome.js';
import { betterResponse, type ConfirmedResponse } from './responses.js';
import { withTemptation, type LieStakes } from './temptations.js';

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

export interface Temptation extends Suspect {
  readonly stakes?: LieStakes;
}

export interface Findings {
  liesTried: number;
  markets: number;
  /** Of `liesTried`, those in generated markets beyond the usual sizes. */
  liesBeyond?: number;
  /** And those in markets that were built around the rule's own numbers and names. */
  liesFromCode?: number;
  /** Of the rule, in giving open bidders their likeliest lies. */
  firstPassRuns?: number;
  /** Of a user's rule, on other threads and machines. */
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

/** What became of a lie, from the least telling to the most. */
const LIE_RESULTS = ['harmless', 'caught', 'deterred', 'paid'] as const;
export type LieResult = (typeof LIE_RESULTS)[number];

export function mostTelling(a: LieResult, b: LieResult): LieResult {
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

export function offerTemptation(findings: Findings, temptation: Temptation): void {
  findings.temptations = withTemptation(findings.temptations ?? [], temptation);
}

export function offerResponse(
  findings: Findings,
  bidder: number,
  response: ConfirmedResponse,
): void {
  const responses = (findings.responses ??= {});
  responses[bidder] = betterResponse(responses[bidder], response);
}

/** Shards must be merged in order: of equally good lies, the lowest shard's stands. */
export function merge(into: Findings, shard: Findings): void {
  into.liesTried += shard.liesTried;
  into.markets += shard.markets;
  if (shard.liesBeyond) into.liesBeyond = (into.liesBeyond ?? 0) + shard.liesBeyond;
  if (shard.liesFromCode) into.liesFromCode = (into.liesFromCode ?? 0) + shard.liesFromCode;
  if (shard.firstPassRuns) into.firstPassRuns = (into.firstPassRuns ?? 0) + shard.firstPassRuns;
  if (shard.callsElsewhere) into.callsElsewhere = (into.callsElsewhere ?? 0) + shard.callsElsewhere;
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
