// The goods that are a bidder's before any rule runs.
import { quoted } from '../validation/errors.js';
import { defineTerm, picked, renumbered } from './term.js';

export const fixed = defineTerm({
  name: 'fixed places',
  fields: ['fixed'],
  keys: ({ either, list, name }) => ({
    bidder: {
      fixed: either([name, list(name)], 'a good, or a list of goods')
        .optional()
        .describe('Hers before any rule runs.'),
    },
  }),
  read({ bidders }, reader) {
    const places = bidders.map((each, at) =>
      reader.goods.setOf([each.fixed ?? []].flat(), ['bidders', at, 'fixed']),
    );
    return places.some(({ length }) => length > 0) ? { fixed: places } : {};
  },
  write: (terms, { goodNames }) => ({
    bidders: terms.fixed!.map((goods) => {
      const names = picked(goodNames, goods);
      return names.length > 0 ? { fixed: names.length > 1 ? names : names[0] } : {};
    }),
  }),
  lines: (terms, words) =>
    terms.fixed!.flatMap((goods, at) =>
      goods.length > 0 ? `${words.bidderNames[at]} is fixed in ${words.goods(goods)}.` : [],
    ),
  ofBidders: (terms, kept) => ({ fixed: picked(terms.fixed!, kept) }),
  ofGoods: (terms, kept) => ({ fixed: terms.fixed!.map((goods) => renumbered(goods, kept)) }),
  withAliases: ({ fixed: places }, owners) =>
    places ? { fixed: [...places, ...owners.map(() => [])] } : {},
  breaches: (auction, awards) =>
    auction.fixed!.flatMap((goods, bidder) =>
      goods
        .filter((good) => !awards[bidder]?.goods.includes(good))
        .map((good) => ({
          bidder,
          good,
          text: `did not give ${quoted(auction.bidderNames[bidder]!)} her fixed place in ${quoted(auction.goodNames[good]!)}`,
        })),
    ),
});

/** All that a rule learns of fixed places, where somebody has one and may still win more. */
export const served = defineTerm({
  name: 'fixed places',
  fields: ['served'],
  keys: () => ({}),
  ofBidders: (terms, kept) => ({ served: picked(terms.served!, kept) }),
});
