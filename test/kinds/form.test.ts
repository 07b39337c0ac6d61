import { describe, expect, it } from 'vitest';
import { compareWithAudits } from '../../src/commands/compare/decision/decision.js';
import { auditText } from '../../src/commands/audit/view.js';
import { runAuditNow } from '../../src/commands/audit/audit.js';
import { prepareAudit } from '../../src/commands/audit/plan.js';
import { audit, equilibria, loadMechanism, parseScenario, run } from '../../src/index.js';
import { strategyNames } from '../../src/agents/registry.js';
import { loadSolver } from '../../src/mechanisms/solver/highs.js';
import { comparisonText } from '../support/text.js';

const [greedy, optimal, boston, da] = await Promise.all(
  ['greedy', 'optimal', 'boston', 'deferred-acceptance'].map(loadMechanism),
);
await loadSolver();

/** A user's rule that fails on any list outside the form. */
function strict(rule, { listLength: [fewest, most] = [1, Infinity], scale, points = Infinity }) {
  const fits = (bids) =>
    bids.length === 0 ||
    (bids.length >= fewest &&
      bids.length <= most &&
      bids.every(({ value }) => !scale || scale.includes(value)) &&
      bids.reduce((total, { value }) => total + value, 0) <= points + 1e-9);
  return {
    name: 'strict',
    allocate(auction, coins) {
      if (!auction.bids.every(fits)) throw new Error(`it saw ${JSON.stringify(auction.bids)}`);
      return rule.allocate(auction, coins);
    },
  };
}

const STARS = 'name,kilns,looms,maps\nAna,5,4,1\nBo,5,3,2\nCy,4,5,1';
const FORMS = [
  { listLength: [3, 3] },
  { listLength: [1, 2] },
  { scale: [1, 2, 3, 4, 5] },
  { points: 10 },
  { listLength: [2, 3], scale: [1, 2, 3, 4, 5], points: 10 },
];

describe.each(FORMS)('under the form %j, a rule sees nothing else', (form) => {
  const rule = strict(greedy, form);

  it.each([
    {},
    { coalition: 2 },
    { falseNames: 1 },
    { rivals: 'resampled', budget: 20 },
    { exhaustive: true, grid: [1, 5], budget: 2000 },
  ])('in an audit with %j', async (options) => {
    const market = await parseScenario(STARS, { cells: 'values', ...form });
    expect((await audit(rule, { market, budget: 200, ...options })).liesTried).toBeGreaterThan(5);
  });

  it('in generated markets, nor while a witness shrinks', async () => {
    expect((await audit(rule, { ...form, verifier: 'none', budget: 300 })).verdict).toBe(
      'manipulable',
    );
  });

  it('from any strategy, or in an equilibrium', async () => {
    const market = await parseScenario(STARS, { cells: 'values', rounds: 6, ...form });
    let lies = 0;
    for (const name of strategyNames.filter(
      (each) => !['scripted', 'false-name', 'cartel'].includes(each),
    )) {
      const bidders = market.bidders.with(1, {
        ...market.bidders[1],
        strategy: { name, parameters: {} },
      });
      const { totals } = await run({ ...market, bidders }, { mechanism: rule });
      expect(totals[0].timesLied).toBe(0);
      lies += totals[1].timesLied;
    }
    expect(lies).toBeGreaterThan(0);
    await equilibria(market, { mechanism: rule, dynamics: true, budget: 300 });
  });
});

describe('a cap on lists', () => {
  const HEADER = 'name,grade,1st choice,2nd choice';
  const TRUE = `${HEADER},3rd choice\nAna,90,north,south,east\nBo,80,north,south,east\nCy,70,north,south,east`;

  it('lets the third gain under deferred acceptance, by listing what she can get', async () => {
    const market = await parseScenario(TRUE, { priority: 'grade:high', listLength: [1, 2] });
    const { witness, gainers } = await audit(da, { market, budget: 50 });
    expect([gainers, witness.bidder, witness.gain, witness.lie[0].goods]).toEqual([
      1,
      'Cy',
      1,
      ['east'],
    ]);
    expect((await run(await parseScenario(JSON.stringify(witness.scenario)))).failures).toEqual([]);
  });

  it.each([{ budget: 2000 }, { exhaustive: true, bidders: 2, goods: 2, maxBids: 2 }])(
    'is found to break it in generated markets, with %j',
    async (options) => {
      expect((await audit(da, { listLength: 1, ...options })).verdict).toBe('manipulable');
    },
  );

  it('takes theory out of the decision table, which counts the stranded', async () => {
    const rows = ['Ana', 'Bo', 'Cy'].map((name) => `{name: ${name}, ranking: [north, south]}`);
    const written = await parseScenario(`{goods: [north, south, east], bidders: [${rows}]}`);
    const { market } = await compareWithAudits(
      'f',
      { ...written, showsForm: true },
      [{ mechanism: da }],
      { named: [da], budget: 50 },
    );
    const text = comparisonText({
      version: 1,
      command: 'compare',
      settings: { version: '0' },
      markets: [market],
    }).replace(/\s+/g, ' ');
    expect(text).toMatch(
      /capped at 2 choices.* 1 who filled her list went unplaced beside a spare place/,
    );
    expect(text).not.toContain('Theory agrees');
  });
});

describe('a table', () => {
  it('takes no bid louder than its words', async () => {
    const market = await parseScenario('reviewer,paper,bid\nAna,P1,yes\nBo,P1,yes');
    expect((await audit(optimal, { market, budget: 200 })).verdict).toBe('none-found');
  });

  it('takes no bundle in a matrix', async () => {
    expect((await parseScenario(STARS, { cells: 'values' })).form).toEqual({ singles: true });
  });

  it('gets a lie that looks like its lists, or is told what the lie assumes', async () => {
    const lists = 'name,1st choice,2nd choice,3rd choice\nAna,a,b,c\nBo,a,b,c\nCy,b,a,c';
    expect(
      (await audit(boston, { market: await parseScenario(lists), budget: 100 })).witness.lie,
    ).toHaveLength(3);
    const market = await parseScenario('name,x\nAna,5\nBo,5', { cells: 'values' });
    const text = auditText(
      runAuditNow(prepareAudit({ mechanism: greedy }, { market, budget: 50 })),
    );
    expect(text.replace(/\s+/g, ' ')).toMatch(/This assumes a form .* add --scale 5/);
  });

  it.each([
    [
      { listLength: [4, 5] },
      /"Ana" does not keep to the form \(--list-length 4\.\.5\); --list-length 3\.\.5 would fit/,
    ],
    [{ scale: [1, 2, 3] }, /--scale 1\.\.5 would fit/],
    [{ points: 9 }, /--points 10 would fit/],
  ])('that breaks %j is refused, with a form that would fit', async (form, message) => {
    await expect(parseScenario(STARS, { cells: 'values', ...form })).rejects.toThrow(message);
  });
});
