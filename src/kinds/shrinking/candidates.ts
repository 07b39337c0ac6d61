// Simpler versions of a deviation. The shrinker checks that each is valid, and that its lie still pays.
import { impliedFacts } from '../../market/demand/wants.js';
import { range, sameGoods, type Bids } from '../../market/model/bids.js';
import { valued } from '../../market/model/bundles.js';
import { knownBundlesOf } from '../../market/model/declarations.js';
import type { Deviation } from '../../market/model/deviation.js';
import { regrouped, revalued, without, withoutGood } from '../../market/model/edits.js';
import { bidderNamesFor, goodNamesFor, isPlainName } from '../generation/domain.js';
import { magnitudeOf, powerOfTen } from '../generation/scales.js';
import { mapSets, mapValues, withBidders, withGoods, withMarket } from './changes.js';
import { allBut, blocksOf, repaddings } from './selections.js';
import { rounderThan } from './simplicity.js';

// When a good is dropped, this many others are tried in its place.
const MOST_HEIRS = 12;

function isMember({ members }: Deviation, at: number): boolean {
  return members.some(({ bidder }) => bidder === at);
}

/** Removes whole blocks. That is quicker, and keeps a fault that depends on an index modulo some number. */
function* leaps(suspect: Deviation): Generator<Deviation> {
  const { bids, supply } = suspect.market;
  const rivals = range(bids.length).filter((at) => !isMember(suspect, at));
  // Idle rivals keep the others' indices, and make every later candidate cheaper to build.
  for (const block of rivals.length < 4 ? [] : blocksOf(rivals.length + 1)) {
    const chosen = new Set(block.map((at) => rivals[at]));
    for (const kept of [0, 1]) {
      yield withMarket(suspect, {
        bids: bids.map((type, at) => (chosen.has(at) ? type.slice(0, kept) : type)),
      });
    }
  }
  for (const block of blocksOf(rivals.length + 1)) {
    const gone = block.flatMap((at) => rivals[at] ?? []);
    yield withBidders(suspect, allBut(bids.length, gone));
  }
  for (const block of blocksOf(supply.length)) {
    yield withGoods(suspect, allBut(supply.length, block), () => []);
    yield withGoods(suspect, allBut(supply.length, block));
  }
}

function* fewerBiddersAndGoods(suspect: Deviation): Generator<Deviation> {
  const { bids, supply } = suspect.market;
  const lessSupply = supply.map((units) => Math.max(1, units - 1));
  for (const rival of range(bids.length).reverse()) {
    if (isMember(suspect, rival)) continue;
    const smaller = withBidders(suspect, allBut(bids.length, [rival]));
    yield smaller;
    yield withMarket(smaller, { supply: lessSupply });
    // She may be there only to use up a unit.
    for (const { goods } of bids[rival]!) {
      const left = supply.map((units, good) => (goods.includes(good) ? units - 1 : units));
      if (!left.includes(0)) yield withMarket(smaller, { supply: left });
    }
  }
  for (const gone of range(supply.length).reverse()) {
    const others = allBut(supply.length, [gone]);
    yield withGoods(suspect, others);
    yield withGoods(suspect, others, () => []);
    for (const heir of others.slice(0, MOST_HEIRS))
      yield withGoods(suspect, others, (kept) => [...kept, heir]);
  }
  yield withMarket(suspect, { supply: supply.map(() => 1) });
  yield withMarket(suspect, { supply: lessSupply });
  for (const good of supply.keys()) {
    if (supply[good]! > 1) yield withMarket(suspect, { supply: supply.with(good, 1) });
    for (let cut = supply[good]! >> 1; cut > 0; cut >>= 1)
      yield withMarket(suspect, { supply: supply.with(good, supply[good]! - cut) });
  }
}

