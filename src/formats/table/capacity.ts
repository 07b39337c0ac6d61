import { quoted } from '../../market/validation/errors.js';
import { whole } from '../../market/validation/fields.js';
import type { Source } from '../source.js';

const capacityField = whole(0);

/** Where a good's minimum belongs. `skip` names the row or column that has it now. */
export function minimumsOfGoods(skip: string): string {
  return `give it with --minimum or in a "min" column of the file of --supply, and add --skip ${skip}`;
}

/** Refuses a minimum above 0 in the market's own table. `remedy` says where it belongs. */
export function refuseMinimum(cell: string, source: Source, line: number, remedy: string): void {
  if (!(Number(cell.replace(',', '.')) > 0)) return;
  source.fail(`the minimum of ${cell} cannot be read here; ${remedy}`, line);
}

export function capacityIn(cell: string, source: Source, line: number, what = 'capacity'): number {
  if (!cell) source.fail(`the ${what} is missing; write a whole number from 0`, line);
  // 1.000 and 1,000 may be one or a thousand.
  const isAmbiguous = /^\d{1,3}[.,]\d{3}$/.test(cell);
  const count = isAmbiguous ? undefined : capacityField.safeParse(cell.replace(',', '.')).data;
  return (
    count ??
    source.fail(
      `a ${what} must be a whole number from 0, in plain digits, not ${quoted(cell)}`,
      line,
    )
  );
}
