import type { Coins } from '../market/chance/coins.js';
import { averageOverCoins, type Average } from '../market/chance/expectation.js';
import { awardTo, statedLotteries, type Allocator, type Share } from '../market/model/allocator.js';
import { auctionWith, deviate, type Market } from '../market/model/auction.js';
import { sameAward, sum, type Bid, type Bids } from '../market/model/bids.js';
import type { Valuation } from '../market/model/valuation.js';
import type { Rules, VerifierSettings } from '../market/scenario/scenario.js';
import { withBanAsFine } from '../verifier/ban.js';
import { auditUtility, canCatch, exposedBid } from '../verifier/verifier.js';

/** A declaration, and what it wins. On fixed coins there is one share, of chance 1. */
export interface Outcome {
  readonly declared: Bids;
  readonly shares: readonly Share[];
}

/** What one bidder wins with a declaration, against fixed rivals. */
export interface Play {
  (declared: Bids, coins: Coins): Bid | null;
  /** Her lottery, if the rule states its chances. */
  stated?: (declared: Bids) => Share[];
}

export function playFor(market: Market, bidder: number, rule: Allocator): Play {
  const auction = auctionWith(market, market.bids);
  const play: Play = (declared, coins) => {
    const bids = auction.bids.slice();
    bids[bidder] = declared;
    return awardTo(bidder, rule, { ...auction, bids }, coins);
  };
  if (rule.chances) {
    play.stated = (declared) => statedLotteries(rule, deviate(market, bidder, declared))!(bidder);
  }
  return play;
}

export function certain(declared: Bids, award: Bid | null): Outcome {
  return { declared, shares: [{ award, chance: 1 }] };
}

/** The average of awards. */
export class Lottery implements Average<Bid | null> {
  samples = 0;

  constructor(private readonly shares: Share[] = []) {}

  add(award: Bid | null, chance?: number): void {
    if (chance === undefined) this.samples++;
    const share = this.shares.find((each) => sameAward(each.award, award));
    if (share) share.chance += chance ?? 1;
    else this.shares.push({ award, chance: chance ?? 1 });
  }

  outcomeOf(declared: Bids): Outcome {
    const total = this.samples || 1;
    return {
      declared,
      shares: this.shares.map(({ award, chance }) => ({ award, chance: chance / total })),
    };
  }
}

/** Undefined if the coins have too many branches, and there are no samples. */
export function expectedOutcome(
  play: Play,
  declared: Bids,
  samples: Iterable<Coins> = [],
  branches?: number,
): Outcome | undefined {
  if (play.stated) return { declared, shares: play.stated(declared) };
  const awardOn = (coins: Coins): (Bid | null)[] => [play(declared, coins)];
  return averageOverCoins(awardOn, () => new Lottery(), samples, branches)[0]?.outcomeOf(declared);
}

/** What the outcome is worth to her if nobody checks. */
export function worthOf(valuation: Valuation, { shares }: Outcome): number {
  let total = 0;
  for (const { award, chance } of shares) total += chance * valuation.worth(award);
  return total;
}

/** Is there a worth that `lying` reaches more often than `held` does? */
export function mayBeBetter(valuation: Valuation, lying: Outcome, held: Outcome): boolean {
  const chanceOf = (least: number, { shares }: Outcome): number =>
    sum(shares.filter(({ award }) => valuation.worth(award) >= least).map(({ chance }) => chance));
  return lying.shares
    .map(({ award }) => valuation.worth(award))
    .some((worth) => exceeds(chanceOf(worth, lying), chanceOf(worth, held), true));
}

export function utilityOf(
  valuation: Valuation,
  { declared, shares }: Outcome,
  verifier: VerifierSettings,
): number {
  let total = 0;
  for (const { award, chance } of shares) {
    const utility = auditUtility(verifier, { valuation, declared, award });
    if (utility === -Infinity) return utility;
    total += chance * utility;
  }
  return total;
}

export function isExposed(
  valuation: Valuation,
  { declared, shares }: Outcome,
  verifier: VerifierSettings,
): boolean {
  if (!canCatch(verifier)) return false;
  for (const { award } of shares)
    if (exposedBid(verifier.mode, { valuation, declared, award })) return true;
  return false;
}

/** Exact, unless `a` or `b` is an average. */
export function exceeds(a: number, b: number, isAverage: boolean): boolean {
  return a > b && (!isAverage || a - b > 1e-9 * a);
}

/** What a lie adds to her utility; 0 if it does not pay. */
export function gainOver(
  honestUtility: number,
  valuation: Valuation,
  lying: Outcome,
  { verifier, notion }: Pick<Rules, 'verifier' | 'notion'>,
): number {
  const isAverage = notion === 'expectation';
  const unchecked = worthOf(valuation, lying);
  if (!exceeds(unchecked, honestUtility, isAverage)) return 0;
  const utility = utilityOf(valuation, lying, withBanAsFine(verifier, honestUtility));
  // An inspection rate makes an average too, and a fine can cancel nearly all of it.
  const slack = isAverage || utility !== unchecked ? 1e-9 * unchecked : 0;
  return utility - honestUtility > slack ? utility - honestUtility : 0;
}

export function likeliestAward({ shares }: Outcome): Bid | null {
  let best = shares[0]!;
  for (const share of shares) if (share.chance > best.chance) best = share;
  return best.award;
}
