import { expect, test } from 'vitest';
import { judgePlan } from '../../src/audit/searches/plans/judge.js';
import { audit, loadMechanism, loadScenario, parseScenario, run } from '../../src/index.js';
import { Random } from '../../src/market/chance/random.js';
import { marketsByRound } from '../../src/market/scenario/family.js';
import { DEFAULT_VERIFIER } from '../../src/market/scenario/scenario.js';
import { verified } from '../../src/verifier/verifier.js';
import { MANIPULABLE, TRUTHFUL } from '../support/memory-rules.js';

const fairShare = await loadMechanism('fair-share');
const replayed = async ({ witness }, mechanism) =>
  run(await parseScenario(JSON.stringify(witness.scenario)), { mechanism });

/** One machine. `values[i]` is bidder i's schedule. */
const cluster = (values, more = {}) =>
  parseScenario(
    JSON.stringify({
      goods: ['m'],
      bidders: values.map((own, at) => ({
        name: `b${at}`,
        schedule: own.map((value) => (value ? [{ goods: ['m'], value }] : [])),
      })),
      ...more,
    }),
  );

test('by sitting out round 1 she gets 10 in place of 1, and the witness plays', async () => {
  const result = await audit(fairShare, {
    market: await loadScenario('saving-up'),
    rounds: 2,
    budget: 100,
  });
  expect(result).toMatchObject({
    verdict: 'manipulable',
    gainers: 1,
    coverage: { open: 2, tried: 2 },
  });
  expect(result.witness).toMatchObject({
    bidder: 'lab',
    honestUtility: 1,
    lyingUtility: 10,
    gain: 9,
  });
  expect(result.witness.plan.map(({ lie }) => lie.length)).toEqual([0, 1]);
  const { totals, failures } = await replayed(result, fairShare);
  expect([totals[0].utility, totals[0].honestUtility, failures]).toEqual([10, 1, []]);
});

test('a generated witness shrinks to two rounds, two bidders and one good', async () => {
  const { witness } = await audit(fairShare, { budget: 2000 });
  expect([
    witness.plan.length,
    witness.scenario.bidders.length,
    witness.scenario.goods.length,
  ]).toEqual([2, 2, 1]);
});

/** Her best total over every plan, by separate code. She may claim up to her value, or nothing. */
function bruteForce(rule, values, bidder, claims) {
  function best(round, memory, mayLie) {
    if (round === values[0].length) return 0;
    const value = values[bidder][round];
    const totals = (mayLie ? claims(value) : [value]).map((claim) => {
      const bids = values
        .map((own, at) => (at === bidder ? claim : own[round]))
        .map((each) => (each ? [{ goods: [0], value: each }] : []));
      const auction = { supply: [1], bids, valueBound: 8, round: round + 1, memory };
      const awards = rule.allocate(auction);
      return (
        (awards[bidder] === null ? 0 : value) +
        best(round + 1, rule.remember(auction, awards), mayLie)
      );
    });
    return Math.max(...totals);
  }
  return best(0, undefined, true) - best(0, undefined, false);
}

// These read only whether she asks, so asking or not covers every plan.
test.each([fairShare, ...MANIPULABLE.filter(({ name }) => name !== 'credits'), ...TRUTHFUL])(
  'against $name, each bidder’s gain is that of brute force',
  async (rule) => {
    const random = new Random('brute force', rule.name);
    for (let trial = 0; trial < 6; trial++) {
      const values = [0, 1, 2].map(() => [0, 1, 2, 3, 4].map(() => random.below(8)));
      const market = await cluster(values, { verifier: { mode: 'none' } });
      const { bidders } = await audit(rule, { market, budget: 900 });
      const gains = values.map((_, bidder) =>
        bruteForce(rule, values, bidder, (value) => [0, value || 1]),
      );
      expect(
        bidders.map(({ gain }) => gain),
        JSON.stringify(values),
      ).toEqual(gains);
    }
  },
);

test.each(MANIPULABLE)('$name is convicted in generated markets', async (rule) => {
  const result = await audit(rule, { budget: 20_000 });
  expect(result.verdict).toBe('manipulable');
  expect((await replayed(result, rule)).totals.some(({ lyingPaid }) => lyingPaid)).toBe(true);
});

test.each(TRUTHFUL)(
  '$name, whose memory ignores what was declared, is not accused',
  async (rule) => {
    expect((await audit(rule, { budget: 3000 })).verdict).toBe('none-found');
  },
);

test('the same awards in another order are no gain', async () => {
  // Honest, she wins 0.3 + 0.2 + 0.1; if she sits out once, 0.1 + 0.2 + 0.3, which is larger in doubles.
  const market = await cluster([
    [0.3, 0.1, 0.2, 0.2, 0.1, 0.3],
    [5, 5, 5, 5, 5, 5],
  ]);
  const rule = {
    name: 'odd or even',
    allocate: ({ bids, round, memory = bids[0].length }) => [
      bids[0].length && round % 2 === memory ? 0 : null,
      null,
    ],
    remember: ({ bids, memory = bids[0].length }) => memory,
  };
  expect((await audit(rule, { market, budget: 200 })).verdict).toBe('none-found');
});

