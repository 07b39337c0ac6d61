import { randomInt } from 'node:crypto';
import { RecordedCoins } from '../../market/chance/coins.js';
import { asChance } from '../../market/chance/expectation.js';
import { awardsOf } from '../../market/model/allocator.js';
import { auctionWith, type Market } from '../../market/model/auction.js';
import type { Explain, Step } from '../../market/model/step.js';
import { mechanismCoins } from '../../market/scenario/family.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { namedBid } from '../../market/validation/named-bids.js';
import type { Mechanism, Winners } from '../../mechanisms/mechanism.js';
import { ignoresPriorities } from '../../mechanisms/registry.js';
import { stepsInWords } from '../../report/steps.js';
import { chanceOfWinning, prospectsOf } from '../../tasks/play/prospects.js';
import type { AllocationResult } from './document.js';
import { figuresOf } from './figures.js';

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

// Short enough to read out and to type.
const FRESH_SEEDS = 1e9;

/**
 * One allocation with everybody truthful. Real people's lottery gets a fresh seed unless one was
 * named, or the same of them would win every time. `seed` is set only if chance decided.
 */
export function drawAllocation(
  scenario: Scenario,
  market: Market,
  mechanism: Mechanism,
  explain?: Explain,
): { awards: Winners; seed?: number } {
  const seed = scenario.leavesSeedOpen ? randomInt(FRESH_SEEDS) : scenario.seed;
  const seeded = mechanismCoins({ ...scenario, seed }, 1);
  // Starts with no draws, pinned or not, so it shows whether the rule asked for any.
  const coins = new RecordedCoins((label) => seeded.uniform(label), undefined, seeded.byName);
  const awards = awardsOf(mechanism, auctionWith(market, market.bids), coins, explain);
  return { awards, ...(coins.draws.size > 0 && { seed }) };
}

/** The same with its figures, and the lottery that it was drawn from. */
export function allocateTruthfully(
  scenario: Scenario,
  market: Market,
  mechanism: Mechanism,
  explain: boolean,
): AllocationResult {
  const steps: Step[] = [];
  const onStep = explain ? (step: Step) => steps.push(step) : undefined;
  const { awards, seed } = drawAllocation(scenario, market, mechanism, onStep);
  const figures = figuresOf(market, awards);
  return {
    ...(seed !== undefined && !mechanism.nondeterministic && { seed }),
    ...(ignoresPriorities(mechanism, market) && { ignoresPriorities: true }),
    ...figures,
    ...(seed !== undefined || mechanism.chances
      ? lotteryOf(market, mechanism, seed ?? scenario.seed)
      : { expectedWelfare: { value: figures.welfare, exact: true } }),
    steps: explain ? stepsInWords(steps, market) : undefined,
  };
}
