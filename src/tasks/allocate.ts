import {
  auctionWith,
  awardedBids,
  declaredWelfare,
  type Awards,
  type Market,
} from '../market/auction.js';
import { countBids } from '../market/bids.js';
import { RecordedCoins } from '../market/coins.js';
import { asChance, expectations, samplesFor } from '../market/expectation.js';
import { mechanismCoins } from '../market/family.js';
import { namedBid } from '../market/named-bids.js';
import { Random } from '../market/random.js';
import type { Scenario } from '../market/scenario.js';
import type { Step } from '../market/step.js';
import type { Mechanism } from '../mechanisms/mechanism.js';
import { inBatch } from '../plugins/guard.js';
import type { AllocationResult } from '../report/allocation.js';
import { stepsInWords } from '../report/steps.js';

/** One allocation with everybody truthful, and the lottery that it was drawn from. */
export function allocateTruthfully(
  scenario: Scenario,
  market: Market,
  mechanism: Mechanism,
  explain: boolean,
): AllocationResult {
  const auction = auctionWith(market, market.bids);
  const steps: Step[] = [];
  const seeded = mechanismCoins(scenario, 1);
  // Starts with no draws, pinned or not, so it shows whether the rule asked for any.
  const coins = new RecordedCoins((label) => seeded.uniform(label));
  const drawn = mechanism.allocate(
    auction,
    coins,
    explain ? (step) => steps.push(step) : undefined,
  );
  const randomized = coins.draws.size > 0;

  const figuresOf = (awards: Awards): number[] => [
    declaredWelfare(auction, awards),
    ...awards.map((award) => (award === null ? 0 : 1)),
  ];
  const [expectedWelfare, ...chances] = randomized
    ? inBatch(mechanism, () =>
        expectations(
          (each) => figuresOf(mechanism.allocate(auction, each)),
          new Random(scenario.seed, 'lottery'),
          samplesFor(countBids(auction.bids)),
        ),
      )
    : figuresOf(drawn).map((value) => ({ value, exact: true }));
  return {
    awards: awardedBids(auction, drawn).flatMap((bid, at) =>
      bid ? [{ bidder: market.bidderNames[at]!, ...namedBid(bid, market.goodNames) }] : [],
    ),
    welfare: declaredWelfare(auction, drawn),
    expectedWelfare: expectedWelfare!,
    chances: chances.map((chance, at) => ({
      bidder: market.bidderNames[at]!,
      ...asChance(chance),
    })),
    randomized,
    steps: explain ? stepsInWords(steps, market) : undefined,
  };
}
