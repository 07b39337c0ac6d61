import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { equilibriaView } from '../../src/commands/equilibria/view.js';
import { NormalForm } from '../../src/equilibria/normal-form.js';
import { equilibria, loadMechanism } from '../../src/index.js';
import { metered } from '../../src/market/model/allocator.js';
import { marketOf } from '../../src/market/scenario/family.js';
import { textOf } from '../../src/report/terminal.js';
import { verifierFor } from '../../src/verifier/verifier.js';
import { PENNIES, auction, matchingOf, pennies, schoolChoice } from './support.js';

function countByWelfare({ outcomes }) {
  const counts = {};
  for (const { welfare, count } of outcomes) counts[welfare] = (counts[welfare] ?? 0) + count;
  return counts;
}

describe('games whose counts were confirmed with Gambit', () => {
  // prettier-ignore
  it.each([
    ['optimal', 'a:3 b:2 | a:2', { fine: 1 }, 3, 64, { 3: 10 }, [4 / 3, 4 / 3], false],
    ['optimal', 'ab:3 | a:2 | b:2', { fine: 1 }, 3, 64, { 3: 5, 4: 4 }, [4 / 3, 1], true],
    ['greedy', 'a:2 b:1 | a:4', { mode: 'none' }, 4, 125, { 2: 25 }, [5 / 2, 5 / 2], false],
    ['greedy', 'a:2 b:1 | a:4', { fine: 1 }, 4, 125, { 5: 7 }, [1, 1], true],
    ['greedy', 'ab:2 | a:1 | b:1', { fine: 0 }, 3, 64, { 0: 7, 1: 4, 2: 13 }, [Infinity, 1], true],
  ])('%s on %s under %o', async (rule, types, verifier, top, profiles, counts, prices, truth) => {
    const result = await equilibria(auction(types, rule, verifier), { grid: [1, 2, 3, 4].slice(0, top) });
    expect(result).toMatchObject({ method: 'exhaustive', profiles, truthIsEquilibrium: truth });
    expect(countByWelfare(result)).toEqual(counts);
    expect(result.equilibria).toBe(Object.values(counts).reduce((a, b) => a + b));
    expect([result.priceOfAnarchy, result.priceOfStability]).toEqual(prices);
  });

  it.each([
    ['boston', ['bac', 'abc', 'abc'], ['132', '213', '213'], { abc: 275 }],
    ['deferred-acceptance', ['bac', 'abc', 'abc'], ['132', '213', '213'], { abc: 371, bac: 28 }],
    ['boston', ['abc', 'abc', 'bac'], ['123', '123', '123'], { abc: 275 }],
    ['deferred-acceptance', ['abc', 'abc', 'bac'], ['123', '123', '123'], { abc: 385 }],
  ])('%s on %s', async (rule, lists, orders, counts) => {
    const { profiles, outcomes } = await equilibria(await schoolChoice(rule, lists, orders));
    expect(profiles).toBe(4096);
    expect(Object.fromEntries(outcomes.map((each) => [matchingOf(each), each.count]))).toEqual(
      counts,
    );
  });
});

/** By trying every matching. */
function stableMatchings(lists: string[], orders: string[], supply: number[]) {
  const all = lists.reduce(
    (starts) => starts.flatMap((start) => [...'abc-'].map((good) => start + good)),
    [''],
  );
  return all.filter((matching) =>
    [...'abc'].every((good, at) => {
      const holders = [...matching].flatMap((held, bidder) => (held === good ? [bidder] : []));
      const place = (bidder: number) => orders[at].indexOf(String(bidder + 1));
      const blocks = (list: string, bidder: number) =>
        list.indexOf(good) < `${list}-`.indexOf(matching[bidder]) &&
        (holders.length < supply[at] || holders.some((holder) => place(holder) > place(bidder)));
      return holders.length <= supply[at] && !lists.some(blocks);
    }),
  );
}

