import fc from 'fast-check';
import { factsOf } from '../../src/market/model/auction.js';
import { bestFirst, monotone } from '../../src/market/model/bids.js';
import { scenarioOf, truthfulBidder } from '../../src/market/scenario/scenario.js';

/** `'ab:3 c:1'` is {a, b} at 3 and {c} at 1. */
export function bids(text: string) {
  return (text.match(/\S+/g) ?? []).map((entry) => {
    const [letters, value] = entry.split(':');
    return { goods: [...letters].map((letter) => letter.charCodeAt(0) - 97), value: Number(value) };
  });
}

const goodNames = (supply: number[]) => supply.map((_, good) => String.fromCharCode(97 + good));

export function market(supply: number[], types, changes = {}) {
  const lists = types.map((type) => (typeof type === 'string' ? bids(type) : type));
  return {
    supply,
    bids: lists.map(bestFirst),
    ...factsOf(lists),
    goodNames: goodNames(supply),
    bidderNames: lists.map((_, at) => `p${at + 1}`),
    ...changes,
  };
}

export function withKnownSets(auction) {
  return { ...auction, knownSets: auction.bids.map((list) => list.map(({ goods }) => goods)) };
}

/** A bidder is her bids, or `[bids, strategy, parameters]`. */
export function scenario(supply: number[], players, changes = {}) {
  const bidders = players.map((player, at) => {
    const [type, name = 'truthful', parameters = {}] =
      typeof player === 'string' ? [player] : player;
    const list = typeof type === 'string' ? bids(type) : type;
    return { ...truthfulBidder(`p${at + 1}`, list), strategy: { name, parameters } };
  });
  return scenarioOf({ name: 'test', goodNames: goodNames(supply), supply, bidders, ...changes });
}

/** Each award as letters, or '-'. */
export function won(auction, awards) {
  return awards.map((index, at) =>
    index === null
      ? '-'
      : auction.bids[at][index].goods.map((good) => auction.goodNames[good]).join(''),
  );
}

export function anyMarket({ maxBidders = 5, value = fc.integer({ min: 1, max: 12 }) } = {}) {
  return fc
    .record({
      goods: fc.integer({ min: 1, max: 5 }),
      units: fc.constantFrom(1, 1, 1, 2, 3, 0),
      k: fc.integer({ min: 1, max: 3 }),
    })
    .chain(({ goods, units, k }) => {
      const set = fc.subarray([...Array(goods).keys()], { minLength: 1 });
      const type = fc.uniqueArray(fc.record({ goods: set, value }), {
        maxLength: k,
        selector: (bid) => bid.goods.join(),
      });
      const supply = [...Array(goods).keys()].map((good) => units || 1 + (good % 3));
      return fc
        .array(type, { minLength: 1, maxLength: maxBidders, size: 'max' })
        .map((types) => market(supply, types.map(monotone)));
    });
}

export function oversold({ supply, groups = [] }, awardedBids) {
  const sold = awardedBids.flatMap((bid) => bid?.goods ?? []);
  const limits = [...supply.map((capacity, good) => ({ goods: [good], capacity })), ...groups];
  return limits.some(
    ({ goods, capacity }) => sold.filter((good) => goods.includes(good)).length > capacity,
  );
}

/** Tries every combination in the tie rule's order, and keeps the first best. */
export function bruteForceOptimum(auction) {
  const options = auction.bids.map((list) => [...list.keys(), null]);
  const combinations = options.reduce(
    (all, own) => all.flatMap((start) => own.map((index) => [...start, index])),
    [[]],
  );
  let best = { awards: [], value: -1 };
  for (const awards of combinations) {
    const chosen = awards.map((index, at) => auction.bids[at][index]);
    const value = chosen.reduce((total, bid) => total + (bid?.value ?? 0), 0);
    if (value > best.value && !oversold(auction, chosen)) best = { awards, value };
  }
  return best;
}
