import { describe, expect, it } from 'vitest';
import { auditDocument } from '../../src/commands/audit/document.js';
import { pageFor } from '../../src/commands/report/page.js';
import { audit, loadMechanism } from '../../src/index.js';
import { bluffbox, folderWith } from '../support/cli.js';
import { auditOf, marketFile, ranked, replayed, scenarioFrom } from '../support/wider.js';

// The expected values come from brute force in separate code, and can be checked by hand.
describe('--rivals types, on few draws', () => {
  const first = async (rule, text, options = {}) => {
    const result = await auditOf(rule, marketFile('ab', text), {
      rivals: 'types',
      budget: 1200,
      ...options,
    });
    return { result, her: result.bidders[0] };
  };

  it('finds the lie that gains a quarter against optimal, and never backfires', async () => {
    const { result, her } = await first('optimal', 'a:3 b:2 | / a:2 / a:4 / ab:6', {
      knowledge: 'known',
    });
    expect(her).toMatchObject({
      gain: 0.25,
      averageGain: 0.25,
      helps: 0.25,
      hurts: 0,
      obvious: false,
    });
    expect(result.confidence).toBeUndefined();
    expect(result.settings).toMatchObject({ rivals: 'types', notion: 'expectation' });
  });

  it('clears a bidder who could gain only if she knew her rival', async () => {
    const text = 'a:3 b:2 | a:2 / a:4 ab:6';
    const { her } = await first('optimal', text, { knowledge: 'known', grid: [1, 2, 3] });
    expect(her).toMatchObject({ gain: 0, averageGain: 0, obvious: true });
    const informed = await auditOf('optimal', marketFile('ab', 'a:3 b:2 | a:2'), { budget: 200 });
    expect(informed.bidders[0].gain).toBe(1);
  });

  it('calls an unchecked overbid obvious, and finds none under the verifier', async () => {
    const text = 'a:2 | / a:1 / a:3 / a:4';
    const { result, her } = await first('greedy', text, { verifier: 'none' });
    expect(her).toMatchObject({ gain: 1, helps: 0.5, hurts: 0, obvious: true });
    const { p1 } = await replayed(result);
    expect(p1.timesLied).toBe(200);
    const checked = await first('greedy', text, { grid: [1, 2, 3, 4] });
    expect(checked.result.verdict).toBe('none-in-grid');
    expect(checked.her).toMatchObject({ gain: 0, helps: 0, obvious: false });
  });

  it('searches each of her own types, whichever the seed draws', async () => {
    for (const seed of [1, 2, 3]) {
      const { her } = await first('optimal', 'b:1 / a:3 b:2 / a:9 | a:2', { seed });
      expect(her).toMatchObject({ gain: 1, type: [{ value: 3 }, { value: 2 }] });
    }
  });

  it.each([
    ['boston', true],
    ['deferred-acceptance', false],
  ])('%s is obviously manipulable: %s (Troyan and Morrill)', async (rule, obvious) => {
    const orders = ['abc', 'acb', 'bac', 'bca', 'cab', 'cba'];
    const types = [
      ...new Set(orders.flatMap((order) => [0, 1, 2, 3].map((n) => order.slice(0, n)))),
    ].map(ranked);
    const file = {
      goods: [...'abc'],
      declarations: 'rankings',
      verifier: { mode: 'none' },
      priorities: { a: ['p2', 'p1', 'p3'], b: ['p1', 'p2', 'p3'], c: ['p1', 'p2', 'p3'] },
      bidders: [
        { name: 'p1', bids: ranked('abc') },
        { name: 'p2', types },
        { name: 'p3', types },
      ],
    };
    const { bidders } = await auditOf(rule, file, { rivals: 'types', budget: 18 });
    expect(bidders[0].obvious).toBe(obvious);
  });
});

