import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { runAuditNow } from '../../src/commands/audit/audit.js';
import { enough } from '../../src/commands/audit/deterrence-view.js';
import { prepareAudit } from '../../src/commands/audit/plan.js';
import { auditText } from '../../src/commands/audit/view.js';
import { pageFor } from '../../src/commands/report/page.js';
import { audit, loadMechanism } from '../../src/index.js';
import { DEFAULT_RULES } from '../../src/market/scenario/scenario.js';
import { scenarioOfMarket } from '../../src/market/scenario/written.js';
import { anyMarket, scenario } from '../support/markets.js';

const greedy = await loadMechanism('greedy');

function audited(types: string[], options, mechanism = greedy) {
  const market = scenario([1, 1, 1], types);
  const policy = { inspect: 0.2, fine: 10, ban: 1, budget: 400 };
  const report = runAuditNow(prepareAudit({ mechanism }, { market, ...policy, ...options }));
  return { ...report, text: auditText(report).replace(/\s+/g, ' ') };
}

describe('two tempted bidders', () => {
  // p3 would add 40 and risk 100; p4 would add 20 and risk 20.
  const TWO = ['a:200', 'c:30', 'a:100 b:60', 'c:20'];

  it('need the fine of one and the rate of the other', () => {
    const { deterrence, text } = audited(TWO, {});
    expect(deterrence).toMatchObject({ bidder: 'p3', leastFine: 100, leastInspect: 2 / 3 });
    expect(text).toContain(
      'a fine of 100 (at inspection rate 0.2), or from an inspection rate of 0.6666667',
    );
  });

  it('trade the fine against the rate', async () => {
    const report = audited(TWO, {});
    const rows = report.deterrence.tradeOff.filter(({ inspect }) =>
      [0.1, 0.5, 1].includes(inspect),
    );
    expect(rows).toMatchObject([
      { leastFine: 300, bidder: 'p3' },
      { leastFine: 20, bidder: 'p4' },
      { leastFine: 0 },
    ]);
    expect(await pageFor(report)).toContain(
      'The least fine that deters everybody, by inspection rate',
    );
  });

  it('are not deterred by a ban if one has nothing to lose by it', () => {
    const { deterrence, text } = audited(TWO, { patience: 0.9 });
    expect(deterrence.leastBan).toBe(Infinity);
    expect(text).toContain('No finite ban would do');
  });
});

describe('the length of a ban', () => {
  // The fine is 90 short, and she misses 60 a round: 0.9 < 1.5 < 0.9 + 0.81.
  const ONE = ['a:200', 'a:100 b:60'];

  it('counts with patience', () => {
    const verdicts = [1, 2].map((ban) => audited(ONE, { ban, patience: 0.9 }));
    expect(verdicts.map(({ verdict }) => verdict)).toEqual(['manipulable', 'none-found']);
    expect(verdicts.map(({ deterrence }) => deterrence.leastBan)).toEqual([2, 2]);
    expect(verdicts[0].witness.lyingUtility).toBeCloseTo(80 - 2 - 0.2 * 54, 9);
    expect(verdicts[0].deterrence.leastFine).toBeCloseTo(100 - 54, 9);
    expect(verdicts[0].text).toMatch(/patience 0.9.*a ban of 2 rounds/);
  });

  it('is said not to count without it', () => {
    const { verdict, text } = audited(ONE, { ban: 1000 });
    expect(verdict).toBe('manipulable');
    expect(text).toContain('The length of the ban is not counted');
  });

  it('is priced like any other when it is for ever, unless every winner is inspected', () => {
    // 0.8 × 100 − 0.2 × 10, against 60.
    expect(audited(ONE, { ban: 'forever' }).witness.gain).toBeCloseTo(18, 9);
    expect(audited(ONE, { ban: 'forever', inspect: 1 }).verdict).toBe('none-found');
    // She would miss 60 × (0.5 + 0.25 + …) one time in five.
    expect(audited(ONE, { ban: 'forever', patience: 0.5 }).witness.gain).toBeCloseTo(6, 9);
    expect(audited(ONE, { ban: 'forever', patience: 0.9 }).deterrence.leastBan).toBe(2);
    const endless = audited(ONE, { ban: 'forever', patience: 1 });
    expect(endless.verdict).toBe('none-found');
    expect(endless.text).toContain('any inspection rate above 0');
  });

  it('costs nothing to somebody whom the truth gives nothing', () => {
    const rare = { inspect: 0.01, fine: 0, ban: 'forever' };
    for (const patience of [0.9, 1])
      expect(audited(['a:10', 'a:6'], { ...rare, patience }).witness.gain).toBeCloseTo(5.94, 9);
  });

  it('goes into the saved witness with its patience', async () => {
    const options = { inspect: 0.2, ban: 1, patience: 0.5, notion: 'expectation', budget: 200 };
    const { witness } = await audit(greedy, { market: scenario([1, 1], ONE), ...options });
    expect(witness.scenario.verifier).toEqual({
      mode: 'a-posteriori',
      inspect: 0.2,
      fine: 0,
      ban: 1,
      patience: 0.5,
    });
  });
});

