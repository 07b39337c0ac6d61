// Numbers in narrow columns.
import { apart } from '../../report/rounds.js';
import { figure } from '../../report/text.js';
import { toned, type Line, type TextStyle } from './line.js';

const USUAL_WIDTH = 7;

/** A number with as many digits as fit. A clipped one would read as another number. */
export function fitted(value: number, width = USUAL_WIDTH, sign = ''): string {
  const lead = value > 0 ? sign : '';
  const forms = [5, 4, 3, 2].map((digits) => lead + figure(value, digits));
  const short = (decimals: number): string => lead + value.toExponential(decimals).replace('+', '');
  return [...forms, short(1)].find((form) => form.length <= width) ?? short(0);
}

export function toneOfGain(gain: number): TextStyle {
  return gain > 0 ? 'good' : gain < 0 ? 'loss' : 'faint';
}

export function gainFigure(gain: number): Line {
  return toned(toneOfGain(gain), fitted(gain, USUAL_WIDTH, '+'));
}

/** Both values, short unless it takes more digits to tell them apart. */
export function toldApart(a: number, b: number): [string, string] {
  return a !== b && fitted(a) === fitted(b) ? apart(a, b) : [fitted(a), fitted(b)];
}
