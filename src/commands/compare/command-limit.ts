import { tell, warn } from '../../cli/io.js';
import { InputError } from '../../market/validation/errors.js';
import { figure } from '../../report/text.js';
import type { ComparisonReport } from './document.js';
import { rangeText } from './view.js';

interface MeasuredRatio {
  readonly name: string;
  readonly ratio: number;
  readonly range?: readonly [number, number];
  readonly where: string;
}

function ratiosIn({ markets, sweeps = [], worst }: ComparisonReport): MeasuredRatio[] {
  return [
    ...markets.flatMap(({ file, mechanisms }) =>
      mechanisms.map(({ name, ratio, ratioRange }) => ({
        name,
        ratio,
        range: ratioRange,
        where: file,
      })),
    ),
    ...sweeps.flatMap(({ generator, mechanisms }) =>
      mechanisms.map(({ name, worstRatio }) => ({
        name,
        ratio: worstRatio.value,
        range: worstRatio.interval,
        where: `${generator}, seed ${worstRatio.seed}`,
      })),
    ),
    ...(worst ? [{ name: worst.name, ratio: worst.ratio, where: 'its worst market' }] : []),
  ];
}

/** Says which rules are above the limit, and warns of those that may be. */
export function exceeds(limit: number, comparison: ComparisonReport): boolean {
  const ratios = ratiosIn(comparison);
  if (ratios.length === 0)
    throw new InputError('--max-ratio has nothing to check, since no rule was measured');
  // Two sums of the same values may differ in their last digit.
  const isAbove = (ratio: number): boolean => ratio > limit * (1 + 1e-9);
  for (const { name, ratio, range, where } of ratios) {
    const finding = `${name} has a ratio of ${range ? rangeText(range) : figure(ratio)} on ${where}`;
    if (isAbove(ratio)) tell(`${finding}, above ${limit}`);
    else if (range && isAbove(range[1])) warn(`${finding}, which may be above ${limit}`);
  }
  return ratios.some(({ ratio }) => isAbove(ratio));
}
