// Bids name how many units of each good they need. A set holds another if it has as many of each.
import { sum } from '../market/model/bids.js';
import { withEveryUnit } from '../market/model/bundles.js';
import { wellFormed } from '../market/model/declarations.js';
import { freeBids } from './free-bids.js';
import { withDrawnUnits } from './generation/quantities.js';
import type { MarketKind } from './kind.js';
import { withUnitLies } from './lies/units.js';
import { fewerUnitsInLies, fewerUnitsInMarket } from './shrinking/units.js';

export const quantities: MarketKind = {
  ...freeBids,
  name: 'quantities',
  slowness: 3,
  recognises: (market) => market.quantities !== undefined,
  chooses: { ...freeBids.chooses, units: true },
  usualDomain: (isGrid) =>
    isGrid ? { goods: [1, 1], supply: [1, 4] } : { goods: [1, 4], supply: [1, 64] },
  legalise: (draft, space) => wellFormed(withEveryUnit(draft), space),
  lies: withUnitLies(freeBids.lies),
  drawMarket: (draw) => withDrawnUnits(freeBids.drawMarket(draw), draw),
  marketWith: (bids, blank) => ({
    ...blank,
    bids,
    quantities: true,
    maxSetSize: sum(blank.supply.slice(0, blank.maxSetSize)),
  }),
  *simplerMarkets(deviation) {
    yield* freeBids.simplerMarkets(deviation);
    yield* fewerUnitsInMarket(deviation);
    yield* fewerUnitsInLies(deviation);
  },
  *simplerLies(deviation) {
    yield* freeBids.simplerLies(deviation);
    yield* fewerUnitsInLies(deviation);
  },
};
