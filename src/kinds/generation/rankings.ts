// Long chains of displacement need full lists, popular goods and tight supply.
import { Random } from '../../market/chance/random.js';
import { range, type Bids } from '../../market/model/bids.js';
import type { DrawnMarket, MarketDraw, Span } from './domain.js';
import { drawSize, drawSupply, marketOfDraw } from './sizes.js';
import { valueSource } from './values.js';

function drawScores(
  count: number,
  { domain, mayRepeat, random }: MarketDraw,
  bidders: number,
): number[] {
  if (!domain.values && random.chance(0.5)) return range(count).map((place) => count - place);
  const drawValue = valueSource(domain.values, !mayRepeat && bidders <= 3, random);
  return [...new Set(range(count).map(drawValue))].sort((a, b) => b - a);
}

/** Each bidder's order of all the goods, in one style for the whole market. */
function orderSource(goodCount: number, random: Random): (bidder: number) => number[] {
  const common = random.chance(0.4) ? range(goodCount) : random.shuffled(range(goodCount));
  // In a staircase each bidder's second choice is the next one's first.
  const stride = random.chance(0.2) ? random.pick([1, goodCount - 1]) : 0;
  const noise = random.pick([0, 1.5, 3, 3, goodCount, goodCount, 100 * goodCount, 100 * goodCount]);
  return (bidder) =>
    common
      .map((good, place) => ({
        good,
        key: ((place + stride * bidder) % goodCount) + noise * random.next(),
      }))
      .sort((a, b) => a.key - b.key)
      .map(({ good }) => good);
}

export function drawRankings(draw: MarketDraw): DrawnMarket {
  const { domain, reach, random } = draw;
  const isTight = random.chance(0.65);
  const sizeIn = (span: Span): number =>
    Math.max(drawSize(span, reach, random), isTight ? drawSize(span, reach, random) : 0);
  const bidderCount = sizeIn(domain.bidders);
  const units = random.chance(0.7) ? domain.supply[0] : random.between(...domain.supply);
  const justEnough = Math.round(bidderCount / units) + random.between(-2, 1);
  const isMatched = isTight && random.chance(0.7);
  const goodCount = isMatched
    ? Math.min(domain.goods[1], Math.max(domain.goods[0], Math.min(2, domain.goods[1]), justEnough))
    : sizeIn(domain.goods);
  const longest =
    isTight && random.chance(0.7)
      ? Math.min(domain.maxBids, goodCount)
      : drawSize([1, domain.maxBids], 1, random);
  const scores = drawScores(longest, draw, bidderCount);
  const orderOf = orderSource(goodCount, random);
  const fullShare = isTight ? random.pick([1, 1, 0.7]) : 0;
  const bids = range(bidderCount).map((bidder): Bids => {
    const length = random.chance(fullShare)
      ? scores.length
      : random.chance(0.02)
        ? 0
        : random.between(1, scores.length);
    return orderOf(bidder)
      .slice(0, length)
      .map((good, place) => ({ goods: [good], value: scores[place]! }));
  });
  const supply = isMatched
    ? range(goodCount).map(() => units)
    : drawSupply(goodCount, domain.supply, random);
  const market = marketOfDraw(
    { supply, bids, maxSetSize: 1, maxBids: scores.length, scores },
    random,
  );
  return { market, drawValue: () => random.pick(scores) };
}
