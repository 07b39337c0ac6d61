import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { writeMarket } from '../../src/formats/convert.js';
import { allocate, audit, loadScenario, parseScenario, run } from '../../src/index.js';
import { forEachBranch } from '../../src/market/chance/branches.js';
import {
  RecordedCoins,
  keyedCoins,
  orderByTurns,
  streamedCoins,
} from '../../src/market/chance/coins.js';
import { byInsertion, bySelection } from '../../src/market/chance/order.js';
import { Random } from '../../src/market/chance/random.js';
import { awardsOf } from '../../src/market/model/allocator.js';
import { range } from '../../src/market/model/bids.js';
import { marketOf, mechanismCoins } from '../../src/market/scenario/family.js';
import { Precedence } from '../../src/mechanisms/parts/precedence.js';
import { mechanisms } from '../../src/mechanisms/registry.js';
import { loadSolver } from '../../src/mechanisms/solver/highs.js';
import { ROOT, bluffbox, folderWith } from '../support/cli.js';
import { market, withKnownSets } from '../support/markets.js';

beforeAll(loadSolver);

const rule = (name) => mechanisms.find((each) => each.name === name);
const RSD = rule('random-serial-dictatorship');
const sheet = (rows) => ['name,1st choice,2nd choice,3rd choice', ...rows].join('\n');
const ROWS = [
  'Ana,kilns,looms,maps',
  'Bo,kilns,maps,looms',
  'Cy,looms,kilns,maps',
  'Di,maps,kilns,looms',
  'Ed,kilns,looms,maps',
];
const TEN = sheet(range(10).map((at) => `row${at + 1},kilns,,`));

const gainOf = ({ utility, honestUtility }) => utility - honestUtility;

function winnersOf(scenario, mechanism) {
  const auction = marketOf(scenario);
  const { bidderNames, goodNames } = auction;
  const awards = awardsOf(mechanism, auction, mechanismCoins(scenario, 1));
  return awards.flatMap((bid, at) => (bid ? `${bidderNames[at]}:${goodNames[bid.goods[0]]}` : []));
}

describe.each(mechanisms)('under ties: lottery, $name', (mechanism) => {
  it('gives twins the same chance', () => {
    const auction = withKnownSets(market([1], ['a:1', 'a:1', 'a:1'], { ties: 'lottery' }));
    const chances = [0, 0, 0];
    const isComplete = forEachBranch(
      (coins) => mechanism.allocate(auction, coins),
      (awards, branch) =>
        awards.forEach((won, at) => won === 0 && (chances[at] += branch.chance())),
    );
    expect(isComplete).toBe(true);
    expect(chances[0]).toBeGreaterThan(0);
    expect(chances).toEqual(chances.map(() => expect.closeTo(chances[0], 9)));
  });

  it.skipIf(mechanism.sizes)('does not see how a table is sorted, or an empty row', async () => {
    const knowledge = mechanism.requires?.knowledge;
    for (const seed of range(8)) {
      const options = { seed, ties: 'lottery', ...(knowledge && { knowledge }) };
      const rows = new Random(seed).shuffled([...ROWS, 'Nobody,,,']);
      const [before, after] = await Promise.all(
        [ROWS, rows].map((each) => parseScenario(sheet(each), options)),
      );
      expect(winnersOf(after, mechanism).sort()).toEqual(winnersOf(before, mechanism).sort());
    }
  });
});

it('a lottery binds those who want several goods, and its steps name the real bidders', async () => {
  const scenario = await parseScenario(
    `goods: [a, b]
ties: lottery
lottery: by-name
coins: {ticket-ana: 0.7, ticket-bo: 0.2}
bidders: [{name: ana, wants: 2, ranking: [a, b]}, {name: bo, wants: 2, ranking: [a, b]}]`,
  );
  const { awards, steps, chances } = await allocate(scenario, { explain: true });
  expect(awards).toMatchObject([{ bidder: 'bo', goods: ['a', 'b'] }]);
  expect(chances.map(({ value }) => value)).toEqual([0.5, 0.5]);
  expect(steps[0]).toBe('A lottery puts the bidders in this order: bo, ana.');
  expect(steps.at(-1)).toMatch(/^ana.* went to bo.* whoever is ahead in the lottery/);
});

it('tickets favour nobody, and deleting people keeps the order of the rest', () => {
  const names = range(5).map((at) => `row${at}`);
  const orderOf = (seed, people) =>
    keyedCoins([seed, 'mechanism', 1], undefined, true)
      .order(people, bySelection)
      .map((at) => people[at]);
  const firsts = names.map(() => 0);
  for (const seed of range(2000)) {
    const order = orderOf(seed, names);
    firsts[names.indexOf(order[0])]++;
    expect(orderOf(seed, names.slice(2))).toEqual(order.filter((name) => name >= 'row2'));
  }
  // Four standard deviations are 72.
  for (const count of firsts) expect(Math.abs(count - 400)).toBeLessThan(72);
});

