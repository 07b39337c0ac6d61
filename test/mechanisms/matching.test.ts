// Worked cases from the literature, whose values were computed by separate code, and properties.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { forEachBranch } from '../../src/market/chance/branches.js';
import { keyedCoins, pinnedCoins } from '../../src/market/chance/coins.js';
import { awardedBids } from '../../src/market/model/auction.js';
import { mechanisms } from '../../src/mechanisms/registry.js';
import { stepsInWords } from '../../src/report/steps.js';
import { oversold, won } from '../support/markets.js';
import {
  anyMatchingMarket,
  feasibleAwards,
  goodOf,
  priority,
  rankingMarket,
} from '../support/matching.js';

const rule = (name) => mechanisms.find((each) => each.name === name);
const [DA, BOSTON, TTC] = ['deferred-acceptance', 'boston', 'top-trading-cycles'].map(rule);
const [RSD, PS] = ['random-serial-dictatorship', 'probabilistic-serial'].map(rule);

const awardsOf = (mechanism, auction) => mechanism.allocate(auction, keyedCoins([1]));
const lettersOf = (mechanism, auction) => won(auction, awardsOf(mechanism, auction)).join('');
const withPriorities = (supply, lists, orders) =>
  rankingMarket(supply, lists, { priorities: orders.map((order) => priority(order)) });

/** By bidder and bid, from every fall of the coins. */
function enumeratedChances(mechanism, auction) {
  const chances = auction.bids.map((list) => list.map(() => 0));
  const isComplete = forEachBranch(
    (coins) => mechanism.allocate(auction, coins),
    (awards, branch) => {
      expect(oversold(auction, awardedBids(auction, awards))).toBe(false);
      awards.forEach((index, at) => index !== null && (chances[at][index] += branch.chance()));
    },
  );
  expect(isComplete).toBe(true);
  return chances;
}

const near = (rows, unit = 1) =>
  rows.map((row) => row.map((each) => expect.closeTo(each / unit, 9)));

function explained(mechanism, auction, coins = keyedCoins([1])) {
  const steps = [];
  mechanism.allocate(auction, coins, (step) => steps.push(step));
  return stepsInWords(steps, auction);
}

const ROTH = withPriorities([1, 1, 1], ['bac', 'abc', 'abc'], ['132', '213', '213']);
const SUPERVISED = rankingMarket(
  [2, 1, 1, 1, 1, 1, 1, 1],
  ['ag', 'abcdef', 'bad', 'b', 'abcd', 'bcdef', 'ech'],
  {
    groups: [
      ['abc', 3, '7413256'],
      ['def', 2, '32675'],
      ['gh', 2, '17'],
    ].map(([goods, capacity, order]) => ({
      name: `dr-${goods}`,
      goods: [...goods].map(goodOf),
      capacity,
      priorities: priority(order, 7),
    })),
  },
);

describe('worked cases', () => {
  it.each([
    ['Roth 1982', ROTH, 'abc', 'bca', 'bac'],
    [
      'Ergin and Sönmez',
      withPriorities([1, 1, 1], ['abc', 'abc', 'bac'], ['123', '123', '123']),
      'abc',
      'acb',
      'abc',
    ],
    [
      'Abdulkadiroğlu and Sönmez',
      withPriorities(
        [2, 2, 3, 3],
        ['bacd', 'abcd', 'cbad', 'cdab', 'acdb', 'dabc', 'abcd', 'abdc'],
        ['12345678', '35487216', '53172864', '68742351'],
      ),
      'aacccdbb',
      'baccadcb',
      'baccadbd',
    ],
  ])('%s', (_source, auction, ...expected) => {
    expect([DA, BOSTON, TTC].map((each) => lettersOf(each, auction))).toEqual(expected);
  });

  it('Abraham, Irving and Manlove’s supervisors', () => {
    expect(lettersOf(DA, SUPERVISED)).toBe('aedb--c');
  });

  it('Bogomolnaia and Moulin’s chances', () => {
    const four = rankingMarket([1, 1, 1, 1], ['abcd', 'abcd', 'badc', 'badc']);
    expect(enumeratedChances(RSD, four)).toEqual(near(Array(4).fill([5, 1, 5, 1]), 12));
    expect(PS.chances(four)).toEqual(near(Array(4).fill([1, 0, 1, 0]), 2));
    const three = rankingMarket([1, 1, 1], ['abc', 'acb', 'bac']);
    expect(enumeratedChances(RSD, three)).toEqual(
      near(
        [
          [3, 1, 2],
          [3, 3, 0],
          [5, 0, 1],
        ],
        6,
      ),
    );
    expect(PS.chances(three)).toEqual(
      near(
        [
          [2, 1, 1],
          [2, 2, 0],
          [3, 0, 1],
        ],
        4,
      ),
    );
  });

  it('eating stops at a full group', () => {
    const groups = [{ name: 'g', goods: [0, 1], capacity: 1 }];
    const auction = rankingMarket([1, 1, 1], ['ac', 'ab', 'bc'], { groups });
    expect(PS.chances(auction)).toEqual(
      near(
        [
          [2, 3],
          [2, 0],
          [2, 3],
        ],
        6,
      ),
    );
  });

  it('in boston a closed choice uses its round, and a group fills in its own order', () => {
    expect(lettersOf(BOSTON, rankingMarket([0, 1], ['ab', 'b']))).toBe('-b');
    const groups = [{ name: 'g', goods: [0, 1], capacity: 1, priorities: [1, 0] }];
    expect(lettersOf(BOSTON, rankingMarket([1, 1], ['a', 'b'], { groups }))).toBe('-b');
  });

  it.each([DA, BOSTON, TTC])(
    '$name breaks every tie by one lottery, which changes nothing without a tie',
    (each) => {
      const auction = rankingMarket([1, 1], ['ab', 'ab', 'ab'], { ties: 'lottery' });
      expect(enumeratedChances(each, auction)).toEqual(near(Array(3).fill([1, 1]), 3));
      const outcomes = new Set(
        [1, 2, 3, 4].map((seed) =>
          each.allocate({ ...ROTH, ties: 'lottery' }, keyedCoins([seed])).join(),
        ),
      );
      expect(outcomes.size).toBe(1);
    },
  );
});

