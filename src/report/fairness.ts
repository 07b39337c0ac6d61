// The columns that `compare` adds in a market with `wants`.
import type { ComparedRule } from '../commands/compare/document.js';
import type { Estimate } from '../market/chance/expectation.js';
import { figure } from './text.js';

export interface FairnessColumn {
  /** For the terminal, and for the page. */
  readonly short: string;
  readonly long: string;
  cell(row: ComparedRule): string;
}

function roughly({ value, exact }: Estimate): string {
  return (exact ? '' : '~') + figure(value, exact ? 4 : 3);
}

const COLUMNS: readonly FairnessColumn[] = [
  {
    short: 'worst off',
    long: 'worst off gets',
    cell: ({ worstOff }) => roughly(worstOff!) + (worstOff!.bidder ? ` (${worstOff!.bidder})` : ''),
  },
  { short: 'envy', long: 'envious', cell: ({ envy }) => roughly(envy!) },
  { short: 'envy>1', long: 'by more than one good', cell: (row) => roughly(row.envyBeyondOne!) },
];

export function fairnessColumns(rows: readonly ComparedRule[]): readonly FairnessColumn[] {
  const isMeasured = (row: ComparedRule): unknown => row.worstOff && row.envy && row.envyBeyondOne;
  return rows.length > 0 && rows.every(isMeasured) ? COLUMNS : [];
}

export function fairnessKey(rows: readonly ComparedRule[]): string | undefined {
  return fairnessColumns(rows).length === 0
    ? undefined
    : 'Worst off is the least that any bidder gets. Envy counts those who would rather have another’s award, and envy>1 those who would even without its best good. Under a lottery, these are averages over its draws.';
}
