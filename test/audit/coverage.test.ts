import { describe, expect, it } from 'vitest';
import { estimateGainers } from '../../src/audit/coverage.js';
import { runAuditNow } from '../../src/commands/audit/audit.js';
import { prepareAudit } from '../../src/commands/audit/plan.js';
import { auditText } from '../../src/commands/audit/view.js';
import { compareWithAudits } from '../../src/commands/compare/decision/decision.js';
import { pageFor } from '../../src/commands/report/page.js';
import { assertTruthful, audit, loadMechanism, loadScenario } from '../../src/index.js';
import { Random } from '../../src/market/chance/random.js';
import { range } from '../../src/market/model/bids.js';
import { loadSolver } from '../../src/mechanisms/solver/highs.js';
import { bluffbox, folderWith } from '../support/cli.js';
import { comparisonText } from '../support/text.js';

const [boston, deferredAcceptance, greedy] = await Promise.all(
  ['boston', 'deferred-acceptance', 'greedy'].map(loadMechanism),
);
await loadSolver();

const oneLine = (text) => text.replace(/\s+/g, ' ');
const load = (text, options) => loadScenario(`${folderWith({ 'm.csv': text })}/m.csv`, options);

/** Pupils by falling grade, who list 3 schools of 10 places, and what Boston does to them. */
function city(pupils: number) {
  const random = new Random('city', pupils);
  const weights = range(pupils / 10).map((school) => 1 / (school + 3));
  const lists = range(pupils).map(() => {
    const list = new Set<number>();
    while (list.size < 3) list.add(random.weighted(weights));
    return [...list];
  });
  const [left, got] = [weights.map(() => 10), lists.map(() => 3)];
  for (const rank of range(3))
    lists.forEach((list, at) => got[at] === 3 && left[list[rank]]-- > 0 && (got[at] = rank));
  // She gains if a school that she prefers has fewer than 10 first choices from better grades.
  const firsts = weights.map(() => 0);
  const gainers = lists.filter((list, at) => {
    const gains = list.slice(1, got[at]).some((school) => firsts[school] < 10);
    firsts[list[0]]++;
    return gains;
  }).length;
  const rows = lists.map((list, at) => `p${at},${pupils - at},${list.map((each) => `s${each}`)}`);
  const csv = ['name,grade,1st choice,2nd choice,3rd choice', ...rows].join('\n');
  return { csv, gainers, open: got.filter((rank) => rank > 0).length };
}

const CITY = city(800);
const BY_GRADE = { supply: 10, priority: 'grade:high' };

describe('the interval for the number of gainers', () => {
  const choose = (n, k) =>
    k < 0 || k > n ? 0 : range(k).reduce((ways, at) => (ways * (n - at)) / (at + 1), 1);

  it.each([
    [40, 7],
    [60, 30],
    [90, 85],
  ])('holds the truth 95%% of the time, for %d open and %d tried', (open, tried) => {
    const intervals = range(tried + 1).map((found) => estimateGainers({ open, tried }, found));
    for (const gainers of range(open + 1)) {
      const held = intervals.reduce(
        (ways, { low, high }, found) =>
          low <= gainers && gainers <= high
            ? ways + choose(gainers, found) * choose(open - gainers, tried - found)
            : ways,
        0,
      );
      expect(held / choose(open, tried)).toBeGreaterThanOrEqual(0.95);
    }
  });

  it('is no wider than it must be', () => {
    // 0.975 of the chance is gone at 1 − 0.025^(1/300) = 1.222% of a very large market.
    const { value, low, high } = estimateGainers({ open: 1_000_000, tried: 300 }, 0);
    expect([value, low, Math.round(high / 100)]).toEqual([0, 0, 122]);
    expect(estimateGainers({ open: 50, tried: 0 }, 0)).toEqual({ value: 0, low: 0, high: 50 });
  });
});