describe('explanations', () => {
  it('name who displaced whom, and why', () => {
    expect(explained(DA, ROTH).slice(0, 4)).toEqual([
      'p1 asks for b (1st choice), and holds it for now.',
      'p2 asks for a (1st choice), and holds it for now.',
      'p3 asks for a (1st choice), and holds it for now.',
      'p2 loses a (1st choice) to p3, who has higher priority.',
    ]);
    expect(explained(DA, SUPERVISED)).toContain(
      'p2 loses c (3rd choice): the last place with dr-abc goes to p3, who has higher priority.',
    );
    expect(explained(TTC, ROTH)[0]).toBe(
      'Of those left, p1 comes first at a and wants b; p2 comes first at b and wants a. They trade.',
    );
  });

  it('tell a tie from a higher priority', () => {
    const tied = rankingMarket([1], ['a', 'a']);
    expect(explained(BOSTON, tied).at(-1)).toMatch(
      /to p1, who has the same priority and is listed first/,
    );
    expect(explained(TTC, tied)[0]).toMatch(/wants it. The listed order broke a tie/);
    const drawn = explained(
      BOSTON,
      { ...tied, ties: 'lottery' },
      pinnedCoins(new Map([['turn-1', 0.9]])),
    );
    expect(drawn).toContain('A lottery puts the bidders in this order: p2, p1.');
    expect(drawn.at(-1)).toMatch(/to p2, who has the same priority and is ahead in the lottery/);
  });
});

