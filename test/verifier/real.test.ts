import { describe, expect, it } from 'vitest';
import {
  audit,
  equilibria,
  loadMechanism,
  loadScenario,
  loadVerifier,
  parseScenario,
  run,
} from '../../src/index.js';
import { Random } from '../../src/market/chance/random.js';
import { streamedCoins } from '../../src/market/chance/coins.js';
import { range } from '../../src/market/model/bids.js';
import { BestSubset } from '../../src/market/model/valuation.js';
import { DEFAULT_VERIFIER } from '../../src/market/scenario/scenario.js';
import { riskOf, verifierFor } from '../../src/verifier/verifier.js';
import { ROOT, bluffbox, folderWith } from '../support/cli.js';
import { bids, scenario } from '../support/markets.js';

const greedy = await loadMechanism('greedy');
const audited = (supply, types, options) =>
  audit(greedy, { market: scenario(supply, types), budget: 300, ...options });
const under = (settings) => ({ ...DEFAULT_VERIFIER, ...settings });

describe('the risk that a search expects', () => {
  // Four winners, who claim 10, 11, 13 and 9 for what is worth 10. The third has been caught before.
  const declared = ['a:10', 'a:11', 'a:13', 'a:9'].map(bids);
  const conductsFor = (awards) =>
    declared.map((list, at) => ({
      valuation: new BestSubset(bids('a:10')),
      declared: list,
      award: awards[at],
    }));
  const coinEach = {
    name: 'p',
    inspect: ({ awards }, coins) =>
      range(awards.length).filter((at) => coins.uniform(`${at}`) < 0.3),
  };

  it.each([
    [{ tolerance: 0.1 }, [0, 0, 1, 0]],
    [{ noise: 0.2 }, [0.5, 0.75, 1, 0.25]],
    [{ noise: 0.2, tolerance: 0.25, inspect: 0.5 }, [0, 0.1, 0.3, 0]],
    [{ checks: 1 }, [0, 0.25, 0.25, 0]],
    [{ checks: 1, target: 'highest' }, [0, 0, 1, 0]],
    [{ checks: 2, target: 'offenders' }, [0, 1 / 3, 1, 0]],
    [{ external: 'p', policy: coinEach }, [0, 0.3, 0.3, 0]],
  ])('under %j is what the inspections come to', (settings, expected) => {
    const verifier = verifierFor(under(settings), { round: 2, catches: [0, 0, 1, 0] });
    const awards = declared.map(([bid]) => bid);
    const watched = verifier.watching({ allocate: () => [] }).watch?.(awards) ?? awards;
    const risks = conductsFor(watched).map((conduct) => riskOf(verifier, conduct));
    expect(risks).toEqual(expected.map((risk) => expect.closeTo(risk, 9)));

    const [random, times] = [new Random(1), [0, 0, 0, 0]];
    for (let round = 0; round < 4000; round++)
      verifier
        .check(conductsFor(awards), ['a', 'b', 'c', 'd'], streamedCoins(random))
        .forEach(({ penalty }, at) => penalty && times[at]++);
    expect(times.map((count) => count / 4000)).toEqual(
      expected.map((risk) => expect.closeTo(risk, 1.3)),
    );
  });
});

describe('the audit', () => {
  it('finds that 5% short is within a tolerance of 10%, and 15% is not', async () => {
    const { witness } = await audited([1], ['a:100', 'a:95'], { tolerance: 0.1 });
    expect(witness).toMatchObject({
      bidder: 'p2',
      gain: 95,
      whyUncaught: expect.stringContaining('tolerates'),
    });
    expect((await audited([1], ['a:100', 'a:85'], { tolerance: 0.1 })).verdict).toBe('none-found');
    expect((await audit(greedy, { tolerance: 0.1, budget: 5000 })).verdict).toBe('manipulable');
  });

  it('finds the small awards free if only the highest is checked', async () => {
    const types = ['a:100', 'b:10', 'b:6'];
    const result = await audited([1, 1], types, { checks: 1, target: 'highest', fine: 1000 });
    expect(result.witness).toMatchObject({ bidder: 'p3', gain: 6 });
    expect(result.deterrence.neverCaught).toBe(true);
  });

  it('weighs a ration that falls at random, and says what would deter', async () => {
    // One of two winners is checked: 6/2 − 2/2, and a fine of 6 would do.
    const result = await audited([1, 1], ['a:100', 'b:10', 'b:6'], { checks: 1, fine: 2 });
    expect(result.witness).toMatchObject({
      gain: 2,
      scenario: { expect: { lyingPaid: { p3: true } } },
    });
    expect(result.deterrence.leastFine).toBeCloseTo(6, 9);
  });

  it.each(['universal', 'expectation'])(
    'finds that noise makes modesty pay, under %s',
    async (notion) => {
      // The truth is caught half of the time: 10/2 − 2/2.
      const { witness, coverage } = await audited([1], ['a:10'], { noise: 0.2, fine: 2, notion });
      expect(coverage.open).toBe(1);
      expect(witness).toMatchObject({ honestUtility: 4, lyingUtility: 10 });
      expect((await run(await parseScenario(JSON.stringify(witness.scenario)))).failures).toEqual(
        [],
      );
      expect(witness.scenario.expect).toEqual({ lyingPaid: { p1: true } });
    },
  );

  it('accuses no rule where the tolerance covers the noise and nobody is close', async () => {
    const options = { noise: 0.1, tolerance: 0.12, fine: 5 };
    expect((await audited([1], ['a:10', 'a:5'], options)).verdict).toBe('none-found');
  });

  it('charges a user’s penalty', async () => {
    // Half of the time she keeps 6, and otherwise pays what she overstated: 10 − 6, as ties go to her.
    const verifier = {
      name: 'mine',
      penalty: ({ declared, measured }) => ({ fine: declared - measured, ban: 0 }),
    };
    const { witness } = await audited([1], ['a:6', 'a:10'], { verifier, inspect: 0.5 });
    expect(witness.gain).toBeCloseTo(1, 6);
    expect(JSON.parse(JSON.stringify(witness.scenario)).verifier).toEqual({
      ...under({ inspect: 0.5 }),
      external: 'mine',
    });
  });
});

