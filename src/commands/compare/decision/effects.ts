// What a rule does for truthful bidders, beyond welfare.
import { withBidders } from '../../../kinds/shrinking/changes.js';
import { pinnedCoins } from '../../../market/chance/coins.js';
import { gainOf } from '../../../market/chance/comparison.js';
import { Random } from '../../../market/chance/random.js';
import { awardsOf, type Share } from '../../../market/model/allocator.js';
import { auctionWith, type Market } from '../../../market/model/auction.js';
import { nearlyEqual, range, sameAward } from '../../../market/model/bids.js';
import { justifiedEnvy, rankProfile } from '../../../market/model/placement.js';
import { hasPriorities } from '../../../market/model/priorities.js';
import type { Mechanism, Winners } from '../../../mechanisms/mechanism.js';
import { listingPriority } from '../../../mechanisms/parts/market-order.js';
import { isBuiltIn } from '../../../mechanisms/registry.js';
import { meanValue, samplesOf, type TruthfulProspects } from '../../../tasks/play/prospects.js';
import { truthfulAverages } from '../measure.js';

const MOST_SAMPLES = 1000;
// Standard errors. Each of many bidders is tested, so the usual two would count some by chance.
const CLEAR_DIFFERENCE = 4;

export function meanOf(
  figure: (awards: Winners) => number,
  market: Market,
  mechanism: Mechanism,
  seed: number,
): number {
  const samples = Math.min(MOST_SAMPLES, samplesOf(mechanism, market));
  const random = new Random(seed, 'envy');
  return truthfulAverages(market, mechanism, (won) => [figure(won)], random, samples)[0]!.value;
}

/** Expected figures, for a rule with coins. Only a ranking market has them. */
export function placementOf(
  market: Market,
  mechanism: Mechanism,
  { lotteries }: TruthfulProspects,
  seed: number,
): { rankProfile?: number[]; justifiedEnvy?: number } {
  if (!market.scores) return {};
  const envyIn = (awards: Winners): number => justifiedEnvy(market, awards).length;
  return {
    rankProfile: rankProfile(market, lotteries),
    justifiedEnvy: hasPriorities(market) ? meanOf(envyIn, market, mechanism, seed) : 0,
  };
}

function standardError(shares: readonly Share[], samples: number | undefined): number {
  if (samples === undefined) return 0;
  const mean = meanValue(shares);
  const offsets = shares.map(
    ({ award, chance }) => Math.sqrt(chance) * ((award?.value ?? 0) - mean),
  );
  return Math.hypot(...offsets) / Math.sqrt(samples);
}

/** Who expects more, and who less, than under `baseline`. Sampled differences must be clear. */
export function changesFrom(
  baseline: TruthfulProspects,
  other: TruthfulProspects,
): { betterOff: number; worseOff: number } {
  const signs = baseline.lotteries.map((before, bidder) => {
    const after = other.lotteries[bidder]!;
    const [from, to] = [meanValue(before), meanValue(after)];
    const error = Math.hypot(
      standardError(before, baseline.welfare.samples),
      standardError(after, other.welfare.samples),
    );
    const isAverage = before.length > 1 || after.length > 1;
    const compared = { utility: to, honestUtility: from, gainMargin: CLEAR_DIFFERENCE * error };
    return Math.sign(gainOf(compared, isAverage));
  });
  const count = (sign: number): number => signs.filter((each) => each === sign).length;
  return { betterOff: count(1), worseOff: count(-1) };
}

export function hasCoins({ lotteries }: TruthfulProspects): boolean {
  return lotteries.some((shares) => shares.length > 1);
}

/** Do both give every bidder the same chance of the same awards? */
export function allocateAlike(a: TruthfulProspects, b: TruthfulProspects): boolean {
  const isSame = (ours: Share, theirs: Share | undefined): boolean =>
    !!theirs && sameAward(ours.award, theirs.award) && nearlyEqual(ours.chance, theirs.chance);
  return a.lotteries.every((shares, bidder) =>
    shares.every((share, at) => isSame(share, b.lotteries[bidder]![at])),
  );
}

function sameAwards(a: Winners, b: Winners): boolean {
  return a.every((award, bidder) => sameAward(award, b[bidder]!));
}

/**
 * Does the order of the rows decide, and no priority? Such a rule may be safe from lies, but nobody
 * chose that order. Only for a rule without a lottery.
 */
export function goesByRows(market: Market, mechanism: Mechanism): boolean {
  const awardsIn = (each: Market): Winners =>
    awardsOf(mechanism, auctionWith(each, each.bids), pinnedCoins(new Map()));
  const order = range(market.bids.length).reverse();
  const upsideDown = {
    ...withBidders({ market, members: [], draws: [] }, order).market,
    bidderNames: market.bidderNames.toReversed(),
  };
  const awards = awardsIn(upsideDown);
  const { priorities, groups } = market;
  if (!sameAwards(awards, awardsIn({ ...upsideDown, priorities, groups }))) return false;
  const takesRowsInTurn =
    isBuiltIn(mechanism) && mechanism.claims?.priority === 'bidders' && !listingPriority(market);
  return takesRowsInTurn || !sameAwards(awards.toReversed(), awardsIn(market));
}
