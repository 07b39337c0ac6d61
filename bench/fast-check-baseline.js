// What a careful user would write instead of the audit: a random market of up to 8 bidders, a random
// lie, no gain. It mixes small whole values (for ties) with doubles, varies supply and coins, and
// half of its lies start from the truth.
import fc from 'fast-check';

export const SIZES = { bidders: [1, 8], goods: [1, 6], supply: [1, 3], maxBids: 3 };
const GOODS = SIZES.goods[1];

const value = fc.oneof(
  fc.integer({ min: 1, max: 10 }),
  fc.integer({ min: 1, max: 1000 }),
  fc.double({ min: 1e-9, max: 1e12, noNaN: true }),
);
const bid = fc.record({ set: fc.array(fc.nat(GOODS - 1), { minLength: 1, maxLength: 5 }), value });
const list = fc.array(bid, { maxLength: SIZES.maxBids });
// With a fixed number of bidders, this gives about as many bids as the audit's markets have.
const fullerList = fc.array(bid, { minLength: 1, maxLength: SIZES.maxBids });
const trialOf = (bidders) =>
  fc.record({
    supply: fc.array(fc.integer({ min: 1, max: SIZES.supply[1] }), {
      minLength: 1,
      maxLength: GOODS,
    }),
    types: bidders
      ? fc.array(fullerList, { minLength: bidders, maxLength: bidders })
      : fc.array(list, { minLength: 1, maxLength: SIZES.bidders[1] }),
    liar: fc.nat(SIZES.bidders[1] - 1),
    kept: fc.oneof(fc.constant(0), fc.nat(2 ** SIZES.maxBids - 1)),
    invented: list,
    luck: fc.nat(),
  });

const worth = (type, goods) =>
  Math.max(
    0,
    ...type
      .filter((own) => own.goods.every((good) => goods.includes(good)))
      .map((own) => own.value),
  );

function bestFirst(bids) {
  const distinct = [...new Map(bids.map((each) => [each.goods.join(), each])).values()];
  return distinct.sort(
    (a, b) =>
      b.value - a.value ||
      a.goods.length - b.goods.length ||
      (a.goods.join() < b.goods.join() ? -1 : 1),
  );
}

function caseOf({ supply, types, liar, kept, invented }) {
  const read = (bids) =>
    bids.map(({ set, value }) => ({
      goods: [...new Set(set.map((good) => good % supply.length))].sort(),
      value,
    }));
  const bids = types
    .map(read)
    .map((type) => bestFirst(type.map(({ goods }) => ({ goods, value: worth(type, goods) }))));
  const bidder = liar % bids.length;
  const lie = bestFirst(
    [...bids[bidder].filter((_, at) => (kept >> at) & 1), ...read(invented)].slice(
      0,
      SIZES.maxBids,
    ),
  );
  const top = Math.max(1e-9, ...bids.map((type) => type[0]?.value ?? 0));
  const valueBound = 2 ** (Math.floor(Math.log2(top)) + 1);
  return {
    market: { supply, bids, valueBound, maxBids: SIZES.maxBids, maxSetSize: supply.length },
    bidder,
    lie,
  };
}

function coinsOf(luck) {
  function uniform(label) {
    let hash = luck;
    for (const letter of `${label}.`)
      hash = Math.imul(hash ^ (hash >>> 15) ^ letter.charCodeAt(0), 0x9e3779b1);
    return (hash >>> 0) / 2 ** 32;
  }
  return {
    uniform,
    flip: (label, chance) => uniform(label) < chance,
    pick: (label, count) => Math.floor(uniform(label) * count),
  };
}

/** Returns the lies that it tried, and its shrunk counterexample if it found one. */
export function checkWithFastCheck(rule, seed, numRuns, bidders) {
  const noGain = (drawn) => {
    const { market, bidder, lie } = caseOf(drawn);
    const type = market.bids[bidder];
    const award = (bids) =>
      bids[
        rule.allocate({ ...market, bids: market.bids.with(bidder, bids) }, coinsOf(drawn.luck))[
          bidder
        ]
      ];
    const won = award(lie);
    const gain = won ? worth(type, won.goods) - (award(type)?.value ?? 0) : 0;
    return gain <= 0 || won.value > worth(type, won.goods);
  };
  const result = fc.check(fc.property(trialOf(bidders), noGain), { seed, numRuns });
  return {
    lies: result.numRuns,
    found: result.failed ? caseOf(result.counterexample[0]) : undefined,
  };
}
