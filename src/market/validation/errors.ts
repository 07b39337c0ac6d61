import { distance } from 'fastest-levenshtein';

export interface Place {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

/** The user can mend this: a bad file, flag or rule. The message says where and why. */
export class InputError extends Error {
  override readonly name: string = 'InputError';

  constructor(
    readonly reason: string,
    readonly place: Place = {},
  ) {
    super(located(reason, place));
  }
}

export function located(text: string, { file, line, column }: Place): string {
  const where = [file, line, column].filter((part) => part !== undefined).join(':');
  return where ? `${where}: ${text}` : text;
}

/** Users' text inside a message: one line, and not too long to read. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

/** `a, b and c`, or `a, b and 7 more`. */
export function inWords(items: readonly string[], most = 5): string {
  const shown =
    items.length > most + 1 ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown.join('');
}

export function listed(names: readonly string[], most?: number): string {
  return inWords(names.map(quoted), most);
}

/** The valid name that this one could be a slip for: one letter in three, or two that are swapped. */
export function nearestName(name: string, valid: readonly string[]): string | undefined {
  const typed = name.slice(0, 200).toLowerCase();
  const letters = (text: string): string => [...text].sort().join('');
  let [nearest, least]: [string | undefined, number] = [undefined, Infinity];
  for (const each of valid) {
    const known = each.slice(0, 200).toLowerCase();
    const edits = distance(typed, known);
    const isSwap = edits === 2 && letters(typed) === letters(known);
    const slips = isSwap ? 1 : edits;
    if (slips < least && slips * 3 <= Math.max(typed.length, known.length))
      [nearest, least] = [each, slips];
  }
  return nearest;
}

const MOST_NAMES_LISTED = 12;

/** 1,234,567. `toLocaleString` would take a fifth of a small command's time to load its tables. */
export function withCommas(count: number): string {
  return Number.isSafeInteger(count)
    ? String(count).replace(/\B(?=(\d{3})+$)/g, ',')
    : count.toLocaleString('en-US');
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${withCommas(count)} ${count === 1 ? one : many}`;
}

export function unknownName(kind: string, name: string, valid: readonly string[]): string {
  const unknown = `unknown ${kind} ${quoted(name)}`;
  const part = name.toLowerCase();
  const meant =
    nearestName(name, valid) ??
    (part.length >= 3 ? valid.find((each) => each.toLowerCase().includes(part)) : undefined);
  if (meant !== undefined) return `${unknown}; did you mean ${quoted(meant)}?`;
  const isFew = valid.length > 0 && valid.length <= MOST_NAMES_LISTED;
  return isFew
    ? `${unknown}; there ${valid.length > 1 ? 'are' : 'is only'} ${listed(valid, MOST_NAMES_LISTED)}`
    : unknown;
}

export function messageOf(error: unknown): string {
  return typeof error === 'object' && error && 'message' in error
    ? String(error.message)
    : String(error);
}

export function codeOf(error: unknown): unknown {
  return typeof error === 'object' && error && 'code' in error ? error.code : undefined;
}

/** Keys and indices that lead to one value of a document. */
export type KeyPath = readonly (string | number)[];

/** A fault in a document, found by code that does not know its lines. */
export interface Problem {
  readonly path: KeyPath;
  readonly reason: string;
}

export function refuseAbove(limit: number, size: number, what: string, advice: string): void {
  if (size <= limit) return;
  const count = (number: number): string =>
    number < 1e15 ? withCommas(number) : number.toExponential(1).replace('Infinity', 'over 1e308');
  throw new InputError(`${what} ${count(size)}, above the limit of ${count(limit)}; ${advice}`);
}
