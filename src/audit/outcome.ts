import { awardedBid, deviate, type Allocate, type Market } from '../market/model/auction.js';
import { sameGoods, worthOfAward, type Bid, type Bids } from '../market/model/bids.js';
import { forEachBranch } from '../market/chance/branches.js';
import type { Coins } from '../market/chance/coins.js';
import type { Rules, VerifierSettings } from '../market/scenario/scenario.js';
import { auditUtility, canCatch, exposedBid } from '../verifier/verifier.js';

export interface Share {
  readonly award: Bid | null;
  readonly chance: number;
}

/** A declaration, and what it wins. On fixed coins there is one share, of chance 1. */
export interface Outcome {
  readonly declared: Bids;
  readonly shares: readonly Share[];
}

/** What one bidder wins with a declaration, against fixed rivals. */
export type Play = (declared: Bids, coins: Coins) => Bid | null;

export function playFor(market: Market, bidder: number, allocate: Allocate): Play {
  return (declared, coins) => {
    const auction = deviate(market, bidder, declared);
    return awardedBid(auction, allocate(auction, coins), bidder);
  };
}

export function certain(declared: Bids, award: Bid | null): Outcome {
  return { declared, shares: [{ award, chance: 1 }] };
}

function lottery(declared: Bids, chances: Map<Bid | null, number>): Outcome {
  return { declared, shares: [...chances].map(([award, chance]) => ({ award, chance })) };
}

/** Undefined if the coins have more than `limit` branches. */
export function exactOutcome(play: Play, declared: Bids, limit?: number): Outcome | undefined {
  const chances = new Map<Bid | null, number>();
  const complete = forEachBranch(
    (coins) => play(declared, coins),
    (award, branch) => chances.set(award, (chances.get(award) ?? 0) + branch.chance()),
    limit,
  );
  return complete ? lottery(declared, chances) : undefined;
}

export function averageOf(declared: Bids, awards: readonly (Bid | null)[]): Outcome {
  const counts = new Map<Bid | null, number>();
  for (const award of awards) counts.set(award, (counts.get(award) ?? 0) + 1);
  return lottery(
    declared,
    new Map([...counts].map(([award, count]) => [award, count / awards.length])),
  );
}

/** What the outcome is worth to a type if nobody checks. */
export function worthOf(type: Bids, { shares }: Outcome): number {
  let total = 0;
  for (const { award, chance } of shares) total += chance * worthOfAward(type, award);
  return total;
}

export function utilityOf(
  type: Bids,
  { declared, shares }: Outcome,
  verifier: VerifierSettings,
): number {
  let total = 0;
  for (const { award, chance } of shares) {
    const utility = auditUtility(verifier, { type, declared, award });
    if (utility === -Infinity) return utility;
    total += chance * utility;
  }
  return total;
}

export function isExposed(
  type: Bids,
  { declared, shares }: Outcome,
  verifier: VerifierSettings,
): boolean {
  if (!canCatch(verifier)) return false;
  for (const { award } of shares)
    if (exposedBid(verifier.mode, { type, declared, award })) return true;
  return false;
}

/** Exact, unless `a` or `b` is an average. */
export function exceeds(a: number, b: number, isAverage: boolean): boolean {
  return a > b && (!isAverage || a - b > 1e-9 * a);
}

/** What a lie adds to her utility; 0 if it does not pay. */
export function gainOver(
  honestUtility: number,
  type: Bids,
  lying: Outcome,
  { verifier, notion }: Pick<Rules, 'verifier' | 'notion'>,
): number {
  const isAverage = notion === 'expectation';
  const unchecked = worthOf(type, lying);
  if (!exceeds(unchecked, honestUtility, isAverage)) return 0;
  const utility = utilityOf(type, lying, verifier);
  // An inspection rate makes an average too, and a fine can cancel nearly all of it.
  const slack = isAverage || utility !== unchecked ? 1e-9 * unchecked : 0;
  return utility - honestUtility > slack ? utility - honestUtility : 0;
}

export function likeliestAward({ shares }: Outcome): Bid | null {
  let best = shares[0]!;
  for (const share of shares) if (share.chance > best.chance) best = share;
  return best.award;
}

export function sameAward(a: Bid | null, b: Bid | null): boolean {
  return a && b ? sameGoods(a.goods, b.goods) : a === b;
}
