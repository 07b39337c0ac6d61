// Bidders may be given goods that they did not list, and nobody stays unplaced beside a spare place.
import { range } from '../model/bids.js';
import { Stock } from '../model/stock.js';
import { hasMinimums } from '../model/terms.js';
import { quoted } from '../validation/errors.js';
import { defineTerm } from './term.js';

export const fill = defineTerm({
  name: 'filling',
  fields: ['fill'],
  keys: ({ yesOrNo }) => ({
    file: {
      fill: yesOrNo.optional().describe('May a bidder be given a good that she did not list?'),
    },
  }),
  read: ({ file }) => ({ fill: file.fill || undefined }),
  write: () => ({ file: { fill: true } }),
  lines: () => ['The unplaced are given spare places.'],
  // Filling adds no welfare, so the solver needs it only to reach minimums. Those who may take any
  // one good form a pool, which saves a column for each of them at each good. If `isLoose`, all do.
  rows(market, columns) {
    if (!hasMinimums(market)) return [];
    const goods = range(market.supply.length);
    const pooled = market.bids.flatMap((bids, bidder) => {
      const barred = market.barred?.[bidder] ?? [];
      const upper = market.wants?.[bidder] ?? 1;
      if (columns.isLoose ? barred.length < goods.length : barred.length === 0 && upper === 1)
        return columns.add({ bidder, upper });
      const settled = new Set([...barred, ...bids.map((bid) => bid.goods[0]!)]);
      for (const good of goods) if (!settled.has(good)) columns.add({ bidder, good });
      return [];
    });
    const drawn = goods.map((good) => columns.add({ good, upper: pooled.length }));
    const weights = [...pooled.map(() => 1), ...drawn.map(() => -1)];
    return [{ columns: [...pooled, ...drawn], weights, lower: 0, upper: 0 }];
  },
  breaches(auction, awards, sold) {
    const stock = Stock.after(auction, awards);
    const wouldRun = (good: number): boolean =>
      sold[good]! > 0 || (auction.minimums?.[good] ?? 0) <= 1;
    const spare = range(sold.length).filter((good) => stock.left(good) > 0 && wouldRun(good));
    return awards.flatMap((award, bidder) => {
      const good = award
        ? undefined
        : spare.find((each) => !auction.barred?.[bidder]!.includes(each));
      if (good === undefined) return [];
      const text = `left ${quoted(auction.bidderNames[bidder]!)} unplaced beside a spare place in ${quoted(auction.goodNames[good]!)}`;
      return { bidder, good, text };
    });
  },
});
