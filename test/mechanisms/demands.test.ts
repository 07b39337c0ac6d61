import { beforeAll, describe, expect, it } from 'vitest';
import { keyedCoins } from '../../src/market/chance/coins.js';
import { Random } from '../../src/market/chance/random.js';
import { awardsOf } from '../../src/market/model/allocator.js';
import { deviate } from '../../src/market/model/auction.js';
import { justifiedEnvy } from '../../src/market/model/placement.js';
import { conflictIn } from '../../src/market/placing/conflicts.js';
import { breachesOf } from '../../src/market/terms/registry.js';
import { mechanisms } from '../../src/mechanisms/registry.js';
import { loadSolver } from '../../src/mechanisms/solver/highs.js';
import { solvePlacing } from '../../src/mechanisms/solver/placement.js';
import { firstOfEquals } from '../../src/mechanisms/solver/tie-rule.js';
import { solve } from '../../src/mechanisms/solver/solve.js';
import { GuardedRule } from '../../src/plugins/guard.js';
import { refusalOf } from '../../src/tasks/setup/rules.js';
import {
  allAllocations,
  allRankings,
  demandingMarket,
  heldIn,
  keepsTerms,
  leavesNobodyOut,
  placedIn,
  valueOf,
  welfareOf,
} from '../support/demands.js';
import { priority, rankingMarket } from '../support/matching.js';

beforeAll(loadSolver);

const rule = (name) => mechanisms.find((each) => each.name === name);
const run = (name, market) => heldIn(awardsOf(rule(name), market, keyedCoins([1])));
const seeds = (count: number) => [...Array(count).keys()];

/** Enough bids, on goods of their own, to put a market beyond the small search. */
function padded(market) {
  const extra = seeds(25);
  const longer = (list, each) => list && [...list, ...extra.map(each)];
  const [old, all] = [seeds(market.supply.length), seeds(market.supply.length + extra.length)];
  return {
    ...market,
    supply: longer(market.supply, () => 1),
    minimums: longer(market.minimums ?? old.map(() => 0), () => 1),
    mayClose: longer(market.mayClose, () => false),
    bids: longer(market.bids, (at) => [{ goods: [old.length + at], value: 9 }]),
    wants: longer(market.wants, () => 1),
    wantsAtLeast: longer(market.wantsAtLeast, () => 0),
    fixed: longer(market.fixed, () => []),
    barred: longer(market.barred ?? market.bids.map(() => []), (at) =>
      all.filter((good) => good !== old.length + at),
    ),
  };
}

describe.each([{ several: false }, { several: true }])('against brute force, with %o', (shape) => {
  const cases = seeds(400).map((seed) => {
    const market = demandingMarket(seed, shape);
    return { seed, market, all: allAllocations(market) };
  });
  const feasible = cases.filter(({ all }) => all.length > 0);

  it('a conflict is named exactly where no allocation keeps the terms', () => {
    expect(feasible.length).toBeGreaterThan(150);
    expect(cases.length - feasible.length).toBeGreaterThan(50);
    for (const { seed, market, all } of cases)
      expect(conflictIn(market) === undefined, `${seed}`).toBe(all.length > 0);
  });

  it('optimal and most-placed are the best, by the search and by the solver', () => {
    for (const { seed, market, all } of feasible) {
      const most = Math.max(...all.map((held) => placedIn(market, held)));
      const best = (some) => Math.max(...some.map((held) => welfareOf(market, held)));
      for (const each of seed % 3 === 0 ? [market, padded(market)] : [market]) {
        const [optimal, placed] = ['optimal', 'most-placed'].map((name) =>
          run(name, each).slice(0, market.bids.length),
        );
        expect(keepsTerms(market, optimal) && keepsTerms(market, placed), `${seed}`).toBe(true);
        expect(welfareOf(market, optimal), `${seed}`).toBe(best(all));
        expect([placedIn(market, placed), welfareOf(market, placed)], `${seed}`).toEqual([
          most,
          best(all.filter((held) => placedIn(market, held) === most)),
        ]);
      }
      expect(solve(market).value).toBe(best(all));
    }
  });

  it('of equal optima, the solver gives each in turn her best, unless goods close or clash', () => {
    for (const { seed, market, all } of feasible.slice(0, 150)) {
      if (market.mayClose || market.clashes) continue;
      // No two of one bidder's sets have the same value and size.
      const standing = (held) =>
        held
          .map((goods, at) => goods.filter((good) => valueOf(market, at, [good]) > 0))
          .map((listed, at) => `${valueOf(market, at, listed)}${9 - listed.length}`)
          .join();
      const found = run('optimal', padded(market)).slice(0, market.bids.length);
      const equals = all.filter((held) => welfareOf(market, held) === welfareOf(market, found));
      expect(standing(found), `${seed}`).toBe(equals.map(standing).sort().at(-1));
    }
  });

  it('every rule that does not refuse keeps every term', () => {
    for (const { seed, market } of feasible) {
      for (const each of mechanisms.filter(
        (one) => !one.requires?.knowledge && !refusalOf(one, market),
      )) {
        const awards = awardsOf(each, market, keyedCoins([seed]));
        const held = heldIn(awards);
        expect(
          keepsTerms(market, held) && leavesNobodyOut(market, held),
          `${each.name} ${seed}`,
        ).toBe(true);
        expect(breachesOf(market, awards)).toEqual([]);
      }
    }
  });

  it('the check of a whole allocation finds a breach exactly where there is one', () => {
    for (const { seed, market, all } of feasible.filter((each) => each.market.fill)) {
      const random = new Random(seed, 'change');
      const held = all[random.below(all.length)].with(
        0,
        random.chance(0.3) ? [] : [random.below(market.supply.length)],
      );
      const awards = held.map((goods) => (goods.length > 0 ? { goods, value: 0 } : null));
      expect(breachesOf(market, awards).length === 0, `${seed}`).toBe(
        keepsTerms(market, held) && leavesNobodyOut(market, held),
      );
    }
  });

  it('under fill, serial dictatorship gives each her best that the earlier ones leave possible', () => {
    const claimed = feasible.filter(
      ({ market }) => market.fill && rule('serial-dictatorship').claims.truthfulWhenFilled(market),
    );
    for (const { seed, market, all } of claimed) {
      let left = all;
      run('serial-dictatorship', market).forEach((goods, bidder) => {
        const listed = goods.filter((good) => valueOf(market, bidder, [good]) > 0);
        expect(valueOf(market, bidder, goods), `${seed}`).toBe(
          Math.max(...left.map((held) => valueOf(market, bidder, held[bidder]))),
        );
        left = left.filter((held) => listed.every((good) => held[bidder].includes(good)));
      });
    }
  });
});

