// How names, lists and quantities of goods are written in a cell.
import { stringify } from 'csv-stringify/sync';
import { MAX_UNITS } from '../../market/model/bundles.js';
import { quoted } from '../../market/validation/errors.js';
import { decimalFrom } from '../../market/validation/fields.js';
import type { Source } from '../source.js';

// A spreadsheet runs a cell that starts like this, unless an apostrophe comes first.
const FORMULA = /^'*[=+\-@\t\r]/;

export type CsvCell = string | number | boolean | undefined;

export function toCsv(rows: readonly (readonly CsvCell[])[]): string {
  return stringify(rows as CsvCell[][], {
    quoted_match: /[;\t]/,
    cast: { string: (text) => (FORMULA.test(text) ? `'${text}` : text), boolean: String },
  });
}

/** Undoes `toCsv`'s apostrophe. */
export function nameIn(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}

/** A backslash keeps a separator inside a good's name. */
export function joinGoods(names: readonly string[], units?: readonly number[]): string {
  const escaped = names.map((name) => name.replace(/[+|,;\\*×]/g, '\\$&'));
  return escaped.map((name, at) => (units ? `${name}*${units[at]}` : name)).join('+');
}

export function splitGoods(cell: string): string[] {
  const names = [''];
  for (const [piece] of nameIn(cell).matchAll(/\\[+|,;\\]|[+|,;\\]|[^+|,;\\]+/g)) {
    if (/^[+|,;]$/.test(piece)) names.push('');
    else names[names.length - 1] += piece.length === 2 && piece[0] === '\\' ? piece[1]! : piece;
  }
  return names.map((name) => name.trim());
}

/** The most telling first: beside a semicolon, a comma is part of a name. */
const LIST_SEPARATORS = ['\n', ';', '|', '>', ','];

export function separatorIn(cells: readonly string[]): string | undefined {
  return LIST_SEPARATORS.find((mark) => cells.some((cell) => cell.includes(mark)));
}

/** The names in `a; b;`, in `['a', 'b']`, or in the lines `1. a` and `2. b`. */
export function splitList(cell: string, separator = separatorIn([cell])): string[] {
  const inner = /^\[[^[\]]*\]$/.test(cell) ? cell.slice(1, -1) : cell;
  const names = (separator ? inner.split(separator) : [inner])
    .map((name) => name.trim().replace(/^(["'])(.*)\1$/, '$2'))
    .filter(Boolean);
  const isNumbered = names.every((name, at) => new RegExp(`^${at + 1}[.)]\\s`).test(name));
  return isNumbered ? names.map((name) => name.replace(/^\S+\s+/, '')) : names;
}

// Quantities are written `gpu*8` or `8*gpu`. A colon is too common in names to mean one.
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

/** The good in a name such as `gpu:8` or `gpu x8`, whose number may have been meant as units. */
export function stemOf(name: string): string | undefined {
  if (!/[:=]| x/.test(name)) return undefined;
  return /^(.*\p{L}\d*)(?:\s?[:=]\s?| x ?)[1-9]\d*$/u.exec(name)?.[1];
}
