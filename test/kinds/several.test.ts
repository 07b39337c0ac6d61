// Quantities and wants, through the library as a user meets them.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runAuditNow } from '../../src/commands/audit/audit.js';
import { auditResult } from '../../src/commands/audit/document.js';
import { prepareAudit } from '../../src/commands/audit/plan.js';
import { thresholdsOf } from '../../src/commands/thresholds/thresholds.js';
import {
  allocate,
  audit,
  loadMechanism,
  loadScenario,
  parseScenario,
  run,
} from '../../src/index.js';
import { valuationOf } from '../../src/kinds/registry.js';
import { unionOf } from '../../src/market/model/bundles.js';
import { familyOf } from '../../src/market/scenario/family.js';
import { loadSolver } from '../../src/mechanisms/solver/highs.js';
import { boundOf } from '../../src/theory/bound/bound.js';
import { fixturePath } from '../formats/support.js';
import { ROOT, bluffbox } from '../support/cli.js';
import { bids } from '../support/markets.js';
import { withWants } from '../support/several.js';

const BUDISH_CANTILLON = `
goods: {a: 2, b: 2, c: 2, d: 2}
bidders:
  - {name: one, wants: 2, ranking: [a, b, c, d]}
  - {name: two, wants: 2, ranking: [b, a, c, d]}
  - {name: three, wants: 2, ranking: [a, c, d, b]}`;

const TWO_OF_48 = `
goods: {gpu: 64}
bidders: [{name: a, bids: &job [{goods: {gpu: 48}, value: 1}]}, {name: b, bids: *job}]`;

const SMALL = { bidders: [1, 6], budget: 2500 };

test('a set is worth its best allowed sum, and she is caught only if her sum is more', () => {
  const valuation = valuationOf(
    withWants([1, 1, 1, 1], ['a:5 b:4 c:2 d:1'], 2, { clashes: [[0, 1]] }),
    0,
  );
  expect(valuation.ceiling).toBe(7);
  expect(valuation.worth(unionOf(bids('bd:0 ac:0')))).toBe(7);
  expect(valuation.worth(unionOf(bids('b:0 b:0 d:0')))).toBe(5);
  expect(bids('cd:3 cd:3.1').map((award) => valuation.overstates(award))).toEqual([false, true]);
});

test('sums in one order never catch the truth', () => {
  const valuation = valuationOf(withWants([1, 1, 1], ['a:0.1 b:0.2 c:0.3'], 3), 0);
  expect(valuation.worth({ goods: [0, 1, 2], value: 0 })).toBe(0.1 + 0.2 + 0.3);
  expect(valuation.ceiling).not.toBe(0.3 + 0.2 + 0.1);
});