function gainerUnder(name, market) {
  const honest = run(name, market);
  return market.bids.findIndex((_, bidder) =>
    allRankings(market.supply.length).some(
      (lie) =>
        valueOf(market, bidder, run(name, deviate(market, bidder, lie))[bidder]) >
        valueOf(market, bidder, honest[bidder]),
    ),
  );
}

it.each(['serial-dictatorship', 'deferred-acceptance'])(
  'no list pays under %s with filling and minimums',
  (name) => {
    const markets = seeds(60).map((seed) => demandingMarket(seed, { fill: true }));
    for (const market of markets.filter((each) => !conflictIn(each)))
      expect(gainerUnder(name, market)).toBe(-1);
  },
);

it('under a rule that draws lots, the order of the rows does not decide who is filled in', () => {
  const filled = (bidderNames, seed) => {
    const market = rankingMarket([1, 1], ['a', 'a', 'a'], { fill: true, bidderNames });
    const awards = awardsOf(
      rule('random-serial-dictatorship'),
      market,
      keyedCoins([seed], undefined, true),
    );
    return bidderNames[awards.findIndex((award) => award?.value === 0)];
  };
  const [down, up] = [
    ['x', 'y', 'z'],
    ['z', 'y', 'x'],
  ].map((names) => seeds(20).map((seed) => filled(names, seed)));
  expect(down).toEqual(up);
  expect(new Set(down).size).toBe(3);
});

describe('a minimum that is met anyway', () => {
  const random = new Random(4, 'ties');
  const goods = [...'abcdefghijklmnopqrst'];
  const lists = seeds(120).map(() => random.shuffled(goods).slice(0, 3).join(''));
  const market = rankingMarket(
    goods.map(() => 5),
    lists,
  );
  const demanding = { ...market, minimums: goods.map(() => 1), fill: true };

  it.each(['optimal', 'most-placed'])('changes nothing under %s', (name) => {
    expect(run(name, demanding)).toEqual(run(name, { ...market, fill: true }));
  });

  it('leaves the solver’s tie rule in agreement with the flow’s', () => {
    expect(firstOfEquals(demanding, solvePlacing(demanding))).toEqual(solve(market).winners);
  });
});

it('a short list pays under most-placed', () => {
  expect(
    gainerUnder('most-placed', rankingMarket([1, 1], ['ab', 'a'], { scores: [3, 2, 1] })),
  ).toBe(0);
});

