import { impliedFacts } from '../../market/demand/wants.js';
import { goodsFrom, range } from '../../market/model/bids.js';
import type { DrawnMarket, MarketDraw } from './domain.js';

/** Gives a market of single goods its `wants` and, now and then, clashes. */
export function withDrawnWants(
  { market, drawValue }: DrawnMarket,
  { domain, random }: MarketDraw,
): DrawnMarket {
  const goodCount = market.supply.length;
  const most = Math.min(domain.maxSetSize, Math.max(2, market.maxBids - 1));
  const common = random.chance(0.7) ? random.between(Math.min(2, most), most) : undefined;
  const wants = market.bids.map(() => common ?? random.between(1, most));
  const clashes =
    goodCount > 2 && random.chance(0.35)
      ? range(random.between(1, goodCount - 1)).map(() =>
          goodsFrom(random.subset(goodCount, random.chance(0.8) ? 2 : 3)),
        )
      : undefined;
  const { valueBound } = impliedFacts(
    market.bids.map((type) => [type]),
    { wants, clashes },
  );
  return {
    market: {
      ...market,
      wants,
      clashes,
      maxSetSize: Math.min(goodCount, market.maxBids, Math.max(...wants)),
      valueBound: Math.max(valueBound, market.valueBound),
    },
    drawValue,
  };
}
