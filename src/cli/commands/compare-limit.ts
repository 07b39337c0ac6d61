import { InputError } from '../../market/errors.js';
import type { Comparison } from '../../report/documents/comparison.js';
import { figure } from '../../report/text.js';
import { tell, warn } from '../io.js';

/** Says which rules are above the limit, and warns of those that may be. */
export function exceeds(limit: number, { markets, sweeps = [], worst }: Comparison): boolean {
  const ratios = [
    ...markets.flatMap(({ file, mechanisms }) =>
      mechanisms.map(({ name, ratio, ratioRange }) => ({
        name,
        ratio,
        most: ratioRange?.[1],
        where: file,
      })),
    ),
    ...sweeps.flatMap(({ generator, mechanisms }) =>
      mechanisms.map(({ name, worstRatio }) => ({
        name,
        ratio: worstRatio.value,
        most: worstRatio.interval?.[1],
        where: `${generator}, seed ${worstRatio.seed}`,
      })),
    ),
    ...(worst ? [{ ...worst, most: undefined, where: 'its worst market' }] : []),
  ];
  if (ratios.length === 0)
    throw new InputError('--max-ratio has nothing to check, since no rule was measured');
  // Two sums of the same values may differ in their last digit.
  const isAbove = (ratio: number): boolean => ratio > limit * (1 + 1e-9);
  for (const { name, ratio, most, where } of ratios) {
    if (isAbove(ratio)) tell(`${name} has the ratio ${figure(ratio)} on ${where}, above ${limit}`);
    else if (most && isAbove(most))
      warn(`${name} may have a ratio of up to ${figure(most)} on ${where}`);
  }
  return ratios.some(({ ratio }) => isAbove(ratio));
}
