// The goods that a bidder may never have. Her bids on them are gone before any rule runs.
import { quoted } from '../validation/errors.js';
import { defineTerm, picked, renumbered } from './term.js';

export const barred = defineTerm({
  name: 'bars',
  fields: ['barred'],
  keys: ({ list, name }) => ({
    bidder: {
      barred: list(name).optional().describe('Goods that are never hers, whatever she declares.'),
    },
  }),
  read: ({ bidders }, reader) =>
    bidders.some((each) => each.barred?.length)
      ? {
          barred: bidders.map((each, at) =>
            reader.goods.setOf(each.barred ?? [], ['bidders', at, 'barred']),
          ),
        }
      : {},
  write: (terms, { goodNames }) => ({
    bidders: terms.barred!.map((goods) =>
      goods.length > 0 ? { barred: picked(goodNames, goods) } : {},
    ),
  }),
  lines: (terms, words) =>
    terms.barred!.flatMap((goods, at) =>
      goods.length > 0 ? `${words.bidderNames[at]} is barred from ${words.goods(goods)}.` : [],
    ),
  ofBidders: (terms, kept) => ({ barred: picked(terms.barred!, kept) }),
  ofGoods: (terms, kept) => ({ barred: terms.barred!.map((goods) => renumbered(goods, kept)) }),
  withAliases: ({ barred: bars }, owners) =>
    bars ? { barred: [...bars, ...owners.map((owner) => bars[owner] ?? [])] } : {},
  breaches: (auction, awards) =>
    awards.flatMap((award, bidder) =>
      (award?.goods ?? [])
        .filter((good) => auction.barred![bidder]!.includes(good))
        .map((good) => ({
          bidder,
          good,
          text: `gave ${quoted(auction.bidderNames[bidder]!)} ${quoted(auction.goodNames[good]!)}, from which she is barred`,
        })),
    ),
});
