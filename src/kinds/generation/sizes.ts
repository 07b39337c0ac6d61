import type { Random } from '../../market/chance/random.js';
import { powerOfTwoAbove, type Market } from '../../market/model/auction.js';
import { range } from '../../market/model/bids.js';
import { bidderNamesFor, exactly, goodNamesFor, type Domain, type Span } from './domain.js';
import { logUniform } from './scales.js';

/**
 * Small sizes are likelier, but the largest that `reach` allows is never rare. One of anything is,
 * since few faults show with a lone bidder, good or bid.
 */
export function drawSize([fewest, most]: Span, reach: number, random: Random): number {
  const least = fewest === 1 && most > 1 && random.chance(0.92) ? 2 : fewest;
  const top = Math.min(most, least + Math.ceil((most - least) * reach));
  if (random.chance(0.1)) return top;
  const draw = random.next();
  return least + Math.floor(draw * Math.sqrt(draw) * (top - least + 1));
}

export function drawSupply(goodCount: number, [least, most]: Span, random: Random): number[] {
  const roll = random.next();
  const units = roll < 0.6 ? least : random.between(least, most);
  return range(goodCount).map(() => (roll < 0.8 ? units : random.between(least, most)));
}

/** A market of these types, whose bound on values is mostly tight. */
export function marketOfDraw(
  parts: Pick<Market, 'supply' | 'bids' | 'maxSetSize' | 'maxBids' | 'scores'>,
  random: Random,
): Market {
  const { supply, bids, maxSetSize, maxBids, scores } = parts;
  const top = bids.reduce((most, [best]) => Math.max(most, best?.value ?? 0), scores?.[0] ?? 0);
  return {
    supply,
    bids,
    maxSetSize,
    maxBids,
    valueBound: powerOfTwoAbove(top) * (random.chance(0.8) ? 1 : random.pick([2, 4, 1024])),
    goodNames: goodNamesFor(supply.length),
    bidderNames: bidderNamesFor(bids.length),
    scores,
  };
}

/** Well beyond the usual sizes, where rules meet their caps, masks and shortcuts. */
export const LARGEST_SIZES = { bidders: 128, goods: 80, supply: 40, maxBids: 24 };

export function beyondOf(domain: Domain): Domain {
  const { bidders, goods, supply, maxBids } = LARGEST_SIZES;
  return {
    ...domain,
    bidders: [1, bidders],
    goods: [1, goods],
    supply: [1, Math.max(supply, domain.supply[1])],
    maxBids,
    maxSetSize: goods,
  };
}

/** A corner of `beyond` in which some sizes, and at least one, exceed those of `usual`. */
export function cornerOf(beyond: Domain, usual: Domain, random: Random): Domain {
  const enlarged = random.between(1, 15);
  const isEnlarged = (bit: number): boolean => (enlarged & bit) !== 0;
  const above = (from: number, to: number): number =>
    Math.floor(logUniform([from + 1, to + 1], random));
  const maxBids = isEnlarged(1) ? above(usual.maxBids, beyond.maxBids) : usual.maxBids;
  const units = isEnlarged(2) ? above(usual.supply[1], beyond.supply[1]) : usual.supply[1];
  // Long lists need as many goods to name.
  const goods = isEnlarged(4)
    ? exactly(above(Math.max(maxBids, usual.goods[1]), beyond.goods[1]))
    : usual.goods;
  return {
    ...usual,
    bidders: isEnlarged(8) ? exactly(above(usual.bidders[1], beyond.bidders[1])) : usual.bidders,
    goods,
    supply: isEnlarged(2) && random.chance(0.5) ? exactly(units) : [usual.supply[0], units],
    maxBids,
    maxSetSize: random.chance(0.3) ? goods[1] : usual.maxSetSize,
  };
}
