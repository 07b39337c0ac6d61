import { expect, test } from 'vitest';
import { paperText, type PaperRow } from '../../src/report/paper.js';
import { bestRatio, greedyCycle } from '../../src/tasks/paper/checks.js';
import { lieSearch } from '../../src/tasks/paper/evidence.js';
import { bluffbox } from '../support/cli.js';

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
    ].sort(),
  );
  expect(paperText(rows)).toContain('All 21 rows come out as documented.');
  expect(paperText(rows)).not.toMatch(/prove[dn]/);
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
