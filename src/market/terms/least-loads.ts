// The fewest goods that a bidder must be given, as a reviewer must take her share of papers.
import { quoted } from '../validation/errors.js';
import { defineTerm, picked } from './term.js';

export const leastLoads = defineTerm({
  name: 'least loads',
  fields: ['wantsAtLeast'],
  keys: ({ whole }) => ({
    bidder: {
      wantsAtLeast: whole(0).optional().describe('She must be given at least so many goods.'),
    },
  }),
  read: ({ bidders }) =>
    bidders.some(({ wantsAtLeast }) => wantsAtLeast)
      ? { wantsAtLeast: bidders.map(({ wantsAtLeast }) => wantsAtLeast ?? 0) }
      : {},
  write: (terms) => ({
    bidders: terms.wantsAtLeast!.map((least) => (least > 0 ? { wantsAtLeast: least } : {})),
  }),
  lines: (terms, words) =>
    terms.wantsAtLeast!.flatMap((least, at) =>
      least > 0 ? `${words.bidderNames[at]} must have ${words.counted(least, 'good')}.` : [],
    ),
  ofBidders: (terms, kept) => ({ wantsAtLeast: picked(terms.wantsAtLeast!, kept) }),
  withAliases: ({ wantsAtLeast }, owners) =>
    wantsAtLeast ? { wantsAtLeast: [...wantsAtLeast, ...owners.map(() => 0)] } : {},
  rows: (market, columns) =>
    market.wantsAtLeast!.flatMap((lower, bidder) =>
      lower > 0 ? { columns: columns.of(bidder).map(({ column }) => column), lower } : [],
    ),
  breaches: (auction, awards) =>
    auction.wantsAtLeast!.flatMap((least, bidder) => {
      const load = awards[bidder]?.goods.length ?? 0;
      if (load >= least) return [];
      return {
        bidder,
        text: `gave ${quoted(auction.bidderNames[bidder]!)} ${load}, below her least load of ${least}`,
      };
    }),
});
