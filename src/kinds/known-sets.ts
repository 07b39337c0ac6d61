// Any kind of market, with each bidder's sets made public.
import { sameGoods, worth, type Bid, type Bids, type Goods } from '../market/model/bids.js';
import type { DeclarationSpace } from '../market/model/declarations.js';
import type { MarketKind } from './kind.js';
import { VALUE_EDITS } from './lies/edits.js';

function isPublic({ goods }: Bid, { knownSets }: DeclarationSpace): boolean {
  return knownSets!.some((known) => sameGoods(known, goods));
}

function setsOf(type: Bids): Goods[] {
  return type.map(({ goods }) => goods);
}

function distinct(sets: readonly Goods[]): Goods[] {
  return [...new Map(sets.map((goods) => [goods.join(), goods])).values()].filter(
    (goods) => goods.length > 0,
  );
}

export function withKnownSets(kind: MarketKind): MarketKind {
  return {
    ...kind,
    chooses: { ...kind.chooses, sets: false },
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
      market.knownSets![bidder]!.filter((goods) => worth(bids, goods) > 0).length === bids.length,
    lies: {
      ...kind.lies,
      pad: (type) => type,
      edits: kind.chooses.values ? VALUE_EDITS : kind.lies.edits,
      decoySet: (_near, { space }, random) =>
        random.pick<Goods | undefined>(space.knownSets!) ?? [],
    },
    drawMarket(draw) {
      const { market, drawValue } = kind.drawMarket(draw);
      const knownSets = market.bids.map((type) => draw.random.shuffled(setsOf(type)));
      return { market: { ...market, knownSets }, drawValue };
    },
    marketWith: (types, blank, values) => ({
      ...kind.marketWith(types, blank, values),
      knownSets: types.map(setsOf),
    }),
    *simplerMarkets(deviation) {
      for (const { market, ...rest } of kind.simplerMarkets(deviation)) {
        yield { ...rest, market: { ...market, knownSets: market.knownSets!.map(distinct) } };
      }
    },
  };
}
