import type { Coins } from '../market/chance/coins.js';
import { changeOf, gainOf } from '../market/chance/comparison.js';
import { averageOverCoins, type Average } from '../market/chance/expectation.js';
import {
  awardTo,
  statedLotteries,
  statesChances,
  type Allocator,
  type Share,
} from '../market/model/allocator.js';
import { deviate, type Market } from '../market/model/auction.js';
import { sameAward, sum, type Bid, type Bids } from '../market/model/bids.js';
import type { Valuation } from '../market/model/valuation.js';
import type { Notion } from '../market/scenario/scenario.js';
import { isWatchedAlike } from '../verifier/scrutiny.js';
import { lastingUtility } from '../verifier/utility.js';
import type { Verifier } from '../verifier/verifier.js';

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
  const play: Play = (declared, coins) =>
    awardTo(bidder, rule, deviate(market, bidder, declared), coins);
  if (statesChances(rule, market)) {
    play.stated = (declared) => statedLotteries(rule, deviate(market, bidder, declared))!(bidder);
  }
  return play;
}

export function certain(declared: Bids, award: Bid | null): Outcome {
  return { declared, shares: [{ award, chance: 1 }] };
}

/** The distribution of one bidder's award. */
export class Lottery implements Average<Bid | null> {
  samples = 0;

  constructor(private readonly shares: Share[] = []) {}

  add(award: Bid | null, chance?: number): void {
    if (chance === undefined) this.samples++;
    const share = this.shares.find(
      (each) => sameAward(each.award, award) && isWatchedAlike(each.award, award),
    );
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
    .some((worth) => changeOf(chanceOf(worth, held), chanceOf(worth, lying), true) > 0);
}

/** `honestUtility` is what each round of a ban would cost her. */
export function utilityOf(
  valuation: Valuation,
  { declared, shares }: Outcome,
  verifier: Verifier,
  honestUtility = 0,
): number {
  let total = 0;
  for (const { award, chance } of shares) {
    const utility = lastingUtility(verifier, [{ valuation, declared, award }], honestUtility);
    if (utility === -Infinity) return utility;
    total += chance * utility;
  }
  return total;
}

/**
 * Her utility from an honest declaration. Under noise she may be banned for it, and each lost round
 * would have been worth this same figure.
 */
export function honestUtilityOf(valuation: Valuation, honest: Outcome, verifier: Verifier): number {
  if (!verifier.noise) return worthOf(valuation, honest);
  const round = utilityOf(valuation, honest, verifier);
  const bans = round - utilityOf(valuation, honest, verifier, round);
  return bans > 0 ? round * (round / (round + bans)) : round;
}

export function isExposed(
  valuation: Valuation,
  { declared, shares }: Outcome,
  verifier: Verifier,
): boolean {
  return shares.some(({ award }) => verifier.risks({ valuation, declared, award }).length > 0);
}

export interface Scoring {
  readonly verifier: Verifier;
  readonly notion: Notion;
}

/** What a lie adds to the utility `baseline`, or 0 if it does not pay. */
export function gainOver(
  baseline: number,
  valuation: Valuation,
  lying: Outcome,
  { verifier, notion }: Scoring,
  honestUtility = baseline,
): number {
  const isAverage = notion === 'expectation';
  const unchecked = worthOf(valuation, lying);
  if (changeOf(baseline, unchecked, isAverage) <= 0) return 0;
  const utility = utilityOf(valuation, lying, verifier, honestUtility);
  // An inspection rate makes an average too, and a fine can cancel nearly all of it.
  const gainMargin = utility === unchecked ? 0 : 1e-9 * unchecked;
  return Math.max(0, gainOf({ utility, honestUtility: baseline, gainMargin }, isAverage));
}

export function likeliestAward({ shares }: Outcome): Bid | null {
  let best = shares[0]!;
  for (const share of shares) if (share.chance > best.chance) best = share;
  return best.award;
}
