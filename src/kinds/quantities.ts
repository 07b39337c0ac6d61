// Bids name how many units of each good they need. One set is inside another that has as many.
import { range, sum, type Bundle } from '../market/model/bids.js';
import { withEveryUnit } from '../market/model/bundles.js';
import { wellFormed } from '../market/model/declarations.js';
import { bundleGrid } from './enumeration/bids.js';
import { freeBids } from './free-bids.js';
import { withDrawnUnits } from './generation/quantities.js';
import type { MarketKind } from './kind.js';
import { withUnitLies } from './lies/units.js';
import { fewerUnits } from './shrinking/units.js';

/** The units are the digits of `index + 1`, each counted up to its good's supply. */
function bundleAt(index: number, supply: readonly number[]): Bundle {
  let rest = index + 1;
  const counts = supply.map((most) => {
    const count = rest % (most + 1);
    rest = (rest - count) / (most + 1);
    return count;
  });
  const goods = range(supply.length).filter((good) => counts[good]! > 0);
  return { goods, units: goods.map((good) => counts[good]!) };
}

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
  declarations(space, values) {
    if (space.knownSets) return freeBids.declarations(space, values);
    const supply = space.quantities!;
    const count = supply.reduce((ways, most) => ways * (most + 1), 1) - 1;
    return bundleGrid(count, (index) => bundleAt(index, supply), space, values);
  },
  *simplerMarkets(deviation) {
    yield* freeBids.simplerMarkets(deviation);
    yield* fewerUnits(deviation, true);
  },
  *simplerLies(deviation) {
    yield* freeBids.simplerLies(deviation);
    yield* fewerUnits(deviation, false);
  },
};
