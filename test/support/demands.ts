// Small markets with minimums, bars, fixed places and filling, and every allocation of them, found
// without any of the product's code.
import { Random } from '../../src/market/chance/random.js';
import { market } from './markets.js';

const upTo = (count: number) => [...Array(count).keys()];
const total = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0);

export function demandingMarket(seed: number, { several = false, fill = undefined } = {}) {
  const random = new Random(seed, 'demands');
  const maybe = (chance, make) => (random.chance(chance) ? make() : undefined);
  const goods = upTo(random.between(2, several ? 3 : 4));
  const people = upTo(random.between(2, several ? 4 : 5));
  const supply = goods.map(() => random.between(1, 3));
  const types = people.map(() =>
    random
      .shuffled(goods)
      .slice(0, random.between(0, 3))
      .map((good, at) => ({ goods: [good], value: 3 - at })),
  );
  const wants = several ? people.map(() => random.between(1, 2)) : undefined;
  const minimums = maybe(0.7, () => supply.map((units) => random.between(0, units)));
  const some = (chance) =>
    people.map(() => (random.chance(chance) ? [random.below(goods.length)] : []));
  return market(supply, types, {
    scores: [3, 2, 1],
    maxBids: 3,
    wants,
    minimums,
    mayClose: minimums && maybe(0.6, () => goods.map(() => random.chance(0.7))),
    groups: maybe(0.4, () => [
      { name: 'g', goods: [0, 1], capacity: random.between(2, 4), min: random.between(0, 2) },
    ]),
    wantsAtLeast: maybe(0.3, () => people.map((at) => random.between(0, wants?.[at] ?? 1))),
    clashes: wants && maybe(0.4, () => [[0, 1]]),
    barred: maybe(0.5, () => some(0.4)),
    fixed: maybe(0.3, () => some(0.25)),
    fill: (fill ?? random.chance(0.5)) || undefined,
  });
}

export const valueOf = (market, bidder: number, goods: number[]) =>
  total(goods.map((good) => market.bids[bidder].find((bid) => bid.goods[0] === good)?.value ?? 0));

export const welfareOf = (market, held) =>
  total(held.map((goods, at) => valueOf(market, at, goods)));
export const placedIn = (market, held) =>
  held.filter((goods, at) => valueOf(market, at, goods) > 0).length;
export const heldIn = (awards) => awards.map((award) => award?.goods ?? []);

function suits(market, bidder: number, goods: number[]) {
  const fixed = market.fixed?.[bidder] ?? [];
  return (
    goods.length <= (market.wants?.[bidder] ?? 1) &&
    goods.length >= (market.wantsAtLeast?.[bidder] ?? 0) &&
    fixed.every((good) => goods.includes(good)) &&
    goods.every((good) => !market.barred?.[bidder].includes(good)) &&
    goods.every(
      (good) => market.fill || fixed.includes(good) || valueOf(market, bidder, [good]) > 0,
    ) &&
    (market.clashes ?? []).every((list) => list.filter((good) => goods.includes(good)).length < 2)
  );
}

/** All but that nobody is left beside a spare place. */
export function keepsTerms(market, held: number[][]) {
  const sold = market.supply.map((_, good) => held.filter((goods) => goods.includes(good)).length);
  return (
    held.every((goods, bidder) => suits(market, bidder, goods)) &&
    sold.every((count, good) => count <= market.supply[good]) &&
    sold.every(
      (count, good) =>
        count >= (market.minimums?.[good] ?? 0) || (count === 0 && market.mayClose?.[good]),
    ) &&
    (market.groups ?? []).every(({ goods, capacity, min = 0 }) => {
      const count = total(goods.map((good) => sold[good]));
      return min <= count && count <= capacity;
    })
  );
}

export function leavesNobodyOut(market, held: number[][]) {
  const couldHave = (bidder) =>
    upTo(market.supply.length).some((good) => keepsTerms(market, held.with(bidder, [good])));
  return !market.fill || held.every((goods, bidder) => goods.length > 0 || !couldHave(bidder));
}

export function allAllocations(market): number[][][] {
  const goods = upTo(market.supply.length);
  const sets = upTo(2 ** goods.length).map((bits) => goods.filter((good) => (bits >> good) & 1));
  return market.bids
    .reduce(
      (all, _, bidder) => {
        const hers = sets.filter((set) => suits(market, bidder, set));
        return all.flatMap((held) => hers.map((set) => [...held, set]));
      },
      [[]],
    )
    .filter((held) => keepsTerms(market, held));
}

/** Every ranking of up to three goods. */
export function allRankings(goodCount: number) {
  const longer = (list) =>
    upTo(goodCount)
      .filter((good) => !list.includes(good))
      .map((good) => [...list, good]);
  const [one] = [longer([])];
  const two = one.flatMap(longer);
  return [[], ...one, ...two, ...two.flatMap(longer)].map((list) =>
    list.map((good, at) => ({ goods: [good], value: 3 - at })),
  );
}
