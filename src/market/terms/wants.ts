// How many goods each bidder may win. A scenario keeps it on her `Bidder`, since it is part of what
// her bids mean. The solver's one row for each bidder reads it.
import { quoted } from '../validation/errors.js';
import { range, sum } from '../model/bids.js';
import { defineTerm, picked } from './term.js';

export const wants = defineTerm({
  name: 'wants',
  fields: ['wants'],
  keys: ({ whole }) => ({
    bidder: {
      wants: whole(1)
        .optional()
        .describe('How many single goods she may win; their values add up.'),
    },
  }),
  ofBidders: (terms, kept) => ({ wants: picked(terms.wants!, kept) }),
  withAliases: ({ wants: most }, owners) =>
    most ? { wants: [...most, ...picked(most, owners)] } : {},
  *simpler({ wants: most = [] }) {
    yield { wants: most.map((count) => Math.max(1, count - 1)) };
    for (const [bidder, count] of most.entries()) {
      for (const fewer of range(count - 1)) yield { wants: most.with(bidder, fewer + 1) };
    }
  },
  burdens: (terms) => ({ demand: sum(terms.wants!) }),
  breaches: ({ wants: most = [], bidderNames }, awards) =>
    awards.flatMap((award, bidder) => {
      if (!award || award.goods.length <= most[bidder]!) return [];
      const text = `gave ${quoted(bidderNames[bidder]!)} ${award.goods.length} goods, but she wants at most ${most[bidder]}`;
      return { bidder, text };
    }),
});
