// Simpler versions of a deviation. They need not be valid or convicting: the shrinker checks both.
import { factsOf } from '../../market/model/auction.js';
import { goodsFrom, range, sameGoods, type Bids, type Goods } from '../../market/model/bids.js';
import type { Deviation } from '../../market/model/deviation.js';
import { regrouped, revalued, without, withoutGood } from '../../market/model/edits.js';
import { bidderNamesFor, goodNamesFor } from '../generation/domain.js';
import { termsOfBidders, termsOfGoods } from './priorities.js';
import { rounderThan } from './simplicity.js';

function withMarket(suspect: Deviation, changes: Partial<Deviation['market']>): Deviation {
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
function mapSets(suspect: Deviation, change: (goods: Goods) => Goods, owner?: number): Deviation {
  const applies = (bidder: number): boolean => owner === undefined || owner === bidder;
  const mapBids = (bids: Bids, bidder: number): Bids =>
    applies(bidder) ? bids.map(({ goods, value }) => ({ goods: change(goods), value })) : bids;
  return withMarket(mapLists(suspect, mapBids), {
    knownSets: suspect.market.knownSets?.map((sets, bidder) =>
      applies(bidder) ? sets.map(change) : sets,
    ),
  });
}

function mapValues(suspect: Deviation, change: (value: number) => number): Deviation {
  const mapBids = (bids: Bids): Bids =>
    bids.map(({ goods, value }) => ({ goods, value: change(value) }));
  return withMarket(mapLists(suspect, mapBids), { scores: suspect.market.scores?.map(change) });
}

function withoutBidder(suspect: Deviation, rival: number): Deviation {
  const { bids, knownSets } = suspect.market;
  const members = suspect.members.map(({ bidder, lie }) => ({
    bidder: bidder - Number(rival < bidder),
    lie,
  }));
  return withMarket(
    { ...suspect, members },
    {
      bids: bids.toSpliced(rival, 1),
      knownSets: knownSets?.toSpliced(rival, 1),
      bidderNames: bidderNamesFor(bids.length - 1),
      ...termsOfBidders(suspect.market, range(bids.length).toSpliced(rival, 1)),
    },
  );
}

/** `replace` says what becomes of a set that holds the good. */
function withoutGoodAt(
  suspect: Deviation,
  gone: number,
  replace: (goods: Goods) => Goods,
): Deviation {
  const renumbered = mapSets(suspect, (goods) =>
    goodsFrom(
      (goods.includes(gone) ? replace(goods) : goods).map((good) =>
        good > gone ? good - 1 : good,
      ),
    ),
  );
  const supply = suspect.market.supply.toSpliced(gone, 1);
  const terms = termsOfGoods(suspect.market, range(supply.length + 1).toSpliced(gone, 1));
  return withMarket(renumbered, { supply, goodNames: goodNamesFor(supply.length), ...terms });
}

function* fewerBiddersAndGoods(suspect: Deviation): Generator<Deviation> {
  const { bids, supply } = suspect.market;
  const lessSupply = supply.map((units) => Math.max(1, units - 1));
  for (const rival of range(bids.length).reverse()) {
    if (suspect.members.some(({ bidder }) => bidder === rival)) continue;
    yield withoutBidder(suspect, rival);
    yield withMarket(withoutBidder(suspect, rival), { supply: lessSupply });
  }
  for (const gone of range(supply.length).reverse()) {
    yield withoutGoodAt(suspect, gone, (goods) => withoutGood(goods, gone));
    yield withoutGoodAt(suspect, gone, () => []);
    for (const heir of range(Math.min(supply.length, 12))) {
      if (heir !== gone)
        yield withoutGoodAt(suspect, gone, (goods) => [...withoutGood(goods, gone), heir]);
    }
  }
  yield withMarket(suspect, { supply: lessSupply });
  for (const good of supply.keys())
    yield withMarket(suspect, { supply: supply.with(good, lessSupply[good]!) });
}

function* fewerBids(suspect: Deviation): Generator<Deviation> {
  const { bids } = suspect.market;
  for (const [owner, type] of bids.entries()) {
    for (const set of suspect.market.knownSets?.[owner] ?? type.map(({ goods }) => goods)) {
      for (const smaller of [[], ...set.map((good) => withoutGood(set, good))]) {
        yield mapSets(suspect, (goods) => (sameGoods(goods, set) ? smaller : goods), owner);
      }
    }
    for (const index of type.keys())
      yield withMarket(suspect, { bids: bids.with(owner, without(type, index)) });
  }
}

function* rounderValues(suspect: Deviation): Generator<Deviation> {
  const { bids, scores = [] } = suspect.market;
  const lists = [...bids, ...suspect.members.map(({ lie }) => lie)];
  const all = [...lists.flat().map(({ value }) => value), ...scores];
  const values = [...new Set(all)].sort((a, b) => a - b);
  // The same order on plainer numbers: small ones, ones of the same magnitude, or a near-tie.
  const magnitude = Math.ceil(Math.log10(values[0]!));
  const ladders: ((rank: number) => number)[] = [
    (rank) => rank + 1,
    (rank) => rank + 2,
    (rank) => 2 ** rank,
    (rank) => Number(`${rank + 1}e${magnitude}`),
    ...[2, 3, 4, 6, 8, 10, 13].map(
      (places) => (rank: number) => Number((1 + rank / 10 ** places).toFixed(places)),
    ),
  ];
  for (const ladder of ladders) yield mapValues(suspect, (value) => ladder(values.indexOf(value)));
  for (const unit of [values[0]!, values.at(-1)! / 10, values.at(-1)! / 100, 1]) {
    for (const digits of [1, 2, 3, 6])
      yield mapValues(suspect, (value) => Number((value / unit).toPrecision(digits)));
  }
  for (const value of values) {
    for (const rounder of rounderThan(value)) {
      yield mapValues(suspect, (other) => (other === value ? rounder : other));
    }
  }
  for (const [owner, type] of bids.entries()) {
    for (const [index, { value }] of type.entries()) {
      for (const rounder of rounderThan(value)) {
        yield withMarket(suspect, { bids: bids.with(owner, revalued(type, index, rounder)) });
      }
    }
  }
}

function* simplerBids(lie: Bids, type: Bids): Generator<Bids> {
  for (const [index, bid] of lie.entries()) {
    if (lie.length > 2) yield [bid];
    yield without(lie, index);
  }
  for (const [index, { goods, value }] of lie.entries()) {
    for (const good of goods) yield regrouped(lie, index, withoutGood(goods, good));
    for (const rounder of [...type.map((bid) => bid.value), ...rounderThan(value)])
      yield revalued(lie, index, rounder);
  }
}

/** All that may change in the user's own market: the lies, and the coins. */
export function* simplerLies(suspect: Deviation): Generator<Deviation> {
  const { market, members, draws } = suspect;
  for (const [at, { bidder, lie }] of members.entries()) {
    for (const simpler of simplerBids(lie, market.bids[bidder]!)) {
      yield { ...suspect, members: members.with(at, { bidder, lie: simpler }) };
    }
  }
  for (const [index, [label, draw]] of draws.entries()) {
    const near = [1, 2, 3, 4, 6].map((digits) => Number(draw.toPrecision(digits)));
    for (const rounder of [0.5, 0.1, 0.9, 0.01, 0.99, 1e-4, 0.9999, 1e-9, ...near]) {
      if (rounder < 1) yield { ...suspect, draws: draws.with(index, [label, rounder]) };
    }
  }
}

/** Each comes with the public facts that its types imply, then with those that it had. */
export function* simplerMarkets(suspect: Deviation): Generator<Deviation> {
  function* all(): Generator<Deviation> {
    yield* fewerBiddersAndGoods(suspect);
    yield* fewerBids(suspect);
    yield suspect;
    yield* rounderValues(suspect);
    yield* simplerLies(suspect);
  }
  for (const candidate of all()) {
    const { bids, knownSets = [], scores } = candidate.market;
    const present = (lists: readonly Bids[]): Bids[] =>
      lists.map((list) => list.filter(({ goods }) => goods.length > 0));
    const publicLists = knownSets.map((sets) => sets.map((goods) => ({ goods, value: 0 })));
    const implied = factsOf(present([...bids, ...publicLists]));
    const lies = present(candidate.members.map(({ lie }) => lie));
    const maxBids = Math.max(implied.maxBids, ...lies.map(({ length }) => length));
    yield withMarket(candidate, { ...implied, maxBids, scores: scores?.slice(0, maxBids) });
    yield withMarket(candidate, { valueBound: implied.valueBound });
    yield candidate;
  }
}
