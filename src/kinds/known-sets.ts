// Any kind of market, with each bidder's sets made public.
import { sameBundle, sameGoods, worth, type Bid, type Goods } from '../market/model/bids.js';
import { distinctBundles, type Bundle } from '../market/model/bundles.js';
import { knownBundlesOf, publicSets, type DeclarationSpace } from '../market/model/declarations.js';
import type { MarketKind } from './kind.js';
import { VALUE_EDITS } from './lies/edits.js';

function isPublic(bid: Bid, { knownSets, knownUnits }: DeclarationSpace): boolean {
  return knownSets!.some((goods, at) =>
    knownUnits ? sameBundle({ goods, units: knownUnits[at] }, bid) : sameGoods(goods, bid.goods),
  );
}

function distinct(sets: readonly Bundle[]): Bundle[] {
  return distinctBundles(sets).filter(({ goods }) => goods.length > 0);
}

export function withKnownSets(kind: MarketKind): MarketKind {
  return {
    ...kind,
    chooses: { ...kind.chooses, sets: false, units: false },
    legalise: (draft, space) =>
      kind.legalise(
        draft.filter((bid) => isPublic(bid, space)),
        space,
      ),
    objectionTo: (bids, space) =>
      bids.every((bid) => isPublic(bid, space))
        ? kind.objectionTo(bids, space)
        : 'with knowledge "known" a bidder may change only the values of her own sets',
    // A public set that she leaves out must be worth nothing to her.
    isType: (bids, market, bidder) =>
      kind.isType(bids, market, bidder) &&
      market.knownSets![bidder]!.filter(
        (goods, at) => worth(bids, goods, market.knownUnits?.[bidder]![at]) > 0,
      ).length === bids.length,
    lies: {
      ...kind.lies,
      pad: (type) => type,
      edits: kind.chooses.values ? VALUE_EDITS : kind.lies.edits,
      decoySet: (_near, { space }, random) =>
        random.pick<Goods | undefined>(space.knownSets!) ?? [],
    },
    drawMarket(draw) {
      const { market, drawValue } = kind.drawMarket(draw);
      const known = market.bids.map((type) => draw.random.shuffled(type));
      return { market: { ...market, ...publicSets(known, market.quantities) }, drawValue };
    },
    marketWith(types, blank, values) {
      const market = kind.marketWith(types, blank, values);
      return { ...market, ...publicSets(types, market.quantities) };
    },
    *simplerMarkets(deviation) {
      for (const { market, ...rest } of kind.simplerMarkets(deviation)) {
        const known = publicSets(knownBundlesOf(market)!.map(distinct), market.quantities);
        yield { ...rest, market: { ...market, ...known } };
      }
    },
  };
}
