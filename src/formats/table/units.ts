// Quantities in a cell of goods: `gpu*8`, or `8*gpu`. A colon is too common in names to mean one.
import { MAX_UNITS } from '../../market/model/bundles.js';
import { quoted } from '../../market/validation/errors.js';
import { decimalFrom } from '../../market/validation/fields.js';
import type { Source } from '../source.js';

const NUMBER = String.raw`[+-]?(?:\d+\.?\d*|\.\d+)(?:e\d+)?`;
// "room 3×4" is a name.
const TIMES = String.raw`(?<!\\)\*|(?<![\\\d])×`;
const AFTER = new RegExp(String.raw`^(?<name>.*\S)\s?(?:${TIMES})\s?(?<count>${NUMBER})$`, 's');
const BEFORE = new RegExp(String.raw`^(?<count>${NUMBER})\s?[*×]\s?(?<name>\p{L}.*)$`, 'su');
const ESCAPED = /\\([*×])/g;

export function unitsFrom(text: string, source: Source, line: number): number {
  const count = decimalFrom(text);
  if (Number.isInteger(count) && count >= 1 && count <= MAX_UNITS) return count;
  const what = `a whole number from 1 to ${MAX_UNITS.toLocaleString('en-US')}`;
  return source.fail(`units must be ${what}, not ${quoted(text)}`, line);
}

/** `count` is missing from a plain name. */
export function splitUnits(part: string): { name: string; count?: string } {
  if (!/[*×]/.test(part)) return { name: part };
  const { name = part, count } = (AFTER.exec(part) ?? BEFORE.exec(part))?.groups ?? {};
  return { name: name.replace(ESCAPED, '$1'), count };
}

/** The reverse, for a name whose separators are escaped already. */
export function joinUnits(name: string, count?: number): string {
  return name.replace(/[*×]/g, '\\$&') + (count === undefined ? '' : `*${count}`);
}

/** The good in a name such as `gpu:8` or `gpu x8`, whose number may have been meant as units. */
export function stemOf(name: string): string | undefined {
  if (!/[:=]| x/.test(name)) return undefined;
  return /^(.*\p{L}\d*)(?:\s?[:=]\s?| x ?)[1-9]\d*$/u.exec(name)?.[1];
}
