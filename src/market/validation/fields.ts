// Building blocks for schemas, with messages written for the person who typed the file.
import * as z from 'zod';
import { MAX_VALUE } from '../model/bids.js';
import { quoted, unknownName, withCommas, type KeyPath, type Problem } from './errors.js';

export const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** NaN for anything but a plain decimal, and for one too small to tell from zero. */
export function decimalFrom(text: string): number {
  if (!DECIMAL.test(text)) return NaN;
  const value = Number(text);
  return value === 0 && /^[^e]*[1-9]/i.test(text) ? NaN : value + 0;
}

function shown(input: unknown): string {
  if (typeof input === 'string') return quoted(input);
  if (typeof input === 'number' || typeof input === 'boolean') return String(input);
  if (input === null) return 'empty';
  return Array.isArray(input) ? 'a list' : 'a mapping';
}

export function mustBe(what: string): (issue: { readonly input?: unknown }) => string {
  return ({ input }) =>
    input === undefined ? `is missing; it must be ${what}` : `must be ${what}, not ${shown(input)}`;
}

/** Also accepts the number in quotes. */
export function numeric(what: string, narrow: (n: z.ZodNumber) => z.ZodNumber): z.ZodType<number> {
  return z.preprocess(
    (input) => {
      const value = typeof input === 'string' ? decimalFrom(input.trim()) : NaN;
      return Number.isNaN(value) ? input : value;
    },
    narrow(z.number({ error: mustBe(what) })),
  );
}

export function whole(least: number, most: number = 1e9, role = ''): z.ZodType<number> {
  const what = `${role}a whole number from ${least} to ${withCommas(most)}`;
  return numeric(what, (n) =>
    n
      .int({ error: mustBe(what) })
      .min(least)
      .max(most),
  );
}

export const amount = numeric('a finite number from 0 to 1e300', (n) => n.min(0).max(MAX_VALUE));
export const positive = numeric('a finite number above 0', (n) => n.gt(0));
export const probability = numeric('a number from 0 to 1', (n) => n.min(0).max(1));
export const aboveOne = numeric('a number above 1', (n) => n.gt(1));
export const yesOrNo = z.boolean({ error: mustBe('true or false') });

export const name = z
  .union([z.string().min(1, { error: 'must not be empty' }), z.number()], {
    error: mustBe('a name (put it in quotes)'),
  })
  .transform(String);

export function choice<const T extends readonly string[]>(
  kind: string,
  values: T,
): z.ZodEnum<z.core.util.ToEnum<T[number]>> {
  return z.enum(values, {
    error: (issue) =>
      typeof issue.input === 'string'
        ? unknownName(kind, issue.input, values)
        : mustBe(`one of ${values.join(', ')}`)(issue),
  });
}

export function list<T extends z.ZodType>(item: T): z.ZodArray<T> {
  return z.array(item, { error: mustBe('a list') });
}

function unknownKey(key: string, keys: readonly string[]): string {
  // YAML reads {value: 1,250} as the value 1 and a key 250.
  return /^\d[\d.]*$/.test(key)
    ? `unknown key ${quoted(key)}; if it is part of a number, write that without a comma`
    : unknownName('key', key, keys);
}

/** A mapping that refuses unknown keys. */
export function section<T extends z.ZodRawShape>(
  shape: T,
): z.ZodObject<z.core.util.Writeable<T>, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? unknownKey(issue.keys[0]!, Object.keys(shape))
        : mustBe('a mapping')(issue),
  });
}

export function either<const T extends readonly z.ZodType[]>(
  options: T,
  what: string,
): z.ZodUnion<T> {
  return z.union(options, { error: mustBe(what) });
}

export function byName<T extends z.ZodType>(value: T): z.ZodRecord<z.ZodString, T> {
  return z.record(z.string(), value, { error: mustBe('a mapping from names') });
}

export const PLACE = 'a name, or a list of names that tie';
export const tied = list(name).min(1, { error: 'must not be an empty list' });

/** Best first; an inner list is a tie. */
export const order = list(either([name, tied], PLACE));
export type Order = z.output<typeof order>;

const SOME_GOOD = { error: 'must name at least one good' };
export const someGoods = list(name).min(1, SOME_GOOD);
const units = whole(1, 1e9, 'its units, ');

const quantities = z
  .record(z.string(), units)
  .refine((counts) => Object.keys(counts).length > 0, SOME_GOOD);

export const namedBid = section({
  goods: either([someGoods, quantities], 'a list of names, or a mapping from names to units'),
  units: list(units).optional(),
  value: amount,
});

/** As a person may write it: `goods` may map names to their units. */
export type WrittenBid = z.output<typeof namedBid>;

export interface NamedSet {
  goods: string[];
  /** Parallel to `goods`; only with quantities. */
  units?: number[];
}

export interface NamedBid extends NamedSet {
  value: number;
}

/** The one issue worth telling. A misspelt key comes first, since it explains a missing one. */
export function problemIn(issues: readonly z.core.$ZodIssue[], parent: KeyPath = []): Problem {
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0]!;
  const path = [...parent, ...(issue.path as KeyPath)];
  if (issue.code === 'unrecognized_keys') {
    return { path: [...path, issue.keys[0]!], reason: issue.message };
  }
  if (issue.code === 'invalid_union') {
    const meant = issue.errors.find((branch) => branch.some((each) => !isWrongKind(each)));
    if (meant) return problemIn(meant, path);
  }
  const key = path.findLast((part) => typeof part === 'string');
  const subject = typeof path.at(-1) === 'number' ? `an item of ${key}` : (key ?? 'the file');
  const standsAlone = issue.message.startsWith('unknown ');
  return { path, reason: standsAlone ? issue.message : `${subject} ${issue.message}` };
}

function isWrongKind({ code, path, message }: z.core.$ZodIssue): boolean {
  if (path.length > 0 || message.startsWith('unknown ')) return false;
  return code === 'invalid_type' || code === 'invalid_value' || code === 'invalid_union';
}