it('finds that Boston’s equilibrium outcomes are the stable matchings (Ergin and Sönmez)', async () => {
  const three = (item) => fc.array(item, { minLength: 3, maxLength: 3 });
  const orderOf = (items: string) =>
    fc.shuffledSubarray([...items], { minLength: 3 }).map((order) => order.join(''));
  const latinSquare = [
    ['abc', 'bca', 'cab'],
    ['231', '312', '123'],
    [1, 1, 1],
  ];
  expect(stableMatchings(...latinSquare)).toHaveLength(3);
  await fc.assert(
    fc.asyncProperty(
      three(orderOf('abc')),
      three(orderOf('123')),
      three(fc.constantFrom(1, 1, 1, 2, 0)).filter((supply) => supply.some(Boolean)),
      async (lists, orders, supply) => {
        const { outcomes } = await equilibria(await schoolChoice('boston', lists, orders, supply));
        expect(outcomes.map(matchingOf).sort()).toEqual(
          stableMatchings(lists, orders, supply).sort(),
        );
      },
    ),
    { seed: 18, numRuns: 15, examples: [latinSquare] },
  );
});

it('runs the rule once for each profile, and adds a truth that is off the grid', async () => {
  const game = auction('a:2.5 b:2 | a:2', 'greedy');
  const form = new NormalForm(marketOf(game), verifierFor(game.verifier), [1, 2, 3]);
  let runs = 0;
  form.tabulate(
    metered(await loadMechanism('greedy'), () => runs++),
    0,
    form.profiles,
  );
  expect([form.profiles, runs]).toEqual([17 * 4, 17 * 4]);
});

it('says so when there is no pure equilibrium', async () => {
  const result = await equilibria(PENNIES, { mechanism: pennies, grid: [1] });
  expect(result).toMatchObject({
    equilibria: 0,
    outcomes: [],
    priceOfAnarchy: null,
    priceOfStability: null,
  });
  expect(textOf(equilibriaView(result))).toMatch(/^No pure equilibrium among 25 profiles/);
});

it('counts a forfeit in expectation, and a ban only with patience', async () => {
  // Overbidding wins her a, worth 2, three times in four; the truth wins b, worth 1.
  const game = auction('a:2 b:1 | a:3', 'greedy', { inspect: 0.25, ban: 2 });
  const welfares = async (options) =>
    (await equilibria(game, { grid: [3], ...options })).outcomes.map(({ welfare }) => welfare);
  expect(await welfares({})).toEqual([1.5]);
  // Two rounds at δ = 1 cost her 2 with chance 1/4, which leaves her indifferent.
  expect(await welfares({ patience: 1 })).toEqual([4, 1.5]);
});

it('groups lotteries by outcome, whether the rule states its chances or tosses coins', async () => {
  const lists = ['ab', 'ab'];
  for (const rule of ['random-serial-dictatorship', 'probabilistic-serial']) {
    const { outcomes } = await equilibria(await schoolChoice(rule, lists, [], [1, 1]));
    expect(outcomes).toHaveLength(1);
    expect(outcomes[0]).toMatchObject({ welfare: 3, count: 1 });
    expect(outcomes[0].awards.map(({ chance }) => chance)).toEqual([0.5, 0.5, 0.5, 0.5]);
  }
});

it('falls back to dynamics above the limit, or on coins that cannot be listed', async () => {
  const game = auction('a:3 b:2 | a:2', 'optimal');
  const methodWith = async (options) => {
    const { method, reason } = await equilibria(game, { grid: [1, 2, 3], ...options });
    return reason ?? method;
  };
  const drawsIfOneIsSilent = {
    name: 'draws',
    allocate: ({ bids }, coins) => (bids[1].length > 0 || coins.uniform('u'), [null, null]),
  };
  expect(await methodWith({ maxProfiles: 64 })).toBe('exhaustive');
  expect(await methodWith({ maxProfiles: 63 })).toBe('profiles');
  expect(await methodWith({ mechanism: drawsIfOneIsSilent })).toBe('coins');
});