describe('--rivals resampled', () => {
  // Everybody who is listed earlier has priority. The last has no hope of a, and b fills in round 1
  // unless she asks for it then.
  const lists = ['abc', 'abc', 'abc', 'abc', 'acb', 'acb', 'abc'];
  const file = {
    goods: [...'abc'],
    bidders: lists.map((list, at) => ({ name: `p${at + 1}`, ranking: [...list] })),
  };

  it('confirms a lie against boston on fresh draws', async () => {
    const result = await auditOf('boston', file, { rivals: 'resampled', budget: 140 });
    expect(result.confidence).toBeGreaterThan(0.999);
    // The truth gets her b only if all five losers of round 1 turn to c, in one draw of 3⁵.
    expect(result.bidders[6]).toMatchObject({
      gain: expect.closeTo(484 / 243, 1),
      helps: expect.closeTo(242 / 243, 1),
      hurts: 0,
      draws: 1024,
    });
    expect(result.bidders[6].obvious).toBeUndefined();
    expect(result.bidders[0].gain).toBe(0);
    await replayed(result);
  });

  it('finds no lie that ever helps against deferred acceptance', async () => {
    const result = await auditOf('deferred-acceptance', file, { rivals: 'resampled', budget: 140 });
    expect(result.verdict).toBe('none-found');
    expect(result.bidders.map(({ helps }) => helps)).toEqual(lists.map(() => 0));
  });

  it('never gives a rival the liar’s own list', async () => {
    // p2 could only lose a to a rival who wanted it, and only she does.
    const { bidders } = await auditOf('greedy', marketFile('ab', 'b:9 | a:1 | b:9'), {
      rivals: 'resampled',
      verifier: 'none',
      budget: 300,
    });
    expect(bidders[1]).toMatchObject({ gain: 0, helps: 0, obvious: false });
    // p3 meets p1 with b:9 in half of the draws, and p2 with it in half.
    expect(bidders[2]).toMatchObject({ gain: 6.75, helps: 0.75 });
  });
});

it('charges a patient liar for her ban, and saves a witness without one', async () => {
  const policy = { rivals: 'types', inspect: 0.25, ban: 1, patience: 0.5, budget: 100 };
  const result = await auditOf('greedy', marketFile('a', 'a:2 | a:1 / a:3'), policy);
  // She keeps 2 three times in four, and a catch costs half of her honest 1.
  expect(result.bidders[0].gain).toBeCloseTo(1.5 - 0.25 * 0.5 - 1, 12);
  expect(result.witness.scenario.verifier.ban).toBe(0);
  await replayed(result);
});

it('draws rivals from a generator, and saves a witness that opens', async () => {
  const file = {
    generator: { name: 'uniform', bidders: 3, goods: 2, maxBids: 1 },
    verifier: { mode: 'none' },
  };
  const result = await auditOf('greedy', file, { rivals: 'types', budget: 24 });
  expect(result.confidence).toBeDefined();
  await replayed(result);
});

it.each([
  [{ rivals: 'types', coalition: 2 }, '--rivals cannot go with --coalition'],
  [{ coalition: 2, falseNames: 1 }, '--coalition cannot go with --false-names'],
  [{ gain: 'some' }, '--gain needs --coalition'],
  [{ rivals: 'resampled', notion: 'universal' }, 'cannot go with --notion universal'],
  [{ rivals: 'resampled', knowledge: 'known' }, 'cannot go with --knowledge known'],
  [{ rivals: 'types' }, 'this market suits --rivals resampled'],
  [{ rivals: 'types', market: undefined }, '--rivals types needs a market'],
  [{ coalition: 0 }, 'coalition'],
])('refuses %o', async (options, message) => {
  const market = await scenarioFrom(marketFile('a', 'a:1 | a:2'));
  await expect(audit(await loadMechanism('greedy'), { market, ...options })).rejects.toThrow(
    message,
  );
});

it.each([
  ['--rivals', 'types'],
  ['--coalition', '2', '--gain', 'some'],
  ['--false-names', '1'],
])('%s gives one result on threads and from a checkpoint, and a page', (...flags) => {
  const file = JSON.stringify(
    marketFile('ab', 'ab:3 a:2 b:2 | a:2 / a:1 b:1', { mechanism: 'best-of-two' }),
  );
  const cwd = folderWith({ 'm.json': file });
  const words = [
    'audit',
    'm.json',
    ...flags,
    '--budget',
    '300',
    '--json',
    '--checkpoint',
    'c.json',
  ];
  const [threaded, resumed] = ['2', '1'].map((count) =>
    bluffbox([...words, '--workers', count], { cwd }),
  );
  expect({ ...resumed.json(), seconds: 0 }).toEqual({ ...threaded.json(), seconds: 0 });
  expect(threaded.stderr.includes('--rivals types')).toBe(flags[0] !== '--rivals');
  const page = pageFor(auditDocument.parse(threaded.json()));
  return expect(page).resolves.toContain('This covers');
});
