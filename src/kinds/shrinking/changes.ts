// Changes to a deviation that keep its market, its lies and its public facts in step.
import { goodsFrom, type Bids, type Goods } from '../../market/model/bids.js';
import type { Deviation } from '../../market/model/deviation.js';
import { bidderNamesFor, goodNamesFor } from '../generation/domain.js';
import { termsOfBidders, termsOfGoods } from './priorities.js';

export function withMarket(suspect: Deviation, changes: Partial<Deviation['market']>): Deviation {
  return { ...suspect, market: { ...suspect.market, ...changes } };
}

/** Changes every true type and every lie. */
function mapLists(
  { market, members, draws }: Deviation,
  change: (bids: Bids, bidder: number) => Bids,
): Deviation {
  return {
    market: { ...market, bids: market.bids.map(change) },
    members: members.map(({ bidder, lie }) => ({ bidder, lie: change(lie, bidder) })),
    draws,
  };
}

/** Changes sets everywhere, or only those of `owner`. An emptied set disappears. */
export function mapSets(
  suspect: Deviation,
  change: (goods: Goods) => Goods,
  owner?: number,
): Deviation {
  const applies = (bidder: number): boolean => owner === undefined || owner === bidder;
  const mapBids = (bids: Bids, bidder: number): Bids =>
    applies(bidder) ? bids.map(({ goods, value }) => ({ goods: change(goods), value })) : bids;
  return withMarket(mapLists(suspect, mapBids), {
    knownSets: suspect.market.knownSets?.map((sets, bidder) =>
      applies(bidder) ? sets.map(change) : sets,
    ),
  });
}

export function mapValues(suspect: Deviation, change: (value: number) => number): Deviation {
  const mapBids = (bids: Bids): Bids =>
    bids.map(({ goods, value }) => ({ goods, value: change(value) }));
  return withMarket(mapLists(suspect, mapBids), { scores: suspect.market.scores?.map(change) });
}

/** Only the bidders in `order`, which must hold every member. */
export function withBidders(suspect: Deviation, order: readonly number[]): Deviation {
  const { bids, knownSets } = suspect.market;
  const members = suspect.members.map(({ bidder, lie }) => ({
    bidder: order.indexOf(bidder),
    lie,
  }));
  return withMarket(
    { ...suspect, members },
    {
      bids: order.map((bidder) => bids[bidder]!),
      knownSets: knownSets && order.map((bidder) => knownSets[bidder]!),
      bidderNames: bidderNamesFor(order.length),
      ...termsOfBidders(suspect.market, order),
    },
  );
}

/** Only the goods in `order`. `replace` says what becomes of a set that holds another. */
export function withGoods(
  suspect: Deviation,
  order: readonly number[],
  replace: (kept: Goods) => Goods = (kept) => kept,
): Deviation {
  const { supply } = suspect.market;
  const places = supply.map((_, good) => order.indexOf(good));
  const renumbered = mapSets(suspect, (goods) => {
    const kept = goods.filter((good) => places[good]! >= 0);
    return goodsFrom(
      (kept.length < goods.length ? replace(kept) : kept).map((good) => places[good]!),
    );
  });
  return withMarket(renumbered, {
    supply: order.map((good) => supply[good]!),
    goodNames: goodNamesFor(order.length),
    ...termsOfGoods(suspect.market, order),
  });
}
