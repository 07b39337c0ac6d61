// What a shard brings back, and how shards add up. All of it is plain data.
import type { Market } from '../market/model/auction.js';
import type { Bids } from '../market/model/bids.js';
import type { VerifierSettings } from '../market/scenario/scenario.js';
import type { Case } from './judge.js';
import type { LieKind } from './lies/edits.js';
import { exceeds, isExposed, worthOf, type Outcome } from './outcome.js';

export interface Tally {
  tried: number;
  /** An inspection would expose them. */
  caught: number;
  /** Of the caught ones, those that would have paid but for the verifier. */
  deterred: number;
  paid: number;
}

/** A case, without the market if that is the user's own. */
export interface Lead extends Omit<Case, 'market'> {
  readonly market?: Market;
  readonly gain: number;
}

export interface Findings {
  liesTried: number;
  markets: number;
  byKind: Partial<Record<LieKind, Tally>>;
  /** By bidder, in the user's own market. */
  liesByBidder: Record<number, number>;
  /** The best lie of each bidder who has one; among generated markets, only the first. */
  leads: Lead[];
  /** The caught lie that would have gained most, in the user's own market. */
  temptation?: Lead;
  /** Some lie met coins that could not all be enumerated. */
  coinsLeftOver: boolean;
}

export function noFindings(): Findings {
  return {
    liesTried: 0,
    markets: 0,
    byKind: {},
    liesByBidder: {},
    leads: [],
    coinsLeftOver: false,
  };
}

export type Fate = 'harmless' | 'caught' | 'deterred' | 'paid';

/** What became of a lie that does not pay. */
export function fateOf(
  type: Bids,
  honestUtility: number,
  lying: Outcome,
  verifier: VerifierSettings,
): Exclude<Fate, 'paid'> {
  if (!isExposed(type, lying, verifier)) return 'harmless';
  return exceeds(worthOf(type, lying), honestUtility, true) ? 'deterred' : 'caught';
}

function tallyOf(findings: Findings, kind: LieKind): Tally {
  return (findings.byKind[kind] ??= { tried: 0, caught: 0, deterred: 0, paid: 0 });
}

export function count(findings: Findings, kind: LieKind, fate: Fate): void {
  const tally = tallyOf(findings, kind);
  findings.liesTried++;
  tally.tried++;
  if (fate === 'paid') tally.paid++;
  if (fate === 'deterred') tally.deterred++;
  if (fate === 'deterred' || fate === 'caught') tally.caught++;
}

export function totalOf({ byKind }: Pick<Findings, 'byKind'>, key: keyof Tally): number {
  return Object.values(byKind).reduce((total, tally) => total + tally[key], 0);
}

export function offerLead({ leads }: Findings, lead: Lead): void {
  const at = leads.findIndex(({ bidder }) => bidder === lead.bidder);
  if (at < 0) leads.push(lead);
  else if (lead.gain > leads[at]!.gain) leads[at] = lead;
}

export function offerTemptation(findings: Findings, lead: Lead): void {
  if (lead.gain > (findings.temptation?.gain ?? 0)) findings.temptation = lead;
}

/** Shards must be merged in order: of equally good lies, the lowest shard's stands. */
export function merge(into: Findings, shard: Findings): void {
  into.liesTried += shard.liesTried;
  into.markets += shard.markets;
  into.coinsLeftOver ||= shard.coinsLeftOver;
  for (const [kind, tally] of Object.entries(shard.byKind)) {
    const total = tallyOf(into, kind as LieKind);
    for (const key of ['tried', 'caught', 'deterred', 'paid'] as const) total[key] += tally[key];
  }
  for (const [bidder, lies] of Object.entries(shard.liesByBidder)) {
    into.liesByBidder[Number(bidder)] = (into.liesByBidder[Number(bidder)] ?? 0) + lies;
  }
  for (const lead of shard.leads) offerLead(into, lead);
  if (shard.temptation) offerTemptation(into, shard.temptation);
}