describe('a large market', () => {
  it('has every gainer found by the likeliest lies alone', async () => {
    const market = await load(CITY.csv, BY_GRADE);
    const result = await audit(boston, { market, budget: 6 * CITY.open });
    expect(result.coverage).toEqual({ open: CITY.open, tried: CITY.open });
    expect(result.gainers).toBe(CITY.gainers);
    expect(result.estimatedGainers).toBeUndefined();
  });

  it('is sampled from all its rows when the budget is short', async () => {
    const market = await load(CITY.csv, BY_GRADE);
    const result = await audit(boston, { market, budget: 300 });
    const { low, high } = result.estimatedGainers;
    expect(result.liesTried).toBeLessThanOrEqual(300);
    expect([low <= CITY.gainers, CITY.gainers <= high, high < CITY.open]).toEqual([
      true,
      true,
      true,
    ]);
    expect(result.bidders.slice(-100).some(({ liesTried }) => liesTried > 0)).toBe(true);
  });

  it('takes no sample from those who finished first because they had few lies to tell', async () => {
    const { csv, open, gainers } = city(300);
    const mine = { name: 'mine', allocate: (auction, coins) => boston.allocate(auction, coins) };
    const result = await audit(mine, {
      market: await load(csv, BY_GRADE),
      calls: Math.ceil(2.9 * open),
    });
    const { high } = result.estimatedGainers;
    expect(result.coverage.tried).toBeGreaterThan(0);
    expect(high).toBeGreaterThanOrEqual(gainers);
    expect(high).toBeGreaterThan(result.gainers);
  });

  it('is not cleared on a small sample', async () => {
    const options = { market: await load(CITY.csv, BY_GRADE), budget: 100 };
    expect((await audit(deferredAcceptance, options)).verdict).toBe('inconclusive');
    expect(() => assertTruthful(deferredAcceptance, options)).toThrow(/^Inconclusive/);
    const cwd = folderWith({ 'm.csv': CITY.csv });
    const flags = 'm.csv --supply 10 --priority grade:high --budget 100'.split(' ');
    expect(bluffbox(['audit', ...flags], { cwd }).status).toBe(4);
  });

  it('gets a verdict from any default budget, and says what was left untried', async () => {
    const market = await load(CITY.csv, BY_GRADE);
    const prepared = prepareAudit({ mechanism: deferredAcceptance }, { market });
    const report = runAuditNow({ ...prepared, plan: { ...prepared.plan, budget: 1 } });
    expect(report).toMatchObject({ verdict: 'none-found', coverage: { tried: 300 } });
    expect(oneLine(auditText(report)).split('. ')[0]).toContain(
      `a sample of 300 of the ${report.coverage.open} bidders who might gain (up to ${report.estimatedGainers.high} `,
    );
  });
});

it('needs no lie where everybody gets her best', async () => {
  const market = await load('name,1st choice,2nd choice\nAna,a,b\nBo,b,a');
  expect(await audit(boston, { market })).toMatchObject({
    verdict: 'none-found',
    coverage: { open: 0, tried: 0 },
    liesTried: 0,
  });
});

it('is inconclusive in generated markets if the clock stops it early', () => {
  const slow = {
    name: 'slow',
    allocate(auction, coins) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
      return greedy.allocate(auction, coins);
    },
  };
  return expect(audit(slow, { time: 0.05 })).resolves.toMatchObject({ verdict: 'inconclusive' });
});

describe('a table', () => {
  const RATINGS = 'name,kilns,looms,maps\nAna,9,5,1\nBo,8,7,2\nCy,7,6,5';
  const defaults = async (text, options) => {
    const market = await load(text, options);
    const { verifier, notion } = (await audit(greedy, { market, budget: 1 })).settings;
    return [market.mechanism, verifier.mode, notion];
  };

  it('has no verifier, so that overstating a rating pays', async () => {
    expect((await audit(greedy, { market: await load(RATINGS), budget: 100 })).gainers).toBe(2);
  });

  it('gets only the rules that were asked for', async () => {
    expect(await defaults(RATINGS, {})).toEqual(['greedy', 'none', 'expectation']);
    expect(await defaults(RATINGS, { notion: 'universal' })).toEqual([
      'greedy',
      'none',
      'universal',
    ]);
    expect(await defaults(RATINGS, { fine: 1 })).toEqual(['greedy', 'a-posteriori', 'universal']);
    expect((await defaults(CITY.csv, BY_GRADE))[0]).toBe('deferred-acceptance');
    expect((await defaults(CITY.csv, { ...BY_GRADE, wants: 2 }))[0]).toBe('greedy');
  });
});

describe('the committee’s page', () => {
  async function compared(market, names, budget) {
    const named = await Promise.all(names.map(loadMechanism));
    const rules = named.map((mechanism) => ({ mechanism }));
    const { market: row } = await compareWithAudits('f', market, rules, { named, budget });
    const document = { version: 1, command: 'compare', settings: { version: '0' }, markets: [row] };
    return { text: oneLine(comparisonText(document)), page: await pageFor(document) };
  }

  it('neither clears nor accuses a rule that was hardly searched', async () => {
    const market = await load(CITY.csv, BY_GRADE);
    const { text, page } = await compared(market, ['boston', 'deferred-acceptance'], 60);
    expect(text).toMatch(
      /boston can be gamed: about .* Too little was tried under deferred-acceptance/,
    );
    expect(text).toMatch(/ deferred-acceptance [\d, ]+ too few tried - \d+ \d+ - /);
    expect(page).toMatch(/<p class="finding alarm">[^<]*It assumes that a liar knows/);
  });

  it.each(['deferred-acceptance', 'serial-dictatorship'])(
    'does not recommend %s, which goes by the rows',
    async (rule) => {
      const market = await load(
        'name,1st choice,2nd choice,3rd choice\nAna,a,b,c\nBo,a,b,c\nCy,b,a,c',
      );
      const { text } = await compared(market, ['boston', rule], 100);
      expect(text).toContain('served in the order of the sheet’s rows');
      expect(text).not.toContain('A switch to it');
    },
  );
});
