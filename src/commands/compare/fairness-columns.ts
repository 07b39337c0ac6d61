// The columns that `compare` adds in a market with `wants`.
import type { Estimate } from '../../market/chance/expectation.js';
import { figure } from '../../report/text.js';
import type { Medium, ViewColumn } from '../../report/view.js';
import type { ComparedRule } from './document.js';

function roughly({ value, exact }: Estimate): string {
  return (exact ? '' : '~') + figure(value, exact ? 4 : 3);
}

export function fairnessColumns(
  rows: readonly ComparedRule[],
  medium: Medium,
  namesWorstOff = true,
): ViewColumn<ComparedRule>[] {
  if (!isMeasured(rows)) return [];
  const isPage = medium === 'page';
  return [
    [
      isPage ? '>worst off gets' : '>worst off',
      ({ worstOff }) =>
        roughly(worstOff!) + (namesWorstOff && worstOff!.bidder ? ` (${worstOff!.bidder})` : ''),
    ],
    [isPage ? '>envious' : '>envy', ({ envy }) => roughly(envy!)],
    [isPage ? '>by more than one good' : '>envy>1', (row) => roughly(row.envyBeyondOne!)],
  ];
}

function isMeasured(rows: readonly ComparedRule[]): boolean {
  return rows.length > 0 && rows.every((row) => row.worstOff && row.envy && row.envyBeyondOne);
}

export function fairnessKey(rows: readonly ComparedRule[]): string | undefined {
  if (!isMeasured(rows)) return undefined;
  return 'Worst off is the least that any bidder gets. Envy counts those who would rather have another’s award, and envy>1 those who would even without its best good. Under a lottery, these are averages over its draws.';
}