describe('the audit', () => {
  test('finds the classic lie against draft, and none against random-serial-dictatorship', async () => {
    const options = {
      market: await parseScenario(BUDISH_CANTILLON),
      notion: 'expectation',
      exhaustive: true,
    };
    const { witness } = await audit(await loadMechanism('draft'), options);
    expect(witness).toMatchObject({
      bidder: 'two',
      honestUtility: expect.closeTo(6),
      lyingUtility: expect.closeTo(20 / 3),
    });
    expect((await audit(await loadMechanism('random-serial-dictatorship'), options)).verdict).toBe(
      'none-in-grid',
    );
  });

  test.each([
    ['draft', {}],
    ['draft', { declarations: 'rankings', knowledge: 'known' }],
    ['optimal', { kind: 'courses', verifier: 'a-posteriori', bidders: [1, 3], maxBids: 3 }],
    ['optimal', { kind: 'quantities', bidders: [1, 4] }],
    ['optimal', { kind: 'quantities', bidders: [1, 4], knowledge: 'known' }],
    ['knapsack', { verifier: 'none' }],
  ])('convicts %s with %j, by a small witness that plays', async (name, options) => {
    const prepared = prepareAudit(
      { mechanism: await loadMechanism(name) },
      { ...SMALL, ...options },
    );
    const { witness } = auditResult(runAuditNow({ ...prepared, shrinkRuns: 1500 }));
    const scenario = await parseScenario(JSON.stringify(witness.scenario));
    const liar = (await run(scenario)).totals.find((total) => total.name === witness.bidder);
    expect(liar.utility).toBeGreaterThan(liar.honestUtility);
    expect(scenario.bidders.length).toBeLessThanOrEqual(3);
    expect(Math.max(...scenario.supply)).toBeLessThanOrEqual(4);
  });

  test.each([
    ['knapsack', { bidders: [5, 8] }],
    ['greedy', { kind: 'quantities' }],
    ['price-update-top-first', { kind: 'courses', verifier: 'a-posteriori' }],
    ['random-serial-dictatorship', { kind: 'courses' }],
  ])('finds nothing against %s with %j', async (name, options) => {
    expect((await audit(await loadMechanism(name), { ...SMALL, ...options })).verdict).toBe(
      'none-found',
    );
  });

  /** Gives the good to whoever scores most, if what she asks for is there. */
  const favouring = (score) => ({
    name: 'favouring',
    allocate({ bids, supply }) {
      const scores = bids.map(([bid]) =>
        bid && bid.units[0] <= supply[0] ? score(bid) : -Infinity,
      );
      const first = scores.indexOf(Math.max(...scores));
      return scores.map((own, at) => (at === first && own > -Infinity ? 0 : null));
    },
  });

  test('lies upwards about units', async () => {
    const options = { kind: 'quantities', goods: 1, maxBids: 1, budget: 2000 };
    const { type, lie } = (
      await audit(
        favouring(({ units }) => units[0]),
        options,
      )
    ).witness;
    expect(lie[0].units[0]).toBeGreaterThan(type[0].units[0]);
  });

  test('lies downwards, where a rule would rather serve the modest', async () => {
    const market = await parseScenario(`
goods: {gpu: 64}
bidders:
  - {name: ana, bids: [{goods: {gpu: 12}, value: 5}]}
  - {name: bo, bids: [{goods: {gpu: 48}, value: 9}, {goods: {gpu: 8}, value: 2}]}`);
    const { lie } = (
      await audit(
        favouring(({ units }) => -units[0]),
        { market, budget: 400 },
      )
    ).witness;
    expect(lie[0].units[0]).toBeLessThan(12);
  });

  test('convicts the textbook scheme, which rounds by the top declared value', async () => {
    const textbook = {
      name: 'textbook',
      allocate({ bids, supply: [supply] }) {
        const top = Math.max(...bids.map(([bid]) => (bid?.units[0] <= supply ? bid.value : 0)));
        let best = { score: 0, mask: 0 };
        for (let mask = 1; mask < 1 << bids.length; mask++) {
          const held = bids.flatMap(([bid], at) =>
            (mask >> at) & 1 ? (bid ?? { units: [Infinity] }) : [],
          );
          const score = held.reduce(
            (sum, { value }) => sum + Math.floor((10 * bids.length * value) / top),
            0,
          );
          if (score > best.score && held.reduce((sum, { units }) => sum + units[0], 0) <= supply)
            best = { score, mask };
        }
        return bids.map((_, at) => ((best.mask >> at) & 1 ? 0 : null));
      },
    };
    const options = { kind: 'quantities', goods: 1, maxBids: 1, bidders: [2, 4], budget: 40_000 };
    expect((await audit(textbook, options)).verdict).toBe('manipulable');
  });
});

