// The fewest bidders that a good may run with. One that may close has that many, or nobody.
import { quoted } from '../validation/errors.js';
import { defineTerm, picked, type SolverRow } from './term.js';

export const minimums = defineTerm({
  name: 'minimums',
  fields: ['minimums', 'mayClose'],
  keys: ({ whole, yesOrNo }) => ({
    good: {
      min: whole(0).optional().describe('It needs at least so many bidders.'),
      mayClose: yesOrNo.optional().describe('It may have nobody, in place of its minimum.'),
    },
  }),
  read: ({ goods }) =>
    goods.some(({ min }) => min)
      ? {
          minimums: goods.map(({ min }) => min ?? 0),
          mayClose: goods.some(({ mayClose }) => mayClose)
            ? goods.map(({ mayClose }) => mayClose ?? false)
            : undefined,
        }
      : {},
  write: (terms) => ({
    goods: terms.minimums!.map((min, good) => ({
      ...(min > 0 && { min }),
      ...(terms.mayClose?.[good] && { mayClose: true }),
    })),
  }),
  lines: (terms, { goodNames }) =>
    terms.minimums!.flatMap((min, good) =>
      min > 0
        ? `${goodNames[good]} needs ${min}${terms.mayClose?.[good] ? ', or closes' : ''}.`
        : [],
    ),
  ofGoods: (terms, kept) => ({
    minimums: picked(terms.minimums!, kept),
    mayClose: terms.mayClose && picked(terms.mayClose, kept),
  }),
  rows: (market, columns) =>
    market.minimums!.flatMap((min, good): SolverRow[] => {
      if (min === 0) return [];
      const sold = columns.over([good]);
      if (!market.mayClose?.[good]) return [{ ...sold, lower: min }];
      const isOpen = columns.add({});
      const less = (bound: number): SolverRow => ({
        columns: [...sold.columns, isOpen],
        weights: [...sold.weights, -bound],
      });
      // A tight bound keeps the solver's tolerance from letting anybody into a closed good.
      const most = Math.min(market.supply[good]!, market.bids.length);
      return [
        { ...less(min), lower: 0 },
        { ...less(most), upper: 0 },
      ];
    }),
  breaches: (auction, _awards, sold) =>
    auction.minimums!.flatMap((min, good) => {
      if (sold[good]! >= min || (sold[good] === 0 && auction.mayClose?.[good])) return [];
      return {
        good,
        text: `left ${quoted(auction.goodNames[good]!)} with ${sold[good]}, below its minimum of ${min}`,
      };
    }),
});
