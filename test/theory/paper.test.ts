import { expect, test } from 'vitest';
import { bestRatio, greedyCycle } from '../../src/commands/paper/checks.js';
import { lieSearch, ratioSearch } from '../../src/commands/paper/evidence.js';
import { paperView, type PaperRow } from '../../src/commands/paper/view.js';
import { loadSolver } from '../../src/mechanisms/solver/highs.js';
import { textOf } from '../../src/report/terminal.js';
import { bluffbox } from '../support/cli.js';

const PROVERS = ['Proofs', 'Worst ratios', 'Refutations'];

test('every result has a row that comes out as documented, and its commands show the same', () => {
  const { status, json } = bluffbox(['paper', '--json']);
  const rows: PaperRow[] = json().rows;
  const row = (result: string) => rows.find((each) => each.result === result)!;
  const rerun = (result: string, at = 0) =>
    bluffbox([...row(result).commands[at]!.split(' ').slice(1), '--json']).json();
  const numbered = (noun: string, count: number) =>
    Array.from({ length: count }, (_, at) => `${noun} ${at + 1}`);

  expect(status).toBe(0);
  expect(rows.map(({ result }) => result).sort()).toEqual(
    [
      ...numbered('Theorem', 16),
      ...numbered('Proposition', 3),
      'Corollary 1',
      'Section 5.2',
      'Section 1.1',
      'Section 3.3.2',
      'Conjecture',
      ...PROVERS,
    ].sort(),
  );
  expect(textOf(paperView(rows))).toContain('All 27 rows come out as documented.');
  expect(textOf(paperView(rows.filter(({ result }) => !PROVERS.includes(result))))).not.toMatch(
    /prove[dn]/,
  );
  expect(row('Worst ratios').figure).toContain('greedy-sqrt: proved at (3,3,1), ratio 1.732051');
  expect(row('Section 1.1').figure).toMatch(/\{a, b\}: 9 {2}\{a\}: 8, declaring .* gives 9, not 8/);
  expect(row('Conjecture')).toMatchObject({
    verdict: 'open',
    figure: expect.stringMatching(/^1.990099.*greedy.* 2 there/),
  });
  expect(row('Theorem 7').verdict).toMatch(/^ratio: measured, not checked/);
  for (const result of ['Theorem 3', 'Theorem 5', 'Theorem 6'])
    expect(row(result).commands[1]).toContain('crowded-market');
  expect(row('Theorem 9').verdict).toMatch(/^no counterexample in [\d,]+ lies$/);

  expect(row('Theorem 10').verdict).toMatch(/ratio: no counterexample.*Truthfulness FAILS/);
  expect(row('Theorem 10').figure).toContain('rand-exp-known: no lie paid');
  const { worstRatio } = rerun('Theorem 10').sweeps[0].mechanisms[0];
  expect(row('Theorem 10').figure).toContain(
    `worst ratio ${Number(worstRatio.value.toPrecision(4))} ≤ 2`,
  );
  expect(rerun('Theorem 10', 1).witness.scenario).toEqual(row('Theorem 10').witness);
  expect(rerun('Theorem 13').ratio.toFixed(6)).toBe(row('Theorem 13').figure);
});

test('a check fails when the computation disagrees with what is documented', async () => {
  expect((await lieSearch('optimal')).holds).toBe(false);
  expect((await greedyCycle(-0.8)).holds).toBe(false);
  expect((await bestRatio('theorem-13', 'deterministic', 1.248744)).holds).toBe(false);
});

const firstOnly = ({ bids }) => bids.map((_, at) => (at === 0 ? 0 : null));

function highestOnly({ bids }) {
  const tops = bids.map(([best]) => best.value);
  const highest = tops.indexOf(Math.max(...tops));
  return bids.map((_, at) => (at === highest ? 0 : null));
}

test.each([
  ['price-update', 'crowded-market', highestOnly],
  ['price-update-top-first', 'crowded-market', highestOnly],
  ['rounding', 'crowded-market', highestOnly],
  ['rounding-top-first', 'crowded-market', highestOnly],
  ['greedy', 'random-markets', firstOnly],
  ['rand-exp', 'random-markets', firstOnly],
  ['rand-poly', 'random-markets', firstOnly],
])('the ratio of %s on %s is missed by a rule that serves one bidder', async (name, file, rule) => {
  await loadSolver();
  expect((await ratioSearch(name, file, rule)).holds).toBe(false);
});
