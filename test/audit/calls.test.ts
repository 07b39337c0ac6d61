import { describe, expect, it } from 'vitest';
import { assertTruthful, audit, loadMechanism, parseScenario } from '../../src/index.js';
import { Random } from '../../src/market/chance/random.js';
import { range } from '../../src/market/model/bids.js';

const builtIn = Object.fromEntries(
  await Promise.all(
    ['boston', 'optimal', 'deferred-acceptance'].map(async (name) => [
      name,
      await loadMechanism(name),
    ]),
  ),
);

/** A user's rule that notes every input. */
function spyOn(name) {
  const inputs = [];
  const allocate = (auction, coins) => (
    inputs.push(JSON.stringify(auction)),
    builtIn[name].allocate(auction, coins)
  );
  return { rule: { name: 'mine', allocate }, inputs };
}

// 24 students list 4 of 30 projects, of which the first are the most popular.
const random = new Random('projects');
const projects = range(30).map((at) => `p${at}`);
const bidders = range(24).map((at) => {
  const ranking = new Set<string>();
  while (ranking.size < 4)
    ranking.add(projects[random.weighted(projects.map((_, at) => 1 / (at + 4)))]);
  return { name: `s${at}`, ranking: [...ranking] };
});
const market = await parseScenario(JSON.stringify({ goods: projects, bidders }));

describe.each(['boston', 'optimal'])('a user’s own %s', (name) => {
  it('has every gainer found within four calls for each open bidder', async () => {
    const { gainers, coverage } = await audit(builtIn[name], { market, budget: 2000 });
    const { rule, inputs } = spyOn(name);
    const result = await audit(rule, { market, calls: 4 * coverage.open });
    expect(gainers).toBeGreaterThan(1);
    expect(result).toMatchObject({ gainers, calls: inputs.length });
    expect(inputs.length).toBeLessThanOrEqual(4 * coverage.open);
    expect(inputs.length - new Set(inputs).size).toBeLessThanOrEqual(4);
  });
});

it('shrinks a witness against boston within 300 calls', async () => {
  const { rule, inputs } = spyOn('boston');
  const { witness } = await audit(rule, { kind: 'matching', calls: 300 });
  expect(inputs.length).toBeLessThanOrEqual(300);
  expect(witness.scenario.bidders).toHaveLength(3);
});

it('clears no rule on too few calls', async () => {
  const { rule, inputs } = spyOn('deferred-acceptance');
  for (const options of [{ market }, { kind: 'matching' }]) {
    inputs.length = 0;
    expect(await audit(rule, { ...options, calls: 10 })).toMatchObject({
      verdict: 'inconclusive',
      stoppedBy: 'calls',
    });
    expect(inputs.length).toBeLessThanOrEqual(10);
    expect(() => assertTruthful(rule, { ...options, calls: 10 })).toThrow(/^Inconclusive/);
  }
});

it('remembers an answer only for the coins that it was given on', async () => {
  const lottery = await parseScenario(
    '{goods: [a, b], ties: lottery, bidders: [{name: x, ranking: [a, b]}, {name: y, ranking: [a, b]}, {name: z, ranking: [b, a]}]}',
  );
  const options = { market: lottery, notion: 'expectation', budget: 40 };
  const [own, ours] = [
    await audit(spyOn('boston').rule, options),
    await audit(builtIn.boston, options),
  ];
  expect(own.bidders).toEqual(ours.bidders);
});

it('accuses no rule whose answers change', async () => {
  const dice = new Random('dice');
  const lucky = ({ bids }, winner = dice.below(24)) =>
    bids.map((list, at) => (at === winner && list.length > 0 ? 0 : null));
  await expect(
    audit({ name: 'dice', allocate: (auction) => lucky(auction) }, { market, calls: 200 }),
  ).rejects.toThrow(/answered differently/);
});
