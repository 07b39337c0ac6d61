import type { Auction, Market } from '../model/auction.js';
import { sameBundle, type Bids } from '../model/bids.js';
import { valued } from '../model/bundles.js';
import { knownBundles, typeSpaceOf } from '../model/declarations.js';
import { seatedMarketOf, seatsOf, type Deviation } from '../model/deviation.js';
import { termsOf } from '../terms/registry.js';
import { namedBids } from '../validation/named-bids.js';
import {
  TRUTHFUL,
  scenarioOf,
  type Rules,
  type Scenario,
  type StrategyChoice,
} from './scenario.js';

/** A bidder's list as a file holds it: public sets keep their order, and those she hides are 0. */
export function asWritten(auction: Auction, bidder: number, bids: Bids): Bids {
  const sets = knownBundles(typeSpaceOf(auction, bidder));
  return sets?.map((set) => bids.find((bid) => sameBundle(bid, set)) ?? valued(set, 0)) ?? bids;
}

export function scriptOf(declaration: Bids, goodNames: readonly string[]): StrategyChoice {
  return { name: 'scripted', parameters: { declare: [namedBids(declaration, goodNames)] } };
}

/** A complete scenario in which everybody tells the truth, with every setting stated. */
export function scenarioOfMarket(market: Market, rules: Rules, name: string): Scenario {
  const { maxSetSize, maxBids, valueBound, goodNames } = market;
  const { patience: _, ...verifier } = rules.verifier;
  return scenarioOf({
    name,
    mechanism: rules.mechanism,
    verifier,
    notion: rules.notion,
    seed: rules.seed,
    ...(rules.lottery && { lottery: rules.lottery }),
    knowledge: market.knownSets ? 'known' : 'unknown',
    declarations: market.scores ? 'rankings' : 'bids',
    scores: market.scores,
    ...(market.form && { form: market.form }),
    goodNames,
    supply: market.supply,
    ...termsOf({ ...market, wants: undefined }),
    statedFacts: { maxSetSize, maxBids, valueBound },
    bidders: market.bids.map((type, at) => ({
      name: market.bidderNames[at]!,
      types: [asWritten(market, at, type)],
      ...(market.wants && { wants: market.wants[at] }),
      strategy: TRUTHFUL,
    })),
  });
}

/** The same, with the liars scripted and the coins pinned. */
export function scenarioOfDeviation(
  { market, members, draws }: Deviation,
  rules: Rules,
  name: string,
): Scenario {
  // A search draws by position, so that is what its pinned coins mean.
  const lottery = draws.length > 0 ? undefined : rules.lottery;
  const honest = scenarioOfMarket(market, { ...rules, lottery }, name);
  const bidders = [...honest.bidders];
  const names = seatedMarketOf({ market, members }).bidderNames;
  const together = members.some(({ bidder }) => bidder !== members[0]!.bidder) && {
    cartel: 'coalition',
  };
  seatsOf({ market, members }).forEach((seat, at) => {
    const { bidder, lie } = members[at]!;
    const strategy = scriptOf(lie, market.goodNames);
    bidders[seat] =
      seat === bidder
        ? { ...bidders[bidder]!, ...together, strategy }
        : { name: names[seat]!, aliasOf: names[bidder], types: [[]], strategy };
  });
  return { ...honest, coins: new Map(draws), bidders };
}