it('says that nothing would do when a smaller lie is never caught', async () => {
  // p4 gains most, by an overbid. p1 gains 1 by hiding b.
  const types = ['a:3 b:2', 'a:2', 'c:200', 'c:100'];
  const { witness, deterrence, text } = audited(types, {}, await loadMechanism('optimal'));
  expect(witness.bidder).toBe('p4');
  expect(deterrence).toMatchObject({
    bidder: 'p1',
    neverCaught: true,
    leastFine: Infinity,
    leastInspect: Infinity,
  });
  expect(text).toContain('no fine, inspection rate or ban would do');
});

it('gives advice that ends every lie of a grid, and no milder advice would', async () => {
  const markets = anyMarket({ maxBidders: 3 }).filter(({ bids }) => bids.flat().length <= 5);
  const game = fc.constantFrom(['greedy', 'universal'], ['rand-poly', 'expectation']);
  let checked = 0;
  await fc.assert(
    fc.asyncProperty(markets, game, async (drawn, [name, notion]) => {
      const market = scenarioOfMarket(drawn, DEFAULT_RULES, 'test');
      const policy = { inspect: 0.125, fine: 1, ban: 1, patience: 0.95 };
      const options = { market, notion, knowledge: 'known', grid: [1, 6, 13], ...policy };
      const mechanism = await loadMechanism(name);
      const under = (change) => runAuditNow(prepareAudit({ mechanism }, { ...options, ...change }));
      const { leastFine, leastInspect, leastBan } = under({}).deterrence ?? {};
      for (const [key, least] of Object.entries({
        fine: leastFine,
        inspect: leastInspect,
        ban: leastBan,
      })) {
        if (!(least > 0 && least < Infinity)) continue;
        checked++;
        expect(under({ [key]: least }).verdict).toBe('none-in-grid');
        expect(under({ [key]: key === 'ban' ? least - 1 : least * 0.999 }).verdict).toBe(
          'manipulable',
        );
      }
    }),
    { seed: 18, numRuns: 60 },
  );
  expect(checked).toBeGreaterThan(20);
});

it('covers every bidder of a generated witness’s market', () => {
  const policy = { inspect: 0.2, ban: 0, budget: 2000 };
  const { deterrence, witness } = runAuditNow(prepareAudit({ mechanism: greedy }, policy));
  const again = { market: witness.scenario, fine: deterrence.leastFine, budget: 2000 };
  expect(runAuditNow(prepareAudit({ mechanism: greedy }, again)).verdict).toBe('none-found');
});

it('calls its figures estimates when the coins are sampled', () => {
  const halfTheTime = {
    name: 'sampled',
    allocate: (auction, coins) =>
      coins.uniform('u') < 0.5 ? greedy.allocate(auction, coins) : [null, null],
  };
  const options = { notion: 'expectation', fine: 500, budget: 40 };
  const { verdict, deterrence, text } = audited(['a:200', 'a:100 b:60'], options, halfTheTime);
  expect([verdict, deterrence.exact]).toEqual(['none-found', false]);
  expect(deterrence.leastFine).toBeCloseTo(100, 6);
  expect(text).toContain('rest on sampled coins');
});

it('never prints a figure that falls short', () => {
  expect([1 / 3, 0.375, 24.000000000000004, 99_999_991.5].map(enough)).toEqual([
    '0.3333334',
    '0.375',
    '24',
    '100000000',
  ]);
});
