import { Random } from '../chance/random.js';
import { monotone, range, type Bids } from '../model/bids.js';
import { scenarioOf, truthfulBidder, type Scenario } from '../scenario/scenario.js';
import { InputError, unknownName } from '../validation/errors.js';
import {
  generators,
  type Generator,
  type GeneratorSettings,
  type MarketSize,
} from './generator.js';

export const DEFAULT_SIZE: MarketSize = {
  bidders: 8,
  goods: 6,
  maxBids: 2,
  maxSetSize: 3,
  supply: 1,
};

export function generatorNamed(name: string): Generator {
  const generator = generators.find((each) => each.name === name);
  if (generator) return generator;
  const names = generators.map((each) => each.name);
  throw new InputError(unknownName('generator', name, names));
}

function drawType(generator: Generator, size: MarketSize, random: Random): Bids {
  const drawn = generator.sets(size, random);
  const sets = [...new Map(drawn.map((goods) => [goods.join(), goods])).values()];
  const perGood = 1 + 9 * random.next();
  const bids = sets.map((goods, index) => {
    const value =
      generator.value?.(sets, index, perGood) ??
      perGood * goods.length * (0.75 + random.next() / 2);
    return { goods, value: Math.max(1, Math.round(value * 100)) / 100 };
  });
  return monotone(bids);
}

/** Each bidder has her own stream, so adding a bidder leaves the others as they were. */
export function generateMarket(settings: GeneratorSettings, seed: number, round = 1): Scenario {
  const generator = generatorNamed(settings.name);
  const size = { ...settings, maxSetSize: Math.min(settings.maxSetSize, settings.goods) };
  return scenarioOf({
    name: `${generator.name}-${seed}`,
    seed,
    goodNames: range(size.goods).map((good) => generator.goodName(good, size)),
    supply: range(size.goods).map(() => size.supply),
    statedFacts: { maxBids: size.maxBids, maxSetSize: size.maxSetSize },
    bidders: range(size.bidders).map((bidder) => {
      const random = new Random(seed, 'generator', round, bidder);
      return truthfulBidder(`bidder-${bidder + 1}`, drawType(generator, size, random));
    }),
  });
}

/** The same bidders and strategies, with another market's types. */
export function withTypesOf(scenario: Scenario, other: Scenario): Scenario {
  const bidders = scenario.bidders.map((bidder, at) => ({
    ...bidder,
    types: (other.bidders[at] ?? bidder).types,
  }));
  return { ...scenario, bidders };
}
