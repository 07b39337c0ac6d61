import { describe, expect, it } from 'vitest';
import { assertTruthful, audit, loadMechanism, parseScenario, run } from '../../src/index.js';
import { mechanisms } from '../../src/mechanisms/registry.js';
import { broken, sound } from './corpus.js';

const MANIPULABLE = ['rand-exp', 'optimal', 'greedy-sqrt', 'best-of-two'];

/** Reads the witness back as a user would, and plays it. */
async function expectToPay({ verdict, witness }, mechanism) {
  expect(verdict).toBe('manipulable');
  const { totals } = await run(await parseScenario(JSON.stringify(witness.scenario)), {
    mechanism,
  });
  expect(totals.find(({ name }) => name === witness.bidder)).toMatchObject({
    lyingPaid: true,
    timesCaught: 0,
  });
}

describe.each(mechanisms.filter((rule) => !rule.kind && !rule.remember))(
  '$name',
  ({ name, claims }) => {
    const isManipulable = MANIPULABLE.includes(name);

    it(isManipulable ? 'is convicted by a tiny witness' : 'is not accused', async () => {
      const mechanism = await loadMechanism(name);
      const result = await audit(mechanism, isManipulable ? {} : { budget: 20_000 });
      expect(claims.truthful === 'any k').toBe(!isManipulable);
      if (!isManipulable)
        return expect(result).toMatchObject({ verdict: 'none-found', liesTried: 20_000 });
      await expectToPay(result, mechanism);
      const { bidders, goods } = result.witness.scenario;
      expect(bidders.length + goods.length).toBeLessThanOrEqual(4);
      expect(
        bidders
          .flatMap(({ bids }) => bids)
          .every(({ value }) => Number.isInteger(value) && value <= 10),
      ).toBe(true);
    });
  },
);

it.each([
  ['rand-exp', { notion: 'expectation' }],
  ['rand-exp', { knowledge: 'known' }],
  ['optimal', { verifier: 'strong' }],
  ['optimal', { declarations: 'rankings', verifier: 'a-posteriori' }],
  ['greedy', { verifier: 'none' }],
  ['greedy', { verifier: 'none', declarations: 'rankings' }],
  ['greedy', { inspect: 0.5, ban: 1 }],
  ['greedy', { inspect: 0 }],
])('%s is convicted under %o', async (name, options) => {
  const mechanism = await loadMechanism(name);
  await expectToPay(await audit(mechanism, options), mechanism);
});

it.each([
  ['optimal', { maxBids: 1 }],
  ['greedy-sqrt', { maxBids: 1 }],
  ['greedy', { ban: 0 }],
  ['greedy', { declarations: 'rankings', verifier: 'a-posteriori' }],
  ['serial-dictatorship', { verifier: 'none' }],
  ['rounding', { notion: 'expectation', budget: 1500 }],
  ['rand-poly', { notion: 'expectation' }],
])('%s is not accused under %o', async (name, options) => {
  expect((await audit(await loadMechanism(name), { budget: 10_000, ...options })).verdict).toBe(
    'none-found',
  );
});

it.each(broken)('convicts: $name', async (rule) => {
  await expectToPay(await audit(rule), rule);
});

it.each(sound)('clears: $name', (rule) => {
  expect(assertTruthful(rule, { budget: 8000 }).verdict).toBe('none-found');
});

it('assertTruthful throws with the witness', async () => {
  const optimal = await loadMechanism('optimal');
  expect(() => assertTruthful(optimal)).toThrow(/Manipulable[^]*the truth +the lie/);
});

it('assertTruthful refuses a misspelt option and a rule that is none', () => {
  expect(() => assertTruthful(sound[0], { budgte: 1 })).toThrow('did you mean "budget"');
  expect(() => assertTruthful('greedy')).toThrow('loadMechanism');
});

describe('a sampled expectation', () => {
  const lottery = (chanceFor) => ({
    name: 'lottery',
    allocate: ({ bids }, coins) =>
      bids.map((list, at) =>
        at === 0 && list.length > 0 && coins.uniform('u') < chanceFor(list) ? 0 : null,
      ),
  });

  it('convicts with its confidence shown', async () => {
    const result = await audit(
      lottery((list) => 1 / list.length),
      { notion: 'expectation', bidders: 1 },
    );
    expect(result.verdict).toBe('manipulable');
    expect(result.confidence).toBeGreaterThan(0.999999);
  });

  it('clears a rule on which a lie only moves her luck', async () => {
    // Each list length wins on another half of the circle, so lies pay on some coins but not on average.
    const shifting = {
      name: 'shifting',
      allocate: ({ bids }, coins) =>
        bids.map((list, at) =>
          at === 0 && list.length > 0 && (coins.uniform('u') + list.length / 3) % 1 < 0.5
            ? 0
            : null,
        ),
    };
    expect((await audit(shifting, { bidders: 1 })).verdict).toBe('manipulable');
    expect(
      (await audit(shifting, { notion: 'expectation', bidders: 1, budget: 100 })).verdict,
    ).toBe('none-found');
  });
});
