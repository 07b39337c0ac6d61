import { expect, test } from 'vitest';
import { graphsOf } from '../../src/commands/graph/graph.js';
import { graphDot } from '../../src/commands/graph/view.js';
import { paperScenario } from '../../src/commands/paper/evidence.js';
import { Random } from '../../src/market/chance/random.js';
import type { Mechanism } from '../../src/mechanisms/mechanism.js';
import { loadBuiltIn } from '../../src/mechanisms/registry.js';
import { EXACT_CYCLE_VERTICES, paymentsOrCycle } from '../../src/theory/cycles.js';
import { bluffbox } from '../support/cli.js';
import {
  VERIFIERS,
  drawDomains,
  goodsOf,
  lightestCycle,
  scenarioFor,
  utility,
  worth,
} from './brute-force.js';

const greedy = await loadBuiltIn('greedy');
const optimal = await loadBuiltIn('optimal');

/** Serves bidder 1 alone, by no principle at all, so that cycles are common. */
const erratic: Mechanism = {
  name: 'erratic',
  allocate({ bids: [own] }) {
    const index = new Random(...own!.map(({ value }) => value)).below(own!.length + 1);
    return [index < own!.length ? index : null, null];
  },
};

test('Proposition 3: greedy has no negative edge, but a cycle of weight −0.79', () => {
  const { status, json } = bluffbox(['graph', 'paper/proposition-3', '--json']);
  expect(status).toBe(0);
  expect(json()).toMatchObject({
    negativeEdges: [],
    payments: null,
    negativeCycle: { weight: expect.closeTo(-0.79, 12) },
  });
});

test.each([
  ['theorem-1', 'k-monotonicity'],
  ['theorem-2', 'k-set monotonicity'],
])('%s: the negative edge is a breach of %s', async (file, breach) => {
  expect(graphsOf(await paperScenario(file), optimal).negativeEdges).toMatchObject([
    { bidder: 'bidder-1', rivals: { 'bidder-2': 1 }, from: 2, to: 1, weight: -1, breach },
  ]);
});

test('edges, cycles and payments agree with brute force on random tiny families', () => {
  const seen = { edges: 0, cycles: 0, payments: 0 };
  for (let seed = 0; seed < 150; seed++) {
    const [types, rivals] = drawDomains(seed, [2 + (seed % 5), 2], 3);
    const verifier = VERIFIERS[seed % 4]!;
    const rule = [greedy, optimal, erratic][seed % 3]!;
    const result = graphsOf(scenarioFor([types!, rivals!], { verifier }), rule, 'bidder-1');
    const paying: number[][] = [];
    const cycles = rivals!.map((rival, against) => {
      const won = types!.map((type) => {
        const lists = [type, rival].map((wants) =>
          wants
            .map((want) => ({ ...want, goods: goodsOf(want.set) }))
            .sort((a, b) => b.value - a.value || a.goods.length - b.goods.length || a.set - b.set),
        );
        const facts = { maxSetSize: 3, maxBids: 2, valueBound: 16, goodNames: [], bidderNames: [] };
        const [award] = rule.allocate(
          { ...facts, supply: [1, 1, 1], bids: lists },
          undefined as never,
        );
        return lists[0]![award ?? -1];
      });
      const weights = types!.map((type, from) =>
        types!.map((declared, to) => {
          if (utility(type, declared, won[to], verifier) > worth(type, won[from]))
            paying.push([against + 1, from + 1, to + 1]);
          return worth(type, won[from]) - worth(type, won[to]);
        }),
      );
      const { vertices, cycle } = result.graphs[against]!;
      expect(cycle?.weight ?? 0, `seed ${seed}`).toBe(lightestCycle(weights));
      if (cycle) {
        const steps = cycle.types.map(
          (from, at) => weights[from - 1]![(cycle.types[at + 1] ?? cycle.types[0]!) - 1]!,
        );
        expect(steps.reduce((a, b) => a + b)).toBe(cycle.weight);
      } else {
        const saving = (from: number, to: number) =>
          vertices[from]!.payment! - vertices[to]!.payment!;
        expect(
          weights.every((row, from) => row.every((loss, to) => saving(from, to) <= loss)),
        ).toBe(true);
      }
      seen[cycle ? 'cycles' : 'payments']++;
      return lightestCycle(weights);
    });
    expect(
      result.negativeEdges.map(({ rivals, from, to }) => [rivals['bidder-2'], from, to]),
    ).toEqual(paying);
    expect(result.negativeCycle?.weight ?? 0).toBe(Math.min(...cycles));
    seen.edges += paying.length;
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(10);
});

test('on a large domain the one negative cycle is still found', () => {
  const vertices = [...Array(EXACT_CYCLE_VERTICES + 8).keys()];
  const planted = new Random(1).shuffled(vertices).slice(0, 6);
  const weights = vertices.map(() => vertices.map(() => 10));
  planted.forEach((from, at) => (weights[from]![planted[(at + 1) % 6]!] = at === 0 ? -6 : 1));
  expect(
    paymentsOrCycle(
      weights,
      vertices.map(() => 0),
      0,
    ),
  ).toEqual({
    cycle: { weight: -1, vertices: expect.arrayContaining(planted) },
  });
});

test('a randomised rule has a graph for each fall of the coins, or one in expectation', async () => {
  const truth = [
    { set: 1, value: 2 },
    { set: 2, value: 1 },
  ];
  const lie = [
    { set: 1, value: 2 },
    { set: 3, value: 2 },
  ];
  const rule = await loadBuiltIn('rand-exp');
  const universal = graphsOf(scenarioFor([[truth, lie]]), rule);
  const averaged = graphsOf(scenarioFor([[truth, lie]], { notion: 'expectation' }), rule);
  expect([universal.graphs.length, averaged.graphs.length]).toEqual([2, 1]);
  expect(universal.negativeEdges).toMatchObject([{ from: 1, to: 2, weight: -1 }]);
  expect(averaged.negativeEdges).toMatchObject([{ from: 1, to: 2, weight: -0.5 }]);
});

test('where nobody bids, nothing is negative and nobody pays', () => {
  expect(graphsOf(scenarioFor([[[], []], [[]]]), greedy)).toMatchObject({
    negativeEdges: [],
    negativeCycle: null,
    payments: [{ payment: 0 }, { payment: 0 }],
  });
});

test('a single market, an unknown bidder and a huge family are refused', () => {
  expect(() => graphsOf(scenarioFor(drawDomains(1, [1, 1], 2)), greedy)).toThrow('"types"');
  expect(() => graphsOf(scenarioFor(drawDomains(1, [2], 2)), greedy, 'nobody')).toThrow('nobody');
  expect(() => graphsOf(scenarioFor(drawDomains(1, [100, 100], 2)), greedy)).toThrow(
    /too large.*1,980,000/,
  );
});

test('odd names stay inside DOT’s strings', async () => {
  const plain = await paperScenario('proposition-3');
  const odd = {
    ...plain,
    goodNames: ['a"]; x -> y [label="', 'b\\N\n&lt;'],
    bidders: plain.bidders.map((bidder, at) => ({ ...bidder, name: `}"${at}\\` })),
  };
  const [expected, dot] = [plain, odd].map((scenario) => graphDot(graphsOf(scenario, greedy)));
  const skeleton = (text: string) => text.replace(/"(?:[^"\\\n]|\\.)*"/g, '""');
  expect(skeleton(dot!)).toBe(skeleton(expected!));
  expect(dot).toContain(String.raw`b\\N\\u000a&amp;lt;`);
  expect(expected).toContain('g0t1 -> g0t2 [label="-0.89", style=dashed, penwidth=3];');
});