test('whoever gets her best in round 1, but not later, is open', async () => {
  const { coverage } = await audit(fairShare, {
    market: await cluster([
      [5, 5],
      [0, 1],
      [0, 0],
    ]),
    budget: 100,
  });
  expect(coverage).toEqual({ open: 1, tried: 1 });
});

test('a schedule is audited in all its rounds under a rule without memory too', async () => {
  const market = await cluster(
    [
      [5, 1],
      [3, 3],
    ],
    { verifier: { mode: 'none' } },
  );
  const { bidders } = await audit(await loadMechanism('greedy'), { market, budget: 100 });
  expect(bidders.map(({ gain, liesIn }) => [gain, liesIn])).toEqual([
    [1, [2]],
    [3, [1]],
  ]);
});

test.each([
  // Overbidding wins her 2 in round 1. A ban then costs her the 10 of round 2.
  [{ inspect: 0.1, ban: 'forever' }, 0.9 * 12 - 10],
  [{ inspect: 0.5, ban: 1 }, 0],
  [{ inspect: 0.5, ban: 0, fine: 1 }, 0.5 * 2 - 0.5],
  [{ inspect: 1, ban: 'forever' }, 0],
])('under the verifier %j a ban is played out', async (verifier, gain) => {
  const market = await cluster(
    [
      [2, 10],
      [3, 0],
    ],
    { verifier },
  );
  const result = await audit(await loadMechanism('greedy'), { market, budget: 100 });
  expect(result.bidders[0].gain).toBeCloseTo(gain, 9);
});

test('under noise, the audit and a run of its witness both ban her rivals and her honest self', async () => {
  // An honest winner is caught half of the time, and then sits out a round. The plan leaves round 1
  // to the second, who is therefore away from half of the second rounds, beside the truth too.
  // The honest first wins round 1. She keeps round 2 if the second is away and she is never caught.
  const market = await cluster(
    [
      [1, 10],
      [5, 5],
    ],
    { notion: 'expectation', verifier: { noise: 0.2, ban: 1 } },
  );
  const result = await audit(fairShare, { market, budget: 200 });
  const honestUtility = expect.closeTo(0.5 * 1 + 0.5 * 0.5 ** 2 * 10, 9);
  const utility = expect.closeTo(10, 9);
  expect(result.witness).toMatchObject({ bidder: 'b0', honestUtility, lyingUtility: utility });
  expect((await replayed(result, fairShare)).totals[0]).toMatchObject({ honestUtility, utility });
});

test('the witness in a long run keeps only the lie that it needs', async () => {
  const market = await cluster([[1, 10], [5]], { rounds: 300 });
  const { bidders } = await audit(fairShare, { market, budget: 60 });
  expect(bidders[0]).toMatchObject({ gain: 150 * 9, liesIn: [1] });
});

test('under a lottery, a plan pays by its exact average', async () => {
  // Last round's winner goes last, and otherwise a coin decides. Honest: (1 + 10) / 2. Sitting out: 10.
  const rule = {
    name: 'take turns',
    allocate({ bids, memory }, coins) {
      const first = memory ?? coins.pick('first', 2);
      const winner = bids[first].length > 0 ? first : 1 - first;
      return bids.map((own, at) => (at === winner && own.length > 0 ? 0 : null));
    },
    remember: (_, awards) => (awards[0] === null ? 0 : 1),
  };
  const result = await audit(rule, {
    market: await cluster([
      [1, 10],
      [5, 5],
    ]),
    notion: 'expectation',
    budget: 100,
  });
  expect(result.witness).toMatchObject({ honestUtility: 5.5, lyingUtility: 10 });
  expect((await replayed(result, rule)).totals[0]).toMatchObject({
    utility: 10,
    honestUtility: 5.5,
  });
});

test.each([{ coalition: 2 }, { exhaustive: true }, { patience: 0.5, ban: 2 }])(
  '%j is refused, as it would look at one round',
  async (options) => {
    await expect(audit(fairShare, options)).rejects.toThrow('has memory');
  },
);

test.each([
  [[[], [{ goods: [0], value: 10 }]], true],
  [[[{ goods: [0], value: 1 }], []], false],
])('where coins must be sampled, the plan %j is proven to pay: %s', async (declared, pays) => {
  // Fair share with a random start. Honest, she wins 1 or 10; sitting out round 1, surely 10.
  const rule = {
    ...fairShare,
    allocate: (auction, coins) =>
      fairShare.allocate(
        { ...auction, memory: auction.memory ?? [coins.uniform('usage'), 0.5] },
        coins,
      ),
  };
  const marketOf = marketsByRound(
    await cluster([
      [1, 10],
      [5, 5],
    ]),
  );
  const deviation = { market: marketOf(1), members: [{ bidder: 0, lie: [] }], draws: [] };
  const plan = { declared, types: [marketOf(1).bids, marketOf(2).bids], seed: 1 };
  const game = {
    ...verified(rule, DEFAULT_VERIFIER),
    notion: 'expectation',
    random: new Random(1),
  };
  const { gain, samples } = judgePlan(deviation, plan, game);
  expect([gain > 0, samples > 0]).toEqual([pays, true]);
  if (pays) expect(Math.abs(gain - 4.5)).toBeLessThan(2);
});