describe('a user’s rule', () => {
  const courses = () => loadScenario(fixturePath('v1/wants.yaml'));
  const cluster = () => loadScenario(fixturePath('v1/quantities.yaml'));
  const goodsWon = async (scenario, mechanism) =>
    (await allocate(scenario, { mechanism })).awards.map(({ goods }) => goods.join(''));
  const asProcess = (file: string, market: string) =>
    bluffbox([
      'allocate',
      fixturePath(`v1/${market}.yaml`),
      '--json',
      '--mechanism-command',
      `python3 "${join(ROOT, 'examples', file)}"`,
    ]);

  test('awards several goods, as a module or a process', async () => {
    const roundRobin = await loadMechanism(join(ROOT, 'examples/several.ts'));
    expect(await goodsWon(await courses(), roundRobin)).toEqual(['ac', 'b']);
    expect(
      asProcess('several.py', 'wants')
        .json()
        .awards.map(({ goods }) => goods),
    ).toEqual([['a'], ['b', 'c']]);
    expect(
      (await audit(roundRobin, { market: await parseScenario(BUDISH_CANTILLON), budget: 200 }))
        .verdict,
    ).toBe('manipulable');
    await expect(goodsWon(await cluster(), roundRobin)).rejects.toThrow('only allocateSeveral');
  });

  test('that was written for one bid each is told what it cannot express', async () => {
    const module = await loadMechanism(join(ROOT, 'examples/rule.ts'));
    await expect(goodsWon(await courses(), module)).rejects.toThrow(
      /cannot give several goods.*allocateSeveral/,
    );
    expect(asProcess('rule.py', 'wants')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('cannot express a market with wants'),
    });
    await expect(goodsWon(await parseScenario(TWO_OF_48), module)).rejects.toThrow(
      /oversold "gpu".*has quantities/,
    );
  });

  test.each([
    [[[0, 1, 2], []], 'gave "ana" 3 goods, but she wants at most 2'],
    [[[0, 1], []], 'gave "ana" both "a" and "b", which clash'],
    [[[1], [0]], 'oversold "b"'],
    [[[0, 0], []], 'not a list of different indices'],
    [[[7], []], 'not a list of different indices'],
    [[[0]], 'one entry for each of the 2 bidders'],
  ])('may not answer %j', async (answer, fault) => {
    const rule = { name: 'mine', allocate: () => [], allocateSeveral: () => answer };
    await expect(goodsWon(await courses(), rule)).rejects.toThrow(fault);
  });

  test('may not change wants or units', async () => {
    const rule = {
      name: 'mine',
      allocate: ({ bids }) => (bids[0][0].units[0]--, [null, null, null]),
      allocateSeveral: ({ wants }) => (wants[0]--, [[], []]),
    };
    await expect(goodsWon(await courses(), rule)).rejects.toThrow('auction.wants');
    await expect(goodsWon(await cluster(), rule)).rejects.toThrow('auction.bids');
  });
});

test.each([
  ['price-update', 'quantities', /cannot count quantities; greedy, .*knapsack can/],
  ['boston', 'wants', /cannot give several goods.*draft can/],
  ['knapsack', 'quantities', /one good, not 2/],
])('%s refuses the %s, and names a rule that can', async (name, file, reason) => {
  const scenario = await loadScenario(fixturePath(`v1/${file}.yaml`));
  await expect(allocate(scenario, { mechanism: await loadMechanism(name) })).rejects.toThrow(
    reason,
  );
});

test('a ranking’s profile counts every good that is won', async () => {
  const mechanism = await loadMechanism('serial-dictatorship');
  // one and two take a and b, which leaves c and d for three.
  expect(
    (await allocate(await parseScenario(BUDISH_CANTILLON), { mechanism })).rankProfile,
  ).toEqual([2, 3, 1, 0]);
});

test('a threshold is that of her own units', async () => {
  const { thresholds } = thresholdsOf(
    await loadScenario(fixturePath('v1/quantities.yaml')),
    await loadMechanism('greedy'),
    'vision',
  );
  expect(thresholds.map(({ units, value }) => [units, value])).toEqual([
    [[48, 1], 70],
    [[16], 0],
  ]);
});

test('bound counts units, and every allowed set', async () => {
  await loadSolver();
  const ratioOf = async (text: string) => {
    const scenario = await parseScenario(`verifier: {mode: none}\n${text}`);
    return boundOf(familyOf(scenario), 'deterministic', scenario.verifier).ratio;
  };
  // Unchecked, she wins with both types or with neither: at best 1 of 2, or 2 of 8.
  const types = (goods: string) =>
    `types: [[{goods: ${goods}, value: 1}], [{goods: ${goods}, value: 8}]]`;
  expect(
    await ratioOf(
      `goods: {a: 3}\nbidders: [{name: x, ${types('{a: 2}')}}, {name: y, bids: [{goods: {a: 2}, value: 2}]}]`,
    ),
  ).toBe(2);
  const both = 'wants: 2, bids: [{goods: [a], value: 2}, {goods: [b], value: 2}]';
  expect(
    await ratioOf(`goods: [a, b]\nbidders: [{name: x, ${types('[a]')}}, {name: y, ${both}}]`),
  ).toBeCloseTo(4 / 3);
});
