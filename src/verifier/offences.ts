// What a catch leaves behind, and a round played on top of that. A run's "if truthful" and the audit
// of plans both use this, so that they agree on what an honest bidder would have had.
import { valuationOf } from '../kinds/registry.js';
import type { Coins } from '../market/chance/coins.js';
import { roundOf, type Allocator } from '../market/model/allocator.js';
import { auctionWith, type Auction, type Market } from '../market/model/auction.js';
import type { VerifierSettings } from '../market/scenario/scenario.js';
import { realised, type Kept } from './utility.js';
import { canCatch, verifierFor, type Check, type Verifier } from './verifier.js';

/** By the name of each who has been caught. */
export type Offences = ReadonlyMap<
  string,
  { readonly times: number; readonly bannedThrough: number }
>;

/** All that earlier rounds hand on to the next. */
export interface Past {
  readonly memory?: unknown;
  readonly offences: Offences;
}

export const NO_OFFENCES: Offences = new Map();

/** The honest can be caught, and that bears on their later rounds. */
export function errorsLast(verifier: VerifierSettings): boolean {
  const { noise = 0, tolerance = 0, ban, target, policy } = verifier;
  const errs = canCatch(verifier) && (1 - noise) * (1 + tolerance) < 1;
  return errs && (ban !== 0 || target === 'offenders' || policy !== undefined);
}

export function offencesAfter(
  before: Offences,
  round: number,
  names: readonly string[],
  checks: readonly Check[],
): Offences {
  if (!checks.some(({ penalty }) => penalty)) return before;
  const after = new Map(before);
  checks.forEach(({ penalty }, seat) => {
    if (!penalty) return;
    const times = (before.get(names[seat]!)?.times ?? 0) + 1;
    const bannedThrough = penalty.ban === 'forever' ? Infinity : round + penalty.ban;
    after.set(names[seat]!, { times, bannedThrough });
  });
  return after;
}

export function verifierAfter(
  settings: VerifierSettings,
  offences: Offences,
  round: number,
  names: readonly string[],
): Verifier {
  const catches = offences.size > 0 ? names.map((name) => offences.get(name)?.times ?? 0) : [];
  return verifierFor(settings, { round, catches });
}

/** A run in which these were `honest` has its own memory, and their own offences. Their rivals keep the `real` ones. */
export function honestPast(honest: Past, names: readonly string[], real: Offences): Past {
  const offences = new Map(real);
  for (const name of names) {
    const own = honest.offences.get(name);
    if (own) offences.set(name, own);
    else offences.delete(name);
  }
  return { memory: honest.memory, offences };
}

/** The bids of `declared` reach the rule, except those of the banned. */
export function auctionAfter(past: Past, round: number, declared: Market): Auction {
  const { bids, bidderNames } = declared;
  const isBanned = (seat: number): boolean =>
    round <= (past.offences.get(bidderNames[seat]!)?.bannedThrough ?? 0);
  return auctionWith(
    past.memory === declared.memory ? declared : { ...declared, memory: past.memory },
    past.offences.size > 0 ? bids.map((own, seat) => (isBanned(seat) ? [] : own)) : bids,
  );
}

export interface CheckedRound {
  readonly round: number;
  /** Everybody's true types. */
  readonly market: Market;
  readonly rule: Allocator;
  readonly verifier: VerifierSettings;
  readonly coins: Coins;
  readonly inspections: Coins;
}

/** Allocates and inspects. */
export function playChecked(
  { round, market, rule, verifier, coins, inspections }: CheckedRound,
  past: Past,
  declared: Market,
): { past: Past; keptBy: (seat: number) => Kept } {
  const auction = auctionAfter(past, round, declared);
  const names = auction.bidderNames;
  const { awards, memory } = roundOf(rule, auction, coins);
  const conducts = awards.map((award, seat) => ({
    valuation: valuationOf(market, seat),
    declared: auction.bids[seat]!,
    award,
  }));
  const inspector = verifierAfter(verifier, past.offences, round, names);
  const checks = inspector.check(conducts, names, inspections);
  return {
    past: { memory, offences: offencesAfter(past.offences, round, names, checks) },
    keptBy: (seat) => realised([conducts[seat]!], [checks[seat]!]),
  };
}
