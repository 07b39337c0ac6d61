// Changes to a deviation that keep its market, its lies and its public facts in step.
import { goodsFrom, sum, type Bids, type Goods } from '../../market/model/bids.js';
import { valued, type Bundle } from '../../market/model/bundles.js';
import { knownBundlesOf, publicSets } from '../../market/model/declarations.js';
import type { Deviation } from '../../market/model/deviation.js';
import { termsOfBidders, termsOfGoods } from '../../market/terms/registry.js';
import { bidderNamesFor, goodNamesFor, isPlainName } from '../generation/domain.js';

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

/** The bundle on other goods. Each takes the units of the goods that `change` maps to it. */
function moved({ goods: from, units }: Bundle, change: (goods: Goods) => Goods): Bundle {
  const goods = change(from);
  const unitsAt = (to: number): number =>
    sum(units!.filter((_, at) => change([from[at]!]).includes(to))) || 1;
  return units ? { goods, units: goods.map(unitsAt) } : { goods };
}

/** Changes the bundles of bids and public sets: everybody's, or only those of `owner`. */
export function mapBundles(
  suspect: Deviation,
  change: (bundle: Bundle) => Bundle,
  owner?: number,
): Deviation {
  const applies = (bidder: number): boolean => owner === undefined || owner === bidder;
  const { market } = suspect;
  const mapBids = (bids: Bids, bidder: number): Bids =>
    applies(bidder) ? bids.map((bid) => valued(change(bid), bid.value)) : bids;
  const known = knownBundlesOf(market)?.map((sets, bidder) =>
    applies(bidder) ? sets.map(change) : sets,
  );
  return withMarket(mapLists(suspect, mapBids), publicSets(known, market.quantities));
}

/** The same for their goods. A bid on a set that is left empty goes when its list is legalised. */
export function mapSets(
  suspect: Deviation,
  change: (goods: Goods) => Goods,
  owner?: number,
): Deviation {
  return mapBundles(suspect, (bundle) => moved(bundle, change), owner);
}

export function mapValues(suspect: Deviation, change: (value: number) => number): Deviation {
  const mapBids = (bids: Bids): Bids => bids.map((bid) => valued(bid, change(bid.value)));
  return withMarket(mapLists(suspect, mapBids), { scores: suspect.market.scores?.map(change) });
}

/** A name that is not plain may matter to the rule, so it stays with its owner. */
function namesIn(
  order: readonly number[],
  names: readonly string[],
  plainNamesFor: (count: number) => readonly string[],
): readonly string[] {
  const plain = plainNamesFor(order.length);
  if (names === plainNamesFor(names.length)) return plain;
  return order.map((from, at) =>
    isPlainName(names[from]!) || order.indexOf(from) < at ? plain[at]! : names[from]!,
  );
}

/** Only the bidders in `order`, which must hold every member. */
export function withBidders(suspect: Deviation, order: readonly number[]): Deviation {
  const { bids, quantities } = suspect.market;
  const known = knownBundlesOf(suspect.market);
  const members = suspect.members.map(({ bidder, lie }) => ({
    bidder: order.indexOf(bidder),
    lie,
  }));
  return withMarket(
    { ...suspect, members },
    {
      bids: order.map((bidder) => bids[bidder]!),
      ...publicSets(known && order.map((bidder) => known[bidder]!), quantities),
      bidderNames: namesIn(order, suspect.market.bidderNames, bidderNamesFor),
      ...termsOfBidders(suspect.market, order),
    },
  );
}

/** Only the goods in `order`. A set that loses some becomes what `replace` makes of the rest. */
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
    goodNames: namesIn(order, suspect.market.goodNames, goodNamesFor),
    ...termsOfGoods(suspect.market, order),
  });
}
