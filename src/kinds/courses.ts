// Bidders with `wants`: they value or rank single goods, and may win several, whose values add up.
import { Additive } from '../market/demand/additive.js';
import { bestSet } from '../market/demand/best-set.js';
import { impliedFacts, largestSet } from '../market/demand/wants.js';
import { powerOfTwoAbove } from '../market/model/auction.js';
import { goodsFrom, range, type Bids } from '../market/model/bids.js';
import { bundleSize } from '../market/model/bundles.js';
import { wellFormed } from '../market/model/declarations.js';
import { NO_VERIFIER } from '../market/scenario/scenario.js';
import { simplerTerms } from '../market/terms/registry.js';
import { freeBids } from './free-bids.js';
import type { DrawnMarket, MarketDraw } from './generation/domain.js';
import type { MarketKind } from './kind.js';
import { RANKING_EDITS, VALUE_EDITS } from './lies/edits.js';
import { likelySingles } from './lies/likely.js';
import { typeWantingAll } from './lies/pursuit.js';
import { rankings } from './rankings.js';

function singlesIn(bids: Bids): Bids {
  return bids.filter((bid) => bundleSize(bid) === 1);
}

/** Any values on single goods. Values come from free bids, and the choice of goods from rankings. */
const valuedSingles: MarketKind = {
  ...freeBids,
  chooses: { values: true, sets: true, bundles: false },
  legalise: (draft, space) => wellFormed(singlesIn(draft), space),
  objectionTo: (bids) =>
    singlesIn(bids).length < bids.length ? 'a bidder with "wants" values single goods' : undefined,
  lies: {
    ...freeBids.lies,
    pad: (...args) => rankings.lies.pad(...args),
    likely: likelySingles,
    edits: [...VALUE_EDITS, ...RANKING_EDITS],
    decoySet: (...args) => rankings.lies.decoySet(...args),
  },
  drawMarket: (draw) => freeBids.drawMarket({ ...draw, domain: { ...draw.domain, maxSetSize: 1 } }),
  declarations: (space, values) =>
    freeBids.declarations(
      { ...space, knownSets: space.knownSets ?? range(space.goodCount).map((good) => [good]) },
      values,
    ),
};

/** Gives a market of single goods its `wants` and, now and then, clashes. */
function withDrawnWants(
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

function withWants(kind: MarketKind): MarketKind {
  return {
    ...kind,
    name: 'courses',
    // Nobody can inspect a preference.
    rules: { verifier: NO_VERIFIER },
    slowness: 6,
    recognises: (market) => market.wants !== undefined && kind.recognises(market),
    usualDomain: (isGrid) =>
      isGrid
        ? { goods: [1, 3], maxBids: 3, maxSetSize: 2 }
        : { bidders: [1, 8], goods: [1, 8], maxSetSize: 4 },
    valuation: (type, { wants, clashes }) => new Additive(type, { wants: wants!, clashes }),
    isType(bids, { wants, clashes, valueBound, maxSetSize }, bidder) {
      const query = { wants: wants![bidder]!, clashes };
      return (
        (bestSet(bids, query)?.value ?? 0) < valueBound && largestSet(bids, query) <= maxSetSize
      );
    },
    lies: { ...kind.lies, typeWanting: typeWantingAll },
    drawMarket: (draw) => withDrawnWants(kind.drawMarket(draw), draw),
    // In a grid everybody wants d goods, and nothing clashes.
    marketWith: (types, blank, values) => ({
      ...kind.marketWith(types, blank, values),
      wants: blank.bidderNames.map(() => blank.maxSetSize),
      maxSetSize: blank.maxSetSize,
      valueBound: powerOfTwoAbove(blank.maxSetSize * Math.max(...values)),
    }),
    *simplerMarkets(deviation) {
      yield* kind.simplerMarkets(deviation);
      for (const terms of simplerTerms(deviation.market)) {
        yield { ...deviation, market: { ...deviation.market, ...terms } };
      }
    },
  };
}

export const courses = withWants(valuedSingles);
export const rankedCourses = withWants(rankings);
