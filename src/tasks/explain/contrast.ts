// From a witness to two calls of the rule that differ only in the lie.
import { Arena } from '../../arena/arena.js';
import { valuationOf } from '../../kinds/registry.js';
import type { Coins } from '../../market/chance/coins.js';
import { awardsOf } from '../../market/model/allocator.js';
import { auctionWith, type Auction, type Market } from '../../market/model/auction.js';
import { countBids, sum, type Bid } from '../../market/model/bids.js';
import { marketsByRound, mechanismCoins } from '../../market/scenario/family.js';
import { rosterOf } from '../../market/scenario/roster.js';
import { nameOf, type Scenario } from '../../market/scenario/scenario.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';

/** Draws of the coins that are tried, times the bids that each run reads. */
const MOST_WORK = 200_000;
const FEWEST_DRAWS = 50;

/** In each pair, the truth comes first and the lie second. */
export interface Contrast {
  readonly market: Market;
  readonly auctions: readonly Auction[];
  readonly coins: Coins;
  /** The seats of the liars and of their false names. */
  readonly seats: readonly number[];
  /** What the liar's awards are worth to her, if nobody checks. */
  readonly worthOf: (side: number, awards: readonly (Bid | null)[]) => number;
  readonly worths: readonly number[];
}

/** A lie that pays on average is shown on the first round's coins and rivals on which it pays. */
export function contrastIn(
  scenario: Scenario,
  liar: number,
  mechanism: Mechanism,
): Contrast | undefined {
  const roster = rosterOf(scenario);
  const liars = roster.alliesOf(liar);
  const acted = new Arena({ ...scenario, notion: 'universal' }, mechanism).playRound()!;
  const marketIn = marketsByRound(scenario);
  const draws = Math.max(FEWEST_DRAWS, MOST_WORK / (countBids(marketIn(1).bids) + 20));

  for (let round = 1; round <= draws; round++) {
    const market = marketIn(round);
    const declared = scenario.bidders.map(({ strategy }, seat) =>
      nameOf(strategy) === 'scripted' ? acted.bidders[seat]!.declared : market.bids[seat]!,
    );
    const [honest, seated] = [roster.withHonest(liars, market, declared), roster.seated(market)];
    const auctions = [auctionWith(honest, honest.bids), auctionWith(seated, declared)];
    const coins = mechanismCoins(scenario, round);
    const valuation = valuationOf(market, liar);
    const worthOf: Contrast['worthOf'] = (side, awards) =>
      sum((side === 0 ? [liar] : roster.namesOf(liar)).map((at) => valuation.worth(awards[at]!)));
    const worths = auctions.map((each, side) => worthOf(side, awardsOf(mechanism, each, coins)));
    if (worths[1]! > worths[0]!) {
      const seats = liars.flatMap((each) => roster.namesOf(each));
      return { market: seated, auctions, coins, seats, worthOf, worths };
    }
  }
  return undefined;
}
