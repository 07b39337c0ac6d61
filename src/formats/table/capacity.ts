import { quoted } from '../../market/validation/errors.js';
import { whole } from '../../market/validation/fields.js';
import type { Source } from '../source.js';

const capacityField = whole(0);

/** `remedy` says how to do without it. */
export function refuseMinimum(cell: string, source: Source, line: number, remedy: string): void {
  if (!(Number(cell.replace(',', '.')) > 0)) return;
  source.fail(
    `no rule can keep the minimum of ${cell} yet, not even optimal; to allocate without minimums, use ${remedy}`,
    line,
  );
}

export function capacityIn(cell: string, source: Source, line: number): number {
  // 1.000 and 1,000 may be one or a thousand.
  const isAmbiguous = /^\d{1,3}[.,]\d{3}$/.test(cell);
  const count = isAmbiguous ? undefined : capacityField.safeParse(cell.replace(',', '.')).data;
  return (
    count ??
    source.fail(
      `a capacity must be a whole number from 0, in plain digits, not ${quoted(cell)}`,
      line,
    )
  );
}