it.each([bySelection, byInsertion])('sampled coins draw what labelled ones would', (shuffle) => {
  const [quick, plain] = [streamedCoins(new Random(3)), new RecordedCoins(new Random(3).next)];
  for (const count of [40, 41, 40]) {
    expect(quick.order(range(count).map(String), shuffle)).toEqual(
      orderByTurns(count, shuffle, plain),
    );
  }
});

it('a long queue is sorted by priority and then by the lottery', () => {
  const levels = fc.array(fc.nat(3), { minLength: 40, maxLength: 60 });
  const property = fc.property(levels, fc.nat(), (row, seed) => {
    const lists = row.map(() => 'a:1');
    const auction = market([1], lists, { priorities: [row], ties: 'lottery' });
    const drawn = orderByTurns(row.length, byInsertion, keyedCoins([seed]));
    const precedence = new Precedence(auction, keyedCoins([seed]));
    const expected = drawn.sort((a, b) => row[a] - row[b]);
    expect(precedence.inOrder(0, range(row.length))).toEqual(expected);
    expect(precedence.inOrder(0, range(row.length))).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

describe('stored files', () => {
  // What 0.2.0 gives for the seeds 1 to 4.
  it.each([
    ['random-serial-dictatorship', 'row10 row7 row10 row10'],
    ['deferred-acceptance', 'row5 row2 row6 row3'],
    ['probabilistic-serial', 'row9 row6 row4 row9'],
  ])('a scenario draws by position under %s', async (name, expected) => {
    const bidders = range(10).map((at) => ({ name: `row${at + 1}`, ranking: ['kilns'] }));
    const text = JSON.stringify({ goods: ['kilns'], ties: 'lottery', bidders });
    const scenarios = await Promise.all([1, 2, 3, 4].map((seed) => parseScenario(text, { seed })));
    const winners = scenarios.flatMap((each) => winnersOf(each, rule(name)));
    expect(winners.join(' ').replaceAll(':kilns', '')).toBe(expected);
  });

  it('a witness of 0.2.0 whose rule ignored the lottery still shows its lie', async () => {
    for (const seed of range(6)) {
      const file = `${ROOT}/test/fixtures/v1/witness-ignored-lottery.yaml`;
      const { totals } = await run(await loadScenario(file, { seed }));
      expect(totals.map(gainOf)).toEqual([0, 1, 0]);
    }
  });

  it('a converted table draws the same lottery', async () => {
    for (const seed of range(6)) {
      const table = await parseScenario(TEN, { seed });
      const converted = await parseScenario(writeMarket(table, 'yaml'));
      expect(winnersOf(converted, RSD)).toEqual(winnersOf(table, RSD));
    }
  });

  it.each(['universal', 'expectation'])('a table’s witness replays, under %s', async (notion) => {
    const table = await parseScenario(sheet(ROWS.slice(0, 3)), { ties: 'lottery', notion });
    const { witness } = await audit(rule('optimal'), { market: table, budget: 200 });
    const stored = await parseScenario(JSON.stringify(witness.scenario));
    expect(stored.ties).toBe('lottery');
    expect(stored.lottery).toBe(notion === 'expectation' ? 'by-name' : undefined);
    const { totals } = await run(stored);
    expect(Math.max(...totals.map(gainOf))).toBeCloseTo(witness.gain, 9);
  });
});

describe('the seed of an allocation', () => {
  const PREFLIB = '# DATA TYPE: soc\n# NUMBER ALTERNATIVES: 2\n9: 1,2\n';

  it.each([TEN, PREFLIB])('is fresh for people’s answers, and draws it again', async (text) => {
    const scenario = await parseScenario(text);
    const results = await Promise.all(range(3).map(() => allocate(scenario, { mechanism: RSD })));
    expect(new Set(results.map(({ seed }) => seed)).size).toBeGreaterThan(1);
    const again = await parseScenario(text, { seed: results[0].seed });
    expect(await allocate(again, { mechanism: RSD })).toEqual(results[0]);
  });

  it('is 1 for a scenario, and absent where chance decides nothing', async () => {
    expect((await allocate(await loadScenario('lecture'), { mechanism: RSD })).seed).toBe(1);
    expect(await allocate(await parseScenario(TEN))).not.toHaveProperty('seed');
  });

  it.each([
    ['text', [], /· seed (\d+)/],
    ['JSON', ['--json'], /"settings"[^}]*}[^}]*?"seed": ?(\d+)/],
    ['CSV', ['--csv'], /,seed\r?\n.*,(\d+)\r?\n/],
  ])('is printed in %s', (_, form, pattern) => {
    const cwd = folderWith({ 'ten.csv': TEN });
    const command = ['allocate', 'ten.csv', '-m', RSD.name, ...form];
    const { stdout } = bluffbox(command, { cwd });
    const [, seed] = pattern.exec(stdout);
    expect(seed).not.toBe('1');
    expect(stdout).toContain(bluffbox([...command, '--seed', seed], { cwd }).stdout);
  });
});
