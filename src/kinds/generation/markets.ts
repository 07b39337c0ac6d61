import type { Random } from '../../market/chance/random.js';
import { powerOfTwoAbove, type Market } from '../../market/model/auction.js';
import { monotone, range, type Bid, type Bids, type Goods } from '../../market/model/bids.js';
import { withGood, withoutGood } from '../../market/model/edits.js';
import type { MarketKind } from '../kind.js';
import {
  bidderNamesFor,
  goodNamesFor,
  type DrawnMarket,
  type MarketDraw,
  type Span,
} from './domain.js';
import { valueSource } from './values.js';

/**
 * Small sizes are likelier, but the largest that `reach` allows is never rare. One of anything is,
 * since few faults show with a lone bidder, good or bid.
 */
function drawSize([fewest, most]: Span, reach: number, random: Random): number {
  const least = fewest === 1 && most > 1 && random.chance(0.92) ? 2 : fewest;
  const top = Math.min(most, least + Math.ceil((most - least) * reach));
  if (random.chance(0.1)) return top;
  return least + Math.floor(random.next() ** 1.6 * (top - least + 1));
}

/** Often a neighbour of an earlier set, so that sets nest and overlap. */
function drawSet(
  earlier: readonly Goods[],
  goodCount: number,
  maxSetSize: number,
  random: Random,
): Goods {
  if (earlier.length > 0 && random.chance(0.4)) {
    const goods = random.pick(earlier);
    const good = random.below(goodCount);
    const neighbour = goods.includes(good) ? withoutGood(goods, good) : withGood(goods, good);
    const usable = neighbour.length > 0 && neighbour.length <= maxSetSize;
    return usable && random.chance(0.7) ? neighbour : goods;
  }
  let goods: Goods = [random.below(goodCount)];
  const draw = random.next();
  const size = 1 + Math.floor(draw * draw * maxSetSize);
  while (goods.length < size) goods = withGood(goods, random.below(goodCount));
  return goods;
}

function drawSupply(goodCount: number, [least, most]: Span, random: Random): number[] {
  const roll = random.next();
  const units = roll < 0.6 ? least : random.between(least, most);
  return range(goodCount).map(() => (roll < 0.8 ? units : random.between(least, most)));
}

export function drawScores(
  maxBids: number,
  values: Span | undefined,
  drawValue: () => number,
  random: Random,
): number[] {
  if (!values && random.chance(0.5)) return range(maxBids).map((place) => maxBids - place);
  return [...new Set(range(maxBids).map(drawValue))].sort((a, b) => b - a);
}

export function drawMarket(
  { domain, reach, mayRepeat, random }: MarketDraw,
  legalise: MarketKind['legalise'],
  scoresFor?: typeof drawScores,
): DrawnMarket {
  const bidderCount = drawSize(domain.bidders, reach, random);
  const goodCount = drawSize(domain.goods, reach, random);
  const maxBids = drawSize([1, domain.maxBids], 1, random);
  const largest = Math.min(goodCount, domain.maxSetSize);
  const maxSetSize = random.chance(0.6) ? largest : random.between(1, largest);
  const drawValue = valueSource(domain.values, !mayRepeat && bidderCount <= 3, random);
  const scores = scoresFor?.(maxBids, domain.values, drawValue, random);
  const space = { goodCount, maxBids: scores?.length ?? maxBids, scores };
  const growsWithSize = !domain.values && random.chance(0.25);

  const sets: Goods[] = [];
  let top = scores?.[0] ?? 0;
  const bids = range(bidderCount).map((): Bids => {
    const draft: Bid[] = [];
    for (let left = random.chance(0.02) ? 0 : random.between(1, maxBids); left > 0; left--) {
      const goods = drawSet(sets, goodCount, maxSetSize, random);
      sets.push(goods);
      draft.push({ goods, value: drawValue() * (growsWithSize ? goods.length : 1) });
    }
    const type = legalise(monotone(draft), space);
    top = Math.max(top, type[0]?.value ?? 0);
    return type;
  });
  const market: Market = {
    supply: drawSupply(goodCount, domain.supply, random),
    bids,
    maxSetSize,
    maxBids,
    valueBound: powerOfTwoAbove(top) * (random.chance(0.8) ? 1 : random.pick([2, 4, 1024])),
    goodNames: goodNamesFor(goodCount),
    bidderNames: bidderNamesFor(bidderCount),

    scores,
  };
  return { market, drawValue };
}
