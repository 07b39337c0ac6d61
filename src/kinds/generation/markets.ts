import type { Random } from '../../market/chance/random.js';
import { monotone, range, type Bid, type Bids, type Goods } from '../../market/model/bids.js';
import { wellFormed } from '../../market/model/declarations.js';
import { withGood, withoutGood } from '../../market/model/edits.js';
import type { DrawnMarket, MarketDraw } from './domain.js';
import { drawSize, drawSupply, marketOfDraw } from './sizes.js';
import { valueSource } from './values.js';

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

const SAME_FOR_ANY_SIZE = (): number => 1;
const GROWTHS = [(size: number) => size, (size: number) => size, Math.sqrt];

export function drawBids({ domain, reach, mayRepeat, random }: MarketDraw): DrawnMarket {
  const bidderCount = drawSize(domain.bidders, reach, random);
  const goodCount = drawSize(domain.goods, reach, random);
  const hasFullLists = random.chance(0.2 * reach);
  const maxBids = hasFullLists ? domain.maxBids : drawSize([1, domain.maxBids], 1, random);
  const largest = Math.min(goodCount, domain.maxSetSize);
  const maxSetSize = random.chance(0.55)
    ? largest
    : random.between(1, random.chance(0.5) ? largest : Math.min(3, largest));
  const drawValue = valueSource(domain.values, !mayRepeat && bidderCount <= 3, random);
  const growth = !domain.values && random.chance(0.3) ? random.pick(GROWTHS) : SAME_FOR_ANY_SIZE;

  const sets: Goods[] = [];
  const bids = range(bidderCount).map((): Bids => {
    const draft: Bid[] = [];
    let left = hasFullLists ? maxBids : random.chance(0.02) ? 0 : random.between(1, maxBids);
    for (; left > 0; left--) {
      const goods = drawSet(sets, goodCount, maxSetSize, random);
      sets.push(goods);
      draft.push({ goods, value: drawValue() * growth(goods.length) });
    }
    return wellFormed(monotone(draft), { goodCount, maxBids });
  });
  const supply = drawSupply(goodCount, domain.supply, random);
  return { market: marketOfDraw({ supply, bids, maxSetSize, maxBids }, random), drawValue };
}
