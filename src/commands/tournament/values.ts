// The values of a varied setting.
import type * as z from 'zod';
import { parameterValue } from '../../formats/scenario/strategy-choice.js';
import { range } from '../../market/model/bids.js';
import { InputError, quoted, refuseAbove } from '../../market/validation/errors.js';
import type { Value } from './document.js';

const MOST_VALUES = 1000;
const USUAL_STEPS = 4;

function stepsIn(name: string, text: string, schema?: z.ZodType): Value[] {
  const ends = /^([-+\d.e]+?)\.\.([-+\d.e]+)(?::(.*))?$/i.exec(text);
  if (!ends) return [parameterValue(text)];
  const [from, to] = [Number(ends[1]), Number(ends[2])];
  const takes = (value: number): boolean => schema?.safeParse(value).success === true;
  const isWhole = Number.isInteger(from) && to - from >= 1 && takes(from) && !takes(from + 0.5);
  const step = ends[3] !== undefined ? Number(ends[3]) : isWhole ? 1 : (to - from) / USUAL_STEPS;
  if (!(from < to && step > 0))
    throw new InputError(
      `--vary ${name}: ${quoted(text)} is not a range such as 0..1 or 0..1:0.25, with its lower end first`,
    );
  const count = Math.floor((to - from) / step + 1e-9) + 1;
  refuseAbove(
    MOST_VALUES,
    count,
    `the values of ${name} number`,
    'take a larger step, as in 0..100:25',
  );
  // Three steps of 0.1 must make the 0.3 that a user would type.
  return range(count).map((at) => Number((from + at * step).toPrecision(12)));
}

/** `0,0.5,1`, `0..1:0.25`, or `0..1` for five values, or for each whole one if it takes no others. */
export function valuesIn(
  name: string,
  given: string | readonly Value[],
  schema?: z.ZodType,
): Value[] {
  const values =
    typeof given === 'string'
      ? given.split(',').flatMap((text) => stepsIn(name, text.trim(), schema))
      : given;
  if (values.length === 0 || values.includes(''))
    throw new InputError(`--vary ${name} lacks a value; write it as in inspect=0,0.5,1`);
  return [...new Set(values)];
}
