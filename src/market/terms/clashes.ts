// Lists of goods of which nobody may hold two.
import { clashAmong, listsWith } from '../demand/clashes.js';
import { quoted } from '../validation/errors.js';
import type { Goods } from '../model/bids.js';
import type { Terms } from '../model/terms.js';
import { defineTerm, picked, renumbered } from './term.js';

function withLists(lists: readonly Goods[]): Terms {
  const binding = lists.filter((goods) => goods.length > 1);
  return { clashes: binding.length > 0 ? binding : undefined };
}

export const clashes = defineTerm({
  name: 'clashes',
  fields: ['clashes'],
  keys: ({ list, name }) => ({
    file: {
      clashes: list(list(name).min(2, { error: 'must name at least two goods' }))
        .optional()
        .describe('Lists of goods of which nobody may hold two.'),
    },
  }),
  read: ({ file: { clashes: lists = [] } }, reader) =>
    withLists(lists.map((names, at) => reader.goods.setOf(names, ['clashes', at]))),
  write: (terms, { goodNames }) => ({
    file: { clashes: terms.clashes!.map((goods) => picked(goodNames, goods)) },
  }),
  lines: (terms, words) =>
    terms.clashes!.map((goods) => `Nobody may hold two of ${words.goods(goods)}.`),
  ofGoods: (terms, kept) => withLists(terms.clashes!.map((goods) => renumbered(goods, kept))),
  *simpler({ clashes: lists = [] }) {
    yield withLists([]);
    for (const [at, goods] of lists.entries()) {
      yield withLists(lists.toSpliced(at, 1));
      for (const gone of goods.keys()) yield withLists(lists.with(at, goods.toSpliced(gone, 1)));
    }
  },
  burdens: (terms) => ({ demand: terms.clashes!.flat().length }),
  rows: (market, columns) =>
    market.bids.flatMap((_, bidder) => {
      const rows = new Map<number, number[]>();
      for (const { column, good } of columns.of(bidder)) {
        for (const list of good === undefined ? [] : listsWith(good, market.clashes!)) {
          if (!rows.get(list)?.push(column)) rows.set(list, [column]);
        }
      }
      return [...rows.values()].flatMap((hers) =>
        hers.length > 1 ? { columns: hers, upper: 1 } : [],
      );
    }),
  breaches: (auction, awards) =>
    awards.flatMap((award, bidder) => {
      const pair = award && clashAmong(award.goods, auction.clashes);
      if (!pair) return [];
      const [one, other] = picked(auction.goodNames, pair).map(quoted);
      const text = `gave ${quoted(auction.bidderNames[bidder]!)} both ${one} and ${other}, which clash`;
      return { bidder, text };
    }),
});
