// The paper's market: a bidder declares any sets at any values, and wins one of them or nothing.
import type { Random } from '../market/chance/random.js';
import { worth, type Bids, type Goods } from '../market/model/bids.js';
import { bundleSize } from '../market/model/bundles.js';
import { wellFormed, type DeclarationSpace } from '../market/model/declarations.js';
import { goodsBeyond, scaled, withGood } from '../market/model/edits.js';
import { BestSubset } from '../market/model/valuation.js';
import { bidGrid } from './enumeration.js';
import { drawBids } from './generation/markets.js';
import type { MarketKind } from './kind.js';
import { rivalFor } from './lies/aim.js';
import type { LiarView } from './lies/catalogue.js';
import { SET_EDITS, withMoreGoods } from './lies/edits.js';
import { likelyBids } from './lies/likely.js';
import { pursue, typeWanting } from './lies/pursuit.js';
import { simplerLies, simplerMarkets } from './shrinking/candidates.js';

function pad(type: Bids, extra: number, { goodCount }: DeclarationSpace): Bids {
  return type.map(({ goods, value }) => ({
    goods: goodsBeyond(goods, extra, goodCount).reduce(withGood, goods),
    value,
  }));
}

function decoySet(near: Goods, view: LiarView, random: Random): Goods {
  const { goodCount } = view.space;
  const roll = random.next();
  if (roll < 0.35) return [random.below(goodCount)];
  if (roll < 0.6) return withMoreGoods(near, view, random);
  if (roll < 0.85) return rivalFor(near, view, random)?.goods ?? [random.below(goodCount)];
  return random.subset(goodCount, random.between(1, Math.min(goodCount, 12)));
}

export const freeBids: MarketKind = {
  name: 'auction',
  slowness: 1,
  recognises: () => true,
  chooses: { values: true, sets: true, bundles: true },
  valuation: (type) => new BestSubset(type),
  legalise: wellFormed,
  objectionTo: () => undefined,
  isType: (bids, { maxSetSize, valueBound }) =>
    bids.every(
      (bid) =>
        bundleSize(bid) <= maxSetSize &&
        bid.value < valueBound &&
        worth(bids, bid.goods, bid.units) <= bid.value,
    ),
  lies: {
    overbid: scaled,
    underbid: scaled,
    pad,
    likely: likelyBids,
    edits: SET_EDITS,
    decoySet,
    pursue,
    typeWanting,
  },
  drawMarket: drawBids,
  marketWith: (bids, blank) => ({ ...blank, bids }),
  declarations: bidGrid,
  simplerMarkets,
  simplerLies,
};
