// Places that go first to bidders with a tag, and to anybody if too few of those ask (Hafalir,
// Yenmez and Yildirim).
import type { Bid } from '../model/bids.js';
import { groupIndices, prioritiesInForce } from '../model/priorities.js';
import { Stock } from '../model/stock.js';
import { reserveFor } from '../model/terms.js';
import { goodsIn, holdersOf } from '../placing/open-part.js';
import { quoted } from '../validation/errors.js';
import { defineTerm, picked, type Packing } from './term.js';

/** By good, the holders whose places anybody may contest: all but fixed places and reserved ones. */
export function openHolders(market: Packing, awards: readonly (Bid | null)[]): number[][] {
  const holders = holdersOf(goodsIn(awards), market.supply.length);
  if (!market.fixed && !market.reserves) return holders;
  const priorities = prioritiesInForce(holders.length, market);
  return holders.map((own, good) => {
    const isFixed = (bidder: number): boolean => market.fixed?.[bidder]!.includes(good) ?? false;
    const level = (bidder: number): number =>
      isFixed(bidder) ? -1 : (priorities[good]?.[bidder] ?? 0);
    const reserved = new Set(
      market.reserves?.[good]!.flatMap(({ tag, places }) =>
        own
          .filter((bidder) => market.tags?.[bidder] === tag)
          .sort((a, b) => level(a) - level(b))
          .slice(0, places),
      ),
    );
    return own.filter((bidder) => !isFixed(bidder) && !reserved.has(bidder));
  });
}

export const tags = defineTerm({
  name: 'tags',
  fields: ['tags'],
  keys: ({ name }) => ({
    bidder: { tag: name.optional().describe('Which reserves she may use.') },
  }),
  read: ({ bidders }) =>
    bidders.some(({ tag }) => tag) ? { tags: bidders.map(({ tag }) => tag ?? null) } : {},
  write: (terms) => ({ bidders: terms.tags!.map((tag) => (tag === null ? {} : { tag })) }),
  lines: (terms, { bidderNames }) =>
    terms.tags!.flatMap((tag, at) => (tag ? `${bidderNames[at]} has the tag ${tag}.` : [])),
  ofBidders: (terms, kept) => ({ tags: picked(terms.tags!, kept) }),
  withAliases: (market, owners) =>
    market.tags ? { tags: [...market.tags, ...owners.map(() => null)] } : {},
});

export const reserves = defineTerm({
  name: 'reserves',
  fields: ['reserves'],
  keys: ({ byName, whole }) => ({
    good: {
      reserves: byName(whole(0))
        .optional()
        .describe('By tag, the places that go first to those who have it.'),
    },
  }),
  read({ goods }) {
    const kept = goods.map((good) =>
      Object.entries(good.reserves ?? {}).flatMap(([tag, places]) =>
        places > 0 ? { tag, places } : [],
      ),
    );
    return kept.flat().length > 0 ? { reserves: kept } : {};
  },
  write: (terms) => ({
    goods: terms.reserves!.map((own) =>
      own.length > 0
        ? { reserves: Object.fromEntries(own.map(({ tag, places }) => [tag, places])) }
        : {},
    ),
  }),
  lines: (terms, { goodNames }) =>
    terms.reserves!.flatMap((own, good) =>
      own.map(({ tag, places }) => `${goodNames[good]} reserves ${places} for ${tag}.`),
    ),
  ofGoods: (terms, kept) => ({ reserves: picked(terms.reserves!, kept) }),
  breaches(auction, awards) {
    const { tags: tagOf = [], groups, supply } = auction;
    const [stock, open] = [Stock.after(auction, awards), openHolders(auction, awards)];
    const groupOf = groupIndices(supply.length, groups);
    const holders = holdersOf(goodsIn(awards), supply.length);
    function isOwed(good: number, bidder: number): boolean {
      const places = reserveFor(auction, good, bidder);
      if (places === 0 || auction.barred?.[bidder]!.includes(good)) return false;
      const peers = holders[good]!.filter((other) => tagOf[other] === tagOf[bidder]);
      if (peers.length >= places) return false;
      const shortage = stock.shortage({ goods: [good] });
      const contested = shortage?.reason === 'group-full' ? groups![groupOf[good]!]!.goods : [good];
      return !shortage || contested.some((each) => open[each]!.length > 0);
    }
    return auction.bids.flatMap((bids, bidder) => {
      const has = awards[bidder]?.value ?? 0;
      const good = bids.find(
        ({ goods, value }) => value > has && goods.length === 1 && isOwed(goods[0]!, bidder),
      )?.goods[0];
      if (good === undefined || auction.fixed?.[bidder]!.length) return [];
      const text = `kept ${quoted(auction.bidderNames[bidder]!)} out of ${quoted(auction.goodNames[good]!)}, which has not filled its reserve for ${quoted(tagOf[bidder]!)}`;
      return { bidder, good, text };
    });
  },
});
