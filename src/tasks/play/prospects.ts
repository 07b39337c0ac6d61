import { Lottery } from '../../audit/outcome.js';
import {
  Moments,
  averageOverCoins,
  freshCoins,
  samplesFor,
  type Average,
  type Estimate,
} from '../../market/chance/expectation.js';
import { Random } from '../../market/chance/random.js';
import { awardsOf, statedLotteries, type Share } from '../../market/model/allocator.js';
import { auctionWith, type Market } from '../../market/model/auction.js';
import { countBids, sum, totalValue, type Bid } from '../../market/model/bids.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { isBuiltIn } from '../../mechanisms/registry.js';
import { GuardedRule, inBatch } from '../../plugins/guard.js';
import { slownessOf } from '../setup/slowness.js';

/** What a rule gives truthful bidders, over all falls of its coins. */
export interface TruthfulProspects {
  /** Its `samples`, if it has any, are those of the lotteries too. */
  readonly welfare: Estimate;
  /** By bidder. */
  readonly lotteries: readonly (readonly Share[])[];
}

export function meanValue(shares: readonly Share[]): number {
  return sum(shares.map(({ award, chance }) => chance * (award?.value ?? 0)));
}

const PROGRAM_SAMPLES = 100;

export function chanceOfWinning(shares: readonly Share[]): number {
  // A sum of chances may fall just short of 1.
  if (shares.every(({ award }) => award)) return 1;
  return Math.min(1, sum(shares.map(({ award, chance }) => (award ? chance : 0))));
}

class Allocations implements Average<readonly (Bid | null)[]> {
  readonly welfare = new Moments();
  readonly lotteries: Lottery[] = [];

  add(awards: readonly (Bid | null)[], chance?: number): void {
    this.welfare.add(totalValue(awards), chance);
    awards.forEach((award, at) => (this.lotteries[at] ??= new Lottery()).add(award, chance));
  }
}

/** A run of the solver, or of a program, costs many of any other rule. */
export function samplesOf(mechanism: Mechanism, market: Market): number {
  if (mechanism instanceof GuardedRule && mechanism.isProgram) return PROGRAM_SAMPLES;
  const slowness = isBuiltIn(mechanism) ? slownessOf(mechanism, market) : 1;
  return samplesFor(slowness * countBids(market.bids));
}

export function prospectsOf(market: Market, mechanism: Mechanism, seed: number): TruthfulProspects {
  const auction = auctionWith(market, market.bids);
  const lotteryOf = statedLotteries(mechanism, auction);
  if (lotteryOf) {
    const lotteries = market.bids.map((_, bidder) => lotteryOf(bidder));
    return { welfare: { value: sum(lotteries.map(meanValue)), exact: true }, lotteries };
  }
  const [all] = inBatch(mechanism, () =>
    averageOverCoins(
      (coins) => [awardsOf(mechanism, auction, coins)],
      () => new Allocations(),
      freshCoins(new Random(seed, 'lottery'), samplesOf(mechanism, market)),
    ),
  );
  const bestFirst = (a: Share, b: Share): number => (b.award?.value ?? 0) - (a.award?.value ?? 0);
  return {
    welfare: all!.welfare.estimate(),
    lotteries: all!.lotteries.map((each) => each.outcomeOf([]).shares.toSorted(bestFirst)),
  };
}