describe('properties', () => {
  const check = (markets, property, numRuns = 300) =>
    fc.assert(fc.property(markets, property), { seed: 14, numRuns });
  const place = (index) => index ?? Infinity;

  /** No bidder and good would both rather have each other, with ties going to the first listed. */
  function isStable(auction, awards) {
    const held = awardedBids(auction, awards);
    return auction.bids.every((list, bidder) =>
      list.slice(0, place(awards[bidder])).every((bid) => {
        const group = auction.groups?.find(({ goods }) => goods.includes(bid.goods[0]));
        const row = group?.priorities ?? auction.priorities[bid.goods[0]];
        const ahead = held.map((each, other) =>
          other === bidder ? bid : (row[other] - row[bidder] || other - bidder) < 0 ? each : null,
        );
        return oversold(auction, ahead);
      }),
    );
  }

  const dominates = (a, b) => a.every((index, at) => place(index) <= place(b[at]));
  const isEfficient = (auction, awards) =>
    feasibleAwards(auction).every((other) => !dominates(other, awards) || dominates(awards, other));

  it('deferred-acceptance gives the stable allocation that every bidder likes best', () => {
    check(anyMatchingMarket(), (auction) => {
      const awards = awardsOf(DA, auction);
      const stable = feasibleAwards(auction).filter((each) => isStable(auction, each));
      expect(stable).toContainEqual(awards);
      expect(stable.every((each) => dominates(awards, each))).toBe(true);
    });
  });

  it.each([TTC, BOSTON, RSD])(
    '$name cannot be improved for one without harm to another',
    (each) => {
      check(
        anyMatchingMarket({ groups: each === RSD }),
        (auction) => {
          expect(isEfficient(auction, awardsOf(each, auction))).toBe(true);
        },
        150,
      );
    },
  );

  it('top-trading-cycles agrees with clearing one cycle at a time', () => {
    check(anyMatchingMarket({ groups: false, maxBidders: 9 }), (auction) => {
      const seats = [...auction.supply];
      const awards = auction.bids.map(() => null);
      const choice = (bidder) => auction.bids[bidder].findIndex(({ goods }) => seats[goods[0]] > 0);
      const good = (bidder) => auction.bids[bidder][choice(bidder)].goods[0];
      for (
        let left = [...awards.keys()];
        (left = left.filter((at) => awards[at] === null && choice(at) >= 0)).length;
      ) {
        const walk = [left.at(-1)];
        while (new Set(walk).size === walk.length) {
          const row = auction.priorities[good(walk.at(-1))];
          walk.push(left.toSorted((a, b) => row[a] - row[b])[0]);
        }
        const cycle = walk.slice(walk.indexOf(walk.at(-1)), -1);
        cycle.forEach((bidder) => (awards[bidder] = choice(bidder)));
        cycle.map(good).forEach((each) => seats[each]--);
      }
      expect(awardsOf(TTC, auction)).toEqual(awards);
    });
  });

  it.each([BOSTON, TTC])(
    '$name orders a long queue alike, whatever numbers stand for the priorities',
    (each) => {
      const lists = Array.from({ length: 120 }, (_, at) => ['abc', 'acb', 'bac'][at % 3]);
      const priorities = [7, 11, 13].map((step) => lists.map((_, at) => (at * step) % 17));
      const whole = rankingMarket([9, 20, 30], lists, { priorities });
      const fractional = {
        ...whole,
        priorities: priorities.map((row) => row.map((level) => level - 3.5)),
      };
      expect(awardsOf(each, whole)).toEqual(awardsOf(each, fractional));
    },
  );

  it('probabilistic-serial draws with the chances that it states', () => {
    check(
      anyMatchingMarket({ maxBidders: 4 }),
      (auction) => {
        expect(enumeratedChances(PS, auction)).toEqual(near(PS.chances(auction)));
      },
      150,
    );
  });

  it('probabilistic-serial wastes nothing, and nobody would rather have another’s chances', () => {
    check(anyMatchingMarket({ maxBidders: 12, maxGoods: 6 }), (auction) => {
      const chances = PS.chances(auction);
      const chanceOf = (bidder, goods) =>
        auction.bids[bidder].reduce(
          (total, bid, at) => total + (goods.includes(bid.goods[0]) ? chances[bidder][at] : 0),
          0,
        );
      const isUsedUp = (goods, capacity) =>
        chances.reduce((total, _, bidder) => total + chanceOf(bidder, goods), 0) > capacity - 1e-9;
      const isGone = (good) =>
        isUsedUp([good], auction.supply[good]) ||
        (auction.groups ?? []).some(
          ({ goods, capacity }) => goods.includes(good) && isUsedUp(goods, capacity),
        );
      auction.bids.forEach((list, bidder) =>
        list.forEach((_, at) => {
          const top = list.slice(0, at + 1).map(({ goods }) => goods[0]);
          const own = chanceOf(bidder, top);
          expect(own < 1 + 1e-9 && (own > 1 - 1e-9 || top.every(isGone))).toBe(true);
          expect(chances.every((_, other) => chanceOf(other, top) < own + 1e-9)).toBe(true);
        }),
      );
    });
  });

  it.each(mechanisms.filter(({ requires, sizes }) => !requires?.knowledge && !sizes))(
    '$name keeps groups and closed goods, or refuses',
    (each) => {
      let kept = 0;
      check(
        anyMatchingMarket(),
        (auction) => {
          if (each.refusal?.(auction)) return void expect(auction.groups).toBeDefined();
          kept++;
          expect(oversold(auction, awardedBids(auction, awardsOf(each, auction)))).toBe(false);
        },
        100,
      );
      expect(kept).toBeGreaterThan(10);
    },
  );
});

it('a bid on a closed good does not buy the front place, and b ignores that good', () => {
  const auction = rankingMarket([0, 1], ['b', 'ab'], { scores: [9, 8] });
  const overbid = {
    ...auction,
    bids: auction.bids.with(1, auction.bids[1].with(0, { goods: [0], value: 99 })),
  };
  expect(lettersOf(rule('price-update-top-first'), overbid)).toBe('b-');
  expect(explained(rule('price-update'), auction)[0]).toBe('Every price starts at 2.');
});

it('a group without a priority needs its goods to share one', () => {
  const groups = [{ name: 'dr-a', goods: [0, 1], capacity: 1 }];
  const divided = rankingMarket([1, 1], ['ab', 'ba'], {
    groups,
    priorities: [
      [0, 1],
      [1, 0],
    ],
  });
  expect(DA.refusal(divided)).toMatch(/"dr-a" differ in their priorities/);
  expect(
    DA.refusal({
      ...divided,
      priorities: [
        [0, 1],
        [3, 7],
      ],
    }),
  ).toBeUndefined();
});