describe('deferred acceptance with reserves', () => {
  const markets = seeds(150).map((seed) => {
    const random = new Random(seed, 'reserves');
    const lists = seeds(6).map(() =>
      random
        .shuffled([...'abc'])
        .slice(0, random.between(1, 3))
        .join(''),
    );
    const order = () => random.shuffled(seeds(6));
    const supply = seeds(3).map(() => random.between(1, 3));
    return rankingMarket(supply, lists, {
      scores: [3, 2, 1],
      priorities: supply.map(order),
      tags: lists.map(() => [null, 'x', 'x', 'y'][random.below(4)]),
      reserves: supply.map((units) => {
        const places = random.between(0, units);
        return [
          { tag: 'x', places },
          { tag: 'y', places: random.between(0, units - places) },
        ];
      }),
      groups:
        seed % 3 === 0
          ? [{ name: 'g', goods: [0, 1], capacity: random.between(1, 3), priorities: order() }]
          : undefined,
      fill: seed % 4 === 0 || undefined,
    });
  });

  /** Whom a good takes of those who ask: the best of each tag up to its reserve, then the best of the rest. */
  function chosen(market, good: number, asking: number[]) {
    const queue = asking.toSorted(
      (a, b) => market.priorities[good][a] - market.priorities[good][b],
    );
    const first = market.reserves[good].flatMap(({ tag, places }) =>
      queue.filter((at) => market.tags[at] === tag).slice(0, places),
    );
    return [...new Set([...first, ...queue])].slice(0, market.supply[good]);
  }

  it('is stable', () => {
    for (const market of markets.filter(({ groups, fill }) => !groups && !fill)) {
      const held = run('deferred-acceptance', market);
      for (const good of market.supply.keys()) {
        const holders = seeds(6).filter((at) => held[at][0] === good);
        const asking = seeds(6).filter(
          (at) => valueOf(market, at, [good]) > valueOf(market, at, held[at]),
        );
        expect(chosen(market, good, [...holders, ...asking]).sort()).toEqual(holders);
      }
    }
  });

  it('is truthful, and leaves no breach and no justified envy, in groups too', () => {
    for (const market of markets) {
      const awards = awardsOf(rule('deferred-acceptance'), market, keyedCoins([1]));
      expect([breachesOf(market, awards), justifiedEnvy(market, awards)]).toEqual([[], []]);
      expect(gainerUnder('deferred-acceptance', market)).toBe(-1);
    }
  });
});

it('a refusal names the rules that can', () => {
  const market = rankingMarket([2, 2], ['ab', 'ab', 'ab'], { minimums: [1, 1] });
  expect(refusalOf(rule('greedy'), market)).toBe(
    'it cannot keep minimums; optimal and most-placed can',
  );
  expect(refusalOf(rule('serial-dictatorship'), market)).toMatch(
    /so can serial-dictatorship with --fill$/,
  );
  const divided = { ...market, fill: true, priorities: [priority('123'), priority('321')] };
  expect(refusalOf(rule('deferred-acceptance'), divided)).toMatch(
    /optimal, serial-dictatorship, random-serial-dictatorship and most-placed can$/,
  );
  const reserved = {
    ...market,
    tags: ['x', null, null],
    reserves: [[{ tag: 'x', places: 1 }], []],
  };
  expect(refusalOf(rule('boston'), { ...reserved, minimums: undefined })).toBe(
    'it cannot keep reserves; deferred-acceptance can',
  );
  expect(refusalOf(rule('optimal'), reserved)).toMatch(
    /no built-in rule keeps reserves together with minimums/,
  );
});

it('a conflict names only the demands that make it', () => {
  const market = rankingMarket([2, 2, 2], ['ab', 'ab', 'ba', 'c'], { minimums: [2, 2, 1] });
  expect(conflictIn(market)).toMatch(
    /^no allocation can keep the minimum of "a" \(2\) and "b" \(2\): that takes 4, and those who asked to go there make up 3; --may-close/,
  );
});

describe('a user’s rule', () => {
  const firstChoices = new GuardedRule({
    name: 'firsts',
    allocate: ({ bids }) => bids.map((list) => (list.length > 0 ? 0 : null)),
  });
  const under = (terms) =>
    heldIn(awardsOf(firstChoices, rankingMarket([3, 3], ['ab', 'ab', ''], terms), keyedCoins([1])));

  it('keeps bars and fixed places unawares, and is filled in afterwards', () => {
    expect(under({ barred: [[0], [], [0]], fixed: [[], [1], []], fill: true })).toEqual([
      [1],
      [1],
      [1],
    ]);
    expect(under({ minimums: [0, 1], fill: true })).toEqual([[0], [0], [1]]);
  });

  it('is at fault if it breaks a minimum', () => {
    expect(() => under({ minimums: [0, 1] })).toThrow(
      'left "b" with 0, below its minimum of 1 (see auction.minimums)',
    );
  });

  it('is not asked where a lie puts the minimums out of reach', () => {
    expect(under({ minimums: [0, 3] })).toEqual([[], [], []]);
  });
});
