import { randomInt } from 'node:crypto';
import { RecordedCoins } from '../../market/chance/coins.js';
import { asChance } from '../../market/chance/expectation.js';
import { awardsOf, totalValue } from '../../market/model/allocator.js';
import { auctionWith, type Market } from '../../market/model/auction.js';
import type { Bid } from '../../market/model/bids.js';
import { justifiedEnvy, placesIn, rankProfile, sparePlaces } from '../../market/model/placement.js';
import type { Step } from '../../market/model/step.js';
import { mechanismCoins } from '../../market/scenario/family.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { namedBid } from '../../market/validation/named-bids.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { ignoresPriorities } from '../../mechanisms/registry.js';
import { stepsInWords } from '../../report/steps.js';
import { chanceOfWinning, prospectsOf } from '../../tasks/play/prospects.js';
import type { AllocationResult, Placement } from './document.js';

type BidderChances = Pick<AllocationResult, 'expectedWelfare' | 'chances' | 'lottery'>;

function lotteryOf(market: Market, mechanism: Mechanism, seed: number): BidderChances {
  const { bidderNames, goodNames } = market;
  const { welfare, lotteries } = prospectsOf(market, mechanism, seed);
  const { exact, samples } = welfare;
  return {
    expectedWelfare: welfare,
    chances: lotteries.map((shares, at) => ({
      bidder: bidderNames[at]!,
      ...asChance({ value: chanceOfWinning(shares), exact, ...(samples && { samples }) }),
    })),
    lottery: lotteries.flatMap((shares, at) =>
      shares.flatMap(({ award, chance }) =>
        award ? { bidder: bidderNames[at]!, ...namedBid(award, goodNames), chance } : [],
      ),
    ),
  };
}

function placementOf(market: Market, won: readonly (Bid | null)[]): Placement {
  const { bidderNames, goodNames } = market;
  const [envy, spare] = [justifiedEnvy(market, won), sparePlaces(market, won)];
  return {
    rankProfile: rankProfile(
      market,
      won.map((award) => [{ award, chance: 1 }]),
    ),
    unplaced: bidderNames.filter((_, at) => !won[at]),
    sparePlaces: spare.total,
    spare: spare.byGood.flatMap((places, at) =>
      places > 0 ? { good: goodNames[at]!, places } : [],
    ),
    justifiedEnvy: envy.length,
    envy: envy.map(({ bidder, good, holder, group }) => ({
      bidder: bidderNames[bidder]!,
      good: goodNames[good]!,
      holder: bidderNames[holder]!,
      ...(group !== undefined && { group: market.groups![group]!.name }),
    })),
  };
}

// Short enough to read out and to type.
const FRESH_SEEDS = 1e9;

/**
 * One allocation with everybody truthful, and the lottery that it was drawn from. Real people's
 * lottery gets a fresh seed unless one was named, or the same of them would win every time.
 */
export function allocateTruthfully(
  scenario: Scenario,
  market: Market,
  mechanism: Mechanism,
  explain: boolean,
): AllocationResult {
  const auction = auctionWith(market, market.bids);
  const steps: Step[] = [];
  const seed = scenario.leavesSeedOpen ? randomInt(FRESH_SEEDS) : scenario.seed;
  const seeded = mechanismCoins({ ...scenario, seed }, 1);
  // Starts with no draws, pinned or not, so it shows whether the rule asked for any.
  const coins = new RecordedCoins((label) => seeded.uniform(label), undefined, seeded.byName);
  const awards = awardsOf(
    mechanism,
    auction,
    coins,
    explain ? (step) => steps.push(step) : undefined,
  );
  const welfare = totalValue(awards);
  // Several goods have no one rank.
  const placeOf = !market.wants && market.scores && placesIn(market.scores);
  const isDrawn = coins.draws.size > 0;
  return {
    ...(isDrawn && { seed }),
    ...(ignoresPriorities(mechanism, market) && { ignoresPriorities: true }),
    awards: awards.flatMap((bid, at) =>
      bid
        ? {
            bidder: market.bidderNames[at]!,
            ...namedBid(bid, market.goodNames),
            ...(placeOf && { rank: placeOf(bid) + 1 }),
          }
        : [],
    ),
    welfare,
    ...(isDrawn || mechanism.chances
      ? lotteryOf(market, mechanism, seed)
      : { expectedWelfare: { value: welfare, exact: true } }),
    ...(market.scores && placementOf(market, awards)),
    steps: explain ? stepsInWords(steps, market) : undefined,
  };
}
