import { closest } from 'fastest-levenshtein';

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

export function unknownName(kind: string, name: string, valid: readonly string[]): string {
  const hint =
    valid.length > 0 ? `; did you mean ${quoted(closest(name.slice(0, 200), valid))}?` : '';
  return `unknown ${kind} ${quoted(name)}${hint}`;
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
export type Path = readonly (string | number)[];

/** A fault in a document, found by code that does not know its lines. */
export interface Problem {
  readonly path: Path;
  readonly reason: string;
}