function* lessPadding(suspect: Deviation): Generator<Deviation> {
  const { bids, supply } = suspect.market;
  const isActive = bids.map((type, at) => type.length > 0 || isMember(suspect, at));
  for (const order of repaddings(isActive)) yield withBidders(suspect, order);
  const named = new Set(
    [...bids, ...suspect.members.map(({ lie }) => lie)].flat().flatMap(({ goods }) => goods),
  );
  for (const order of repaddings(supply.map((_, good) => named.has(good))))
    yield withGoods(suspect, order);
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

function* plainerNames(suspect: Deviation): Generator<Deviation> {
  const sides = [
    ['bidderNames', bidderNamesFor],
    ['goodNames', goodNamesFor],
  ] as const;
  for (const [field, namesFor] of sides) {
    const names = suspect.market[field];
    const plain = namesFor(names.length);
    if (names.every(isPlainName)) continue;
    yield withMarket(suspect, { [field]: plain });
    for (const [at, name] of names.entries())
      if (!isPlainName(name)) yield withMarket(suspect, { [field]: names.with(at, plain[at]!) });
  }
}

function* rounderValues(suspect: Deviation): Generator<Deviation> {
  const { bids, scores = [] } = suspect.market;
  const lists = [...bids, ...suspect.members.map(({ lie }) => lie)];
  const all = [...lists.flat().map(({ value }) => value), ...scores];
  const values = [...new Set(all)].sort((a, b) => a - b);
  // The same order on plainer numbers: small ones, ones of the same magnitude, or a near-tie.
  const magnitude = magnitudeOf(values[0]!) + 1;
  const ladders: ((rank: number) => number)[] = [
    (rank) => rank + 1,
    (rank) => rank + 2,
    (rank) => 2 ** rank,
    (rank) => Number(`${rank + 1}e${magnitude}`),
    ...[2, 3, 4, 6, 8, 10, 13].map(
      (places) => (rank: number) => Number((1 + rank / powerOfTen(places)).toFixed(places)),
    ),
  ];
  for (const ladder of ladders) yield mapValues(suspect, (value) => ladder(values.indexOf(value)));
  // A fault that needs values far below their bound keeps that gap.
  for (let bound = 8; bound <= 128 && suspect.market.valueBound > 2 * values.at(-1)!; bound *= 2) {
    yield withMarket(
      mapValues(suspect, (value) => values.indexOf(value) + 2),
      { valueBound: bound },
    );
  }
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
    yield* leaps(suspect);
    yield* fewerBiddersAndGoods(suspect);
    yield* fewerBids(suspect);
    yield suspect;
    yield* plainerNames(suspect);
    yield* rounderValues(suspect);
    yield* simplerLies(suspect);
    yield* lessPadding(suspect);
  }
  for (const candidate of all()) {
    const { bids, scores } = candidate.market;
    const known = knownBundlesOf(candidate.market) ?? [];
    const present = (lists: readonly Bids[]): Bids[] =>
      lists.map((list) => list.filter(({ goods }) => goods.length > 0));
    const publicLists = known.map((sets) => sets.map((set) => valued(set, 0)));
    const domains = bids.map((type, at) => present([type, publicLists[at] ?? []]));
    const implied = impliedFacts(domains, candidate.market);
    const lies = present(candidate.members.map(({ lie }) => lie));
    const maxBids = Math.max(implied.maxBids, ...lies.map(({ length }) => length));
    const shorter = { maxBids, scores: scores?.slice(0, maxBids) };
    const { valueBound, maxSetSize } = candidate.market;
    const hasOtherK = maxBids !== candidate.market.maxBids || maxBids < (scores?.length ?? 0);
    if (hasOtherK || implied.maxSetSize !== maxSetSize)
      yield withMarket(candidate, { ...implied, ...shorter });
    if (implied.valueBound !== valueBound)
      yield withMarket(candidate, { valueBound: implied.valueBound });
    if (hasOtherK && candidate === suspect) yield withMarket(candidate, shorter);
    yield candidate;
  }
}
