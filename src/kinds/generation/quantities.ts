import type { Random } from '../../market/chance/random.js';
import { factsOf } from '../../market/model/auction.js';
import { monotone, sum, type Bid } from '../../market/model/bids.js';
import { bundleSize, valued } from '../../market/model/bundles.js';
import { wellFormed } from '../../market/model/declarations.js';
import { withUnits } from '../lies/units.js';
import type { DrawnMarket, MarketDraw } from './domain.js';

/** Now and then more than there is, which no rule may let count. */
function drawUnits(supply: number, share: number, random: Random): number {
  if (random.chance(0.02)) return supply + 1;
  return random.between(1, Math.max(1, Math.ceil(supply * share)));
}

/** Gives units to a market's bids. Some become other sizes of the bid before, as a job's may be. */
export function withDrawnUnits(
  { market, drawValue }: DrawnMarket,
  { domain, random }: MarketDraw,
): DrawnMarket {
  const { maxBids } = market;
  const [least, most] = domain.supply;
  const top = Math.min(most, least + random.pick([3, 7, 15, most]));
  const supply = market.supply.map(() => random.between(least, top));
  const share = random.pick([0.35, 0.6, 0.6, 1]);
  const growsWithSize = !domain.values && random.chance(0.4);
  const bids = market.bids.map((type) => {
    const draft = type.map(({ goods, value }, at): Bid => {
      const own = { goods: at > 0 && random.chance(0.4) ? type[at - 1]!.goods : goods, value };
      const bid = withUnits(own, (_, good) => drawUnits(supply[good]!, share, random));
      return growsWithSize ? valued(bid, value * bundleSize(bid)) : bid;
    });
    return wellFormed(monotone(draft), { goodCount: supply.length, maxBids });
  });
  const facts = factsOf(bids);
  const roomy = sum(supply.toSorted((a, b) => b - a).slice(0, market.maxSetSize));
  return {
    market: {
      ...market,
      supply,
      bids,
      quantities: true,
      maxSetSize: Math.max(facts.maxSetSize, roomy),
      valueBound: Math.max(facts.valueBound, market.valueBound),
    },
    drawValue,
  };
}