it('leaves the truth no equilibrium where the small award is free', async () => {
  const truthUnder = async (settings) => {
    const market = scenario([1, 1], ['a:3', 'b:1', 'b:2'], { verifier: under(settings) });
    return (await equilibria(market, { grid: [1, 2, 3] })).truthIsEquilibrium;
  };
  expect([await truthUnder({}), await truthUnder({ checks: 1, target: 'highest' })]).toEqual([
    true,
    false,
  ]);
});

describe('a run', () => {
  it('counts the honest who were caught', async () => {
    const { totals } = await run(await loadScenario('noisy-inspector'));
    expect(totals.map(({ timesCaught, wronglyCaught }) => timesCaught - wronglyCaught)).toEqual([
      0, 0, 0,
    ]);
    // (1/1.1 − 0.8) / 0.4 of 200 rounds is 54.5, give or take 6.3.
    expect(Math.abs(totals[0].wronglyCaught - 54.5)).toBeLessThan(19);
    expect(totals[0]).toMatchObject({ honestUtility: totals[0].utility, lyingPaid: false });
  });

  it('follows a policy that remembers, and tells a strategy what it may know', async () => {
    const seen = [];
    const mine = {
      name: 'mine',
      create: () => ({
        declare: ({ catches }) => (seen.push(catches[0]), bids('a:11')),
        learn: ({ inspected }) => seen.push(inspected),
      }),
    };
    const market = await parseScenario(
      '{goods: [a], rounds: 5, bidders: [{name: n, bids: [{goods: [a], value: 10}], strategy: {external: mine}}]}',
    );
    const verifier = await loadVerifier(`${ROOT}/examples/verifier.ts`);
    const { totals } = await run(market, { verifier, strategies: [mine] });
    expect(totals[0]).toMatchObject({ timesCaught: 3, utility: -6 });
    expect(seen).toEqual([0, true, 1, true, 1, true]);
  });

  it('has a scout find the gap under the highest award, and keep out of sight without one', async () => {
    const totalsUnder = async (settings) => {
      const types = ['a:100', 'b:10', ['b:6', 'scout']];
      const verifier = under({ fine: 20, ban: 0, ...settings });
      return (await run(scenario([1, 1], types, { verifier, rounds: 30 }))).totals[2];
    };
    expect(await totalsUnder({ checks: 1, target: 'highest' })).toMatchObject({
      utility: 27 * 6,
      timesCaught: 0,
    });
    expect(await totalsUnder({})).toMatchObject({ timesLied: 1, timesCaught: 1 });
  });
});

it.each([
  ['inspect: () => [7]', /verifier "bad" failed: it returned .*not a list/],
  ['penalty() { throw new Error("no") }', /verifier "bad" failed: no/],
  ['penalty() { for (;;); }', /verifier "bad" failed: it hung/],
  ['calls: 0, inspect() { return [this.calls++ % 2] }', /same question in two ways/],
  ['other: 1', /at least one of the two/],
])('the command names a policy with %s', (body, message) => {
  const cwd = folderWith({ 'bad.mjs': `export default { name: 'bad', ${body} };` });
  const flags = '--inspect 1 --verifier ./bad.mjs --rule-timeout 0.3'.split(' ');
  const { status, stderr } = bluffbox(['run', 'spot-checks', ...flags], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

it('audits plans under noise and a fine that goes by the measure', async () => {
  const penalty = ({ declared, measured }) => ({ fine: declared - measured, ban: 0 });
  const { witness } = await audit(await loadMechanism('fair-share'), {
    market: await loadScenario('saving-up'),
    verifier: { name: 'the excess', penalty },
    noise: 0.1,
    rounds: 2,
    budget: 40,
  });
  // She sits out round 1, and then claims too little to be caught.
  expect(witness).toMatchObject({ bidder: 'lab', lyingUtility: 10 });
});

it('a witness names its policy, and is played only with it', () => {
  const cwd = folderWith({ 'p.mjs': "export default { name: 'blind', inspect: () => [] };" });
  const audit = 'audit spot-checks --budget 20 --verifier ./p.mjs --save w.yaml'.split(' ');
  expect(bluffbox(audit, { cwd }).stdout).toContain('bluffbox run w.yaml --verifier ./p.mjs');
  expect(bluffbox(['run', 'w.yaml'], { cwd }).stderr).toContain('external verifier "blind"');
  expect(bluffbox(['run', 'w.yaml', '--verifier', './p.mjs'], { cwd }).status).toBe(0);
});
