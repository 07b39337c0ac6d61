// A bidder lists single goods in order, and the market's scores value them by position.
import { bestFirst, sameBids, type Bids } from '../market/model/bids.js';
import { wellFormed, type DeclarationSpace } from '../market/model/declarations.js';
import { demoted, goodsBeyond, promoted, scaled } from '../market/model/edits.js';
import { countRankings, rankableGoods, rankingAt } from './enumeration.js';
import { freeBids } from './free-bids.js';
import { drawRankings } from './generation/rankings.js';
import type { MarketKind } from './kind.js';
import { RANKING_EDITS } from './lies/edits.js';
import { likelyRankings } from './lies/likely.js';

function legalise(draft: Bids, space: DeclarationSpace): Bids {
  const listed = wellFormed(
    draft.filter(({ goods }) => goods.length === 1),
    space,
  );
  return bestFirst(listed.map(({ goods }, place) => ({ goods, value: space.scores![place]! })));
}

function pad(type: Bids, extra: number, { goodCount }: DeclarationSpace): Bids {
  if (type.length === 0) return type;
  const unwanted = goodsBeyond(
    type.flatMap(({ goods }) => goods),
    extra,
    goodCount,
  );
  return [...type, ...unwanted.map((good) => ({ goods: [good], value: type.at(-1)!.value / 2 }))];
}

export const rankings: MarketKind = {
  ...freeBids,
  name: 'rankings',
  recognises: ({ scores }) => scores !== undefined,
  chooses: { values: false, sets: true, bundles: false },
  legalise,
  objectionTo: (bids, space) =>
    sameBids(legalise(bids, space), bids)
      ? undefined
      : `a ranking lists single goods, valued ${space.scores!.join(', ')} by position`,
  lies: {
    ...freeBids.lies,
    // With no values to scale, she moves her second choice to the top, or her first to the end.
    overbid: (type, factor) => (type.length > 1 ? promoted(type, 1) : scaled(type, factor)),
    underbid: (type, factor) => (type.length > 1 ? demoted(type, 0) : scaled(type, factor)),
    pad,
    likely: likelyRankings,
    edits: RANKING_EDITS,
    decoySet(_near, { space }, random) {
      // This draw is unused, but without it a stored scenario's searching agent would draw differently.
      random.next();
      return [random.below(space.goodCount)];
    },
  },
  drawMarket: drawRankings,
  marketWith: (bids, blank, values) => ({
    ...blank,
    bids,
    maxSetSize: 1,
    scores: values.toSorted((a, b) => b - a),
  }),
  declarations(space) {
    const goods = rankableGoods(space);
    return {
      size: countRankings(goods.length, space.maxBids),
      at: (index) => legalise(rankingAt(index, goods, space.maxBids)!, space),
    };
  },
  *simplerMarkets(deviation) {
    for (const simpler of freeBids.simplerMarkets(deviation)) {
      if (simpler.market.scores!.every((score, at, all) => score < (all[at - 1] ?? Infinity)))
        yield simpler;
    }
  },
};
