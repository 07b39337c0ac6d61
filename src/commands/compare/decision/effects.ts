// What a rule does for truthful bidders, beyond welfare.
import { gainOf } from '../../../market/chance/comparison.js';
import { expectations } from '../../../market/chance/expectation.js';
import { Random } from '../../../market/chance/random.js';
import { awardsOf, type Share } from '../../../market/model/allocator.js';
import { auctionWith, type Market } from '../../../market/model/auction.js';
import { nearlyEqual, sameAward, sum, type Bid } from '../../../market/model/bids.js';
import { strandedBy } from '../../../market/model/list-cap.js';
import { justifiedEnvy, rankProfile } from '../../../market/model/placement.js';
import { hasPriorities } from '../../../market/model/priorities.js';
import type { Mechanism } from '../../../mechanisms/mechanism.js';
import { inBatch } from '../../../plugins/guard.js';
import { meanValue, samplesOf, type TruthfulProspects } from '../../../tasks/play/prospects.js';

const MOST_ENVY_SAMPLES = 1000;
// Standard errors. Each of many bidders is tested, so the usual two would count some by chance.
const CLEAR_DIFFERENCE = 4;

function meanOf(
  figure: (awards: readonly (Bid | null)[]) => number,
  market: Market,
  mechanism: Mechanism,
  seed: number,
): number {
  const auction = auctionWith(market, market.bids);
  const samples = Math.min(MOST_ENVY_SAMPLES, samplesOf(mechanism, market));
  return inBatch(mechanism, () =>
    expectations(
      (coins) => [figure(awardsOf(mechanism, auction, coins))],
      new Random(seed, 'envy'),
      samples,
    ),
  )[0]!.value;
}

export function meanStranded(
  cap: number,
  market: Market,
  mechanism: Mechanism,
  seed: number,
): number {
  return meanOf((awards) => strandedBy(cap, market, awards), market, mechanism, seed);
}

/** Expected figures, for a rule with coins. Only a ranking market has them. */
export function placementOf(
  market: Market,
  mechanism: Mechanism,
  { lotteries }: TruthfulProspects,
  seed: number,
): { rankProfile?: number[]; justifiedEnvy?: number } {
  if (!market.scores) return {};
  const envyIn = (awards: readonly (Bid | null)[]): number => justifiedEnvy(market, awards).length;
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
  const count = (sign: number): number => sum(signs.map((each) => Number(each === sign)));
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
