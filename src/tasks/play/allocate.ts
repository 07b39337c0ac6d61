import { RecordedCoins, type Coins } from '../../market/chance/coins.js';
import { asChance, expectations, samplesFor } from '../../market/chance/expectation.js';
import { Random } from '../../market/chance/random.js';
import { namedBid } from '../../market/input/named-bids.js';
import { awardsOf, totalValue } from '../../market/model/allocator.js';
import { auctionWith, type Auction, type Market } from '../../market/model/auction.js';
import { countBids } from '../../market/model/bids.js';
import type { Step } from '../../market/model/step.js';
import { mechanismCoins } from '../../market/scenario/family.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { inBatch } from '../../plugins/guard.js';
import type { AllocationResult } from '../../report/allocation.js';
import { stepsInWords } from '../../report/steps.js';

type Lottery = Pick<AllocationResult, 'expectedWelfare' | 'chances'>;

function lotteryOf(auction: Auction, mechanism: Mechanism, seed: number): Lottery {
  function figures(coins: Coins): number[] {
    const awards = awardsOf(mechanism, auction, coins);
    return [totalValue(awards), ...awards.map((award) => (award === null ? 0 : 1))];
  }
  const [welfare, ...chances] = inBatch(mechanism, () =>
    expectations(figures, new Random(seed, 'lottery'), samplesFor(countBids(auction.bids))),
  );
  return {
    expectedWelfare: welfare!,
    chances: chances.map((chance, at) => ({
      bidder: auction.bidderNames[at]!,
      ...asChance(chance),
    })),
  };
}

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
  const awards = awardsOf(
    mechanism,
    auction,
    coins,
    explain ? (step) => steps.push(step) : undefined,
  );
  const welfare = totalValue(awards);
  return {
    awards: awards.flatMap((bid, at) =>
      bid ? [{ bidder: market.bidderNames[at]!, ...namedBid(bid, market.goodNames) }] : [],
    ),
    welfare,
    ...(coins.draws.size > 0
      ? lotteryOf(auction, mechanism, scenario.seed)
      : { expectedWelfare: { value: welfare, exact: true } }),
    steps: explain ? stepsInWords(steps, market) : undefined,
  };
}
